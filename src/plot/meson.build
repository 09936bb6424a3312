# A program of its own, so that the daemon does not carry Cairo and its fonts.
plot = executable(
  'encircle-plot', 'analysis.cpp', 'main.cpp', 'picture.cpp',
  dependencies: [audio_files, cairo],
  install: true,
  install_dir: private_lib_dir,
)
