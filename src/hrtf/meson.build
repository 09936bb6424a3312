core_dependencies += dependency('dl')
core_sources += {'hrtf': files(
  'cues.cpp',
  'direct_sound.cpp',
  'head.cpp',
  'interpolated_head.cpp',
  'response_file.cpp',
  'sofa.cpp',
  'sofa_libmysofa.cpp',
  'sofa_netcdf.cpp',
  'wav_head.cpp',
)}
