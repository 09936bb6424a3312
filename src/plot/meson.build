# A program of its own, so that the daemon does not carry Cairo and its fonts.
plot = executable(
  'encircle-plot', 'analysis.cpp', 'main.cpp', 'picture.cpp',
  dependencies: [audio_files, cairo],
  override_options: control_options,
  install: true,
  install_dir: private_lib_dir,
)
