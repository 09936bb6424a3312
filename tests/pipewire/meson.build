system_test_sources += files(
  'descriptions_test.cpp',
  'recorded_cards_test.cpp',
  'stream_targets_test.cpp',
)
