signal_test_sources += files(
  'headphones/virtual_test.cpp',
  'headphones/voicing_test.cpp',
  'loudspeakers/speakers_test.cpp',
)
subdir('eq')
