signal_test_sources += files(
  'head_test.cpp',
  'sofa_test.cpp',
)
