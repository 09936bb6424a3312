system_test_sources += files(
  'completion_test.cpp',
  'render_test.cpp',
)
