core_sources += {'base': files(
  'paths.cpp',
  'pending_file.cpp',
  'text.cpp',
  'text_file.cpp',
)}
