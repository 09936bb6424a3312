core_sources += {'space': files(
  'channel.cpp',
  'layout.cpp',
  'vbap.cpp',
)}
