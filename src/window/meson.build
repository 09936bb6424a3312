# The window links no signal code: of the rest it takes only src/base and these two files.
window_sources = files(
  '../control/socket.cpp',
  '../profile/setting.cpp',
  'advanced.cpp',
  'answers.cpp',
  'controls.cpp',
  'file_row.cpp',
  'floor_plan.cpp',
  'glow.cpp',
  'launcher.cpp',
  'link.cpp',
  'main.cpp',
  'model.cpp',
  'panel.cpp',
  'room_painter.cpp',
  'room_view.cpp',
  'room_pane.cpp',
  'starting_points.cpp',
  'widgets.cpp',
  'window.cpp',
  'wording.cpp',
)
window_dependencies = declare_dependency(
  # Nothing newer than Debian 12 has, and no warnings for what later versions deprecate
  compile_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8', '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  ],
  include_directories: includes,
  link_with: core_libraries['base'],
  dependencies: [gtkmm, adwaita, fmt, json],
)
