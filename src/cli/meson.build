cli_sources = files(
  'calibrate_options.cpp',
  'completion.cpp',
  'everyday_commands.cpp',
  'live_commands.cpp',
  'main.cpp',
  'profile_commands.cpp',
  'progress.cpp',
  'render_command.cpp',
  'run_command.cpp',
  'table.cpp',
  'test_speakers_command.cpp',
)
calibrate_command = declare_dependency(
  link_with: static_library(
    'calibrate-command',
    'calibrate_command.cpp',
    'calibration_dialogue.cpp',
    'calibration_report.cpp',
    'calibration_store.cpp',
    'measuring_server.cpp',
    dependencies: [calibration, pipewire_backend, pulse_backend, json],
    override_options: control_options,
  ),
)
cli_dependencies = [calibrate_command, audio_files, pipewire_backend, pulse_backend, cli11, json]
