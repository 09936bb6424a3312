system_test_sources += files(
  'editing_test.cpp',
  'plain_words_test.cpp',
  'matching_test.cpp',
  'profile_test.cpp',
)
