eq_sources = files(
  'parametric_eq.cpp',
)
