tracking = declare_dependency(
  link_with: static_library(
    'tracking', 'packets.cpp', 'pose_filter.cpp', 'udp_port.cpp',
    override_options: control_options,
    dependencies: [core, liblo],
  ),
  dependencies: liblo,
)
