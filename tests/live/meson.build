live_test_sources += files(
  'control_test.cpp',
  'devices_test.cpp',
  'sink_test.cpp',
)
if has_pulse
  live_test_sources += files('pulse_test.cpp')
endif
