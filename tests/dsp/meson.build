signal_test_sources += files(
  'filters/filters_test.cpp',
  'kernels_test.cpp',
)
