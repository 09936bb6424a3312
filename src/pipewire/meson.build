pipewire_host = declare_dependency(
  link_with: static_library(
    'pipewire-host',
    'client.cpp',
    'clip.cpp',
    'descriptions.cpp',
    'glue.cpp',
    'graph.cpp',
    'host.cpp',
    'hosted_node.cpp',
    'sink.cpp',
    'stream.cpp',
    dependencies: [desktop, spa_pods, pipewire],
    override_options: control_options,
  ),
  dependencies: [desktop, spa_pods, pipewire],
)

pipewire_module = shared_module(
  'pipewire-module-encircle', 'module.cpp',
  dependencies: pipewire_host,
  link_args: plugin_link_args,
  link_depends: exports,
  override_options: control_options,
  install: true,
  install_dir: get_option('libdir') / 'pipewire-0.3',
)
