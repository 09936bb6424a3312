pipewire_backend = declare_dependency(
  link_with: static_library(
    'pipewire-backend',
    'client.cpp',
    'clip.cpp',
    'descriptions.cpp',
    'glue.cpp',
    'graph.cpp',
    'backend.cpp',
    'hosted_node.cpp',
    'sink.cpp',
    'stream.cpp',
    dependencies: [daemon, spa_pods, pipewire],
    override_options: control_options,
  ),
  dependencies: [daemon, spa_pods, pipewire],
)

pipewire_module = shared_module(
  'pipewire-module-encircle', 'module.cpp',
  dependencies: pipewire_backend,
  link_args: plugin_link_args,
  link_depends: exports,
  override_options: control_options,
  install: true,
  install_dir: get_option('libdir') / 'pipewire-0.3',
)
