system_test_sources += files(
  'files_test.cpp',
  'text_test.cpp',
)
signal_test_sources += files('threads_test.cpp')
