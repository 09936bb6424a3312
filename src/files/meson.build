audio_files = declare_dependency(
  link_with: static_library(
    'files',
    'reader.cpp',
    'rendering.cpp',
    'sound_file.cpp',
    'wav_header.cpp',
    'writer.cpp',
    dependencies: [core, sndfile],
  ),
  dependencies: [core, sndfile],
)
