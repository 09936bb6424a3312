sources = files(
  'exports_test.cpp',
  'node_test.cpp',
)
unit_tests += {'spa-plugin': [sources, [support, pipewire_backend]]}
