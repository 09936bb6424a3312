system_test_sources += files(
  'completion_test.cpp',
  'output_test.cpp',
  'render_test.cpp',
  'sharing_test.cpp',
  'without_ffmpeg_test.cpp',
)
if has_ffmpeg
  system_test_sources += files('ffmpeg_test.cpp')
endif
