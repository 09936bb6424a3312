system_test_sources += files(
  'playback_test.cpp',
  'session_test.cpp',
)
