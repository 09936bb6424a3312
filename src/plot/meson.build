# A program of its own, so that the daemon does not carry Cairo and its fonts.
plot = executable(
  'encircle-plot', 'analysis.cpp', 'canvas.cpp', 'main.cpp', 'picture.cpp', 'responses.cpp',
  dependencies: [audio_files, cairo, json],
  override_options: control_options,
  install: true,
  install_dir: private_lib_dir,
)
