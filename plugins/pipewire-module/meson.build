pipewire_module = shared_module(
  'pipewire-module-encircle', 'module.cpp',
  dependencies: [daemon, pipewire_backend],
  link_args: plugin_link_args + ['-Wl,--exclude-libs,ALL'], # It has the SPA node's entry point too.
  link_depends: exports,
  override_options: control_options,
  install: true,
  install_dir: get_option('libdir') / 'pipewire-0.3',
)
