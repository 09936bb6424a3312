signal_test_sources += files(
  'eq_file_test.cpp',
  'equaliser_test.cpp',
)
