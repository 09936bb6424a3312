signal_test_sources += files(
  'layout_test.cpp',
  'rotation_test.cpp',
)
