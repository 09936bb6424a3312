if has_pulse
  system_test_sources += files('rewind_test.cpp', 'stream_tracker_test.cpp')
endif
