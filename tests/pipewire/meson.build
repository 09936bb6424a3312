system_test_sources += files(
  'descriptions_test.cpp',
)
