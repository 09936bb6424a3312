system_test_sources += files(
  'profile_test.cpp',
)
