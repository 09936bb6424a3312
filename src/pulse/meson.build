pulse_host = declare_dependency()
ladspa_plugin = []
if not has_pulse
  subdir_done()
endif

pulse_host = declare_dependency(
  link_with: static_library(
    'pulse-host', 'chain.cpp', 'connection.cpp', 'host.cpp', 'rewind_follower.cpp',
    dependencies: [desktop, pulse],
    override_options: control_options,
  ),
  dependencies: [desktop, pulse],
)

# It is of no use to other LADSPA hosts, so it stays out of their folder.
ladspa_plugin = shared_module(
  'ladspa-encircle', 'ladspa.cpp', 'rewind_follower.cpp',
  dependencies: [desktop, dependency('threads')],
  link_args: plugin_link_args,
  link_depends: exports,
  override_options: control_options,
  install: true,
  install_dir: private_lib_dir,
)
