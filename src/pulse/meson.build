pulse_backend = declare_dependency()
ladspa_plugin = []
if not has_pulse
  subdir_done()
endif

pulse_backend = declare_dependency(
  link_with: static_library(
    'pulse-backend',
    'backend.cpp',
    'chain.cpp',
    'clip.cpp',
    'connection.cpp',
    'hush.cpp',
    'measuring.cpp',
    'plugin_instance.cpp',
    'rewind_follower.cpp',
    'stream_tracker.cpp',
    'timing_signal.cpp',
    'withdrawal.cpp',
    dependencies: [calibration, daemon, pulse],
    override_options: control_options,
  ),
  dependencies: [calibration, daemon, pulse],
)

# It is of no use to other LADSPA hosts, so it stays out of their folder.
ladspa_plugin = shared_module(
  'ladspa-encircle', 'ladspa.cpp',
  dependencies: pulse_backend,
  link_args: plugin_link_args,
  link_depends: exports,
  override_options: control_options,
  install: true,
  install_dir: private_lib_dir,
)
