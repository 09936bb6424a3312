executable('encircle-scene', 'src/scene.cpp', dependencies: support, build_by_default: false)
executable('encircle-quality', 'src/quality.cpp', dependencies: support, build_by_default: false)

google_benchmark = dependency('benchmark', required: get_option('tests'))
if google_benchmark.found()
  executable(
    'encircle-speed', 'src/speed.cpp',
    dependencies: [support, google_benchmark],
    build_by_default: false,
  )
endif
