eq_sources = files(
  'cookbook.cpp',
  'eq_conditions.cpp',
  'eq_curve.cpp',
  'eq_file.cpp',
  'eq_limits.cpp',
  'eq_paths.cpp',
  'eq_routing.cpp',
  'eq_syntax.cpp',
  'equaliser.cpp',
  'graphic_eq.cpp',
)
