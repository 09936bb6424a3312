signal_test_sources += files(
  'headphones/turning_test.cpp',
  'headphones/virtual_test.cpp',
  'headphones/voicing_test.cpp',
  'loudspeakers/speakers_test.cpp',
)
subdir('eq')
