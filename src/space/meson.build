core_sources += {'space': files(
  'channel.cpp',
  'layout.cpp',
  'rotation.cpp',
  'sphere_mesh.cpp',
  'vbap.cpp',
)}
