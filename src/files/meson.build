# libsndfile itself needs libogg.
file_libraries = [core, sndfile, dependency('ogg'), dependency('dl')]
audio_files = declare_dependency(
  link_with: static_library(
    'files',
    'apple_layout.cpp',
    'bitstream.cpp',
    'channel_mask.cpp',
    'chunks.cpp',
    'decoder_choice.cpp',
    'file_layout.cpp',
    'flac_decoder.cpp',
    'flac_encoder.cpp',
    'frame_decoder.cpp',
    'input_file.cpp',
    'interleaving.cpp',
    'ogg_chain.cpp',
    'ogg_retagger.cpp',
    'reader.cpp',
    'rendering.cpp',
    'resampler.cpp',
    'sndfile_decoder.cpp',
    'sound_file.cpp',
    'tags.cpp',
    'wav_header.cpp',
    'writer.cpp',
    cpp_args: vectorising_args,
    dependencies: file_libraries,
  ),
  dependencies: file_libraries,
)

# A module that is opened on demand, so that the daemon does not carry FFmpeg.
ffmpeg_module = []
if has_ffmpeg
  ffmpeg_module = shared_module(
    'encircle-ffmpeg',
    'ffmpeg/demuxer.cpp',
    'ffmpeg/ffmpeg_decoder.cpp',
    'ffmpeg/frame_converter.cpp',
    'ffmpeg/tracks.cpp',
    dependencies: [audio_files, ffmpeg],
    link_args: '-Wl,--version-script=' + exports,
    link_depends: exports,
    install: true,
    install_dir: private_lib_dir,
  )
endif
