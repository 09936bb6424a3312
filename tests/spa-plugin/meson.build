system_test_sources += files(
  'node_test.cpp',
)
