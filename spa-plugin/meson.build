spa_pods = declare_dependency(
  link_with: static_library(
    'pods', 'pods.cpp',
    dependencies: [core, spa],
    override_options: control_options,
  ),
  dependencies: [core, spa],
)

spa_plugin = shared_module(
  'spa-encircle', 'node.cpp', 'plugin.cpp', 'port.cpp',
  dependencies: spa_pods,
  link_args: plugin_link_args,
  link_depends: exports,
  override_options: control_options,
  install: true,
  install_dir: spa_dir,
)
