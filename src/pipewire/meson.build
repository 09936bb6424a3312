pipewire_backend = declare_dependency(
  link_with: static_library(
    'pipewire-backend',
    'backend.cpp',
    'client.cpp',
    'clip.cpp',
    'descriptions.cpp',
    'device_link.cpp',
    'glue.cpp',
    'graph.cpp',
    'graph_state.cpp',
    'graph_view.cpp',
    'hosted_node.cpp',
    'output_path.cpp',
    'sink.cpp',
    'stream.cpp',
    'stream_targets.cpp',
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
