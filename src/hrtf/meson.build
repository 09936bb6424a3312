core_sources += {'hrtf': files(
  'head.cpp',
  'hesuvi.cpp',
  'sofa.cpp',
)}
