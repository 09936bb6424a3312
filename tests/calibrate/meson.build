signal_test_sources += files(
  'calibration_test.cpp',
  'correction_test.cpp',
  'measurement_test.cpp',
)
