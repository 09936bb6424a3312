system_test_sources += files(
  'playback_test.cpp',
  'policy_test.cpp',
  'requests_test.cpp',
  'session_test.cpp',
)
