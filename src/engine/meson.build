core_sources += {'engine': files(
  'assets.cpp',
  'engine.cpp',
  'live_engine.cpp',
  'locator.cpp',
  'meter.cpp',
  'padding.cpp',
  'stages.cpp',
  'switcher.cpp',
)}
