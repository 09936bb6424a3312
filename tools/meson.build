executable('encircle-scene', 'src/scene.cpp', dependencies: support, build_by_default: has_tests)
executable('encircle-quality', 'src/quality.cpp', dependencies: support, build_by_default: has_tests)
executable('encircle-tracking', 'src/tracking.cpp', dependencies: support, build_by_default: has_tests)

google_benchmark = dependency('benchmark', required: get_option('tests'))
if google_benchmark.found()
  executable(
    'encircle-speed', 'src/speed.cpp', 'src/transforms.cpp',
    objects: optimised_first,
    dependencies: [support, google_benchmark],
    build_by_default: has_tests,
  )
endif
