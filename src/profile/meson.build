core_sources += {'profile': files(
  'assignment.cpp',
  'catalog.cpp',
  'document.cpp',
  'editing.cpp',
  'fit.cpp',
  'matching.cpp',
  'scopes.cpp',
  'setting.cpp',
  'settings.cpp',
  'syntax_hints.cpp',
  'toml_entries.cpp',
  'values.cpp',
)}
