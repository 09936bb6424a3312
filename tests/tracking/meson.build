system_test_sources += files(
  'head_tracker_test.cpp',
  'packets_test.cpp',
  'pose_filter_test.cpp',
)
