cli_sources = files(
  'completion.cpp',
  'live_commands.cpp',
  'main.cpp',
  'profile_commands.cpp',
  'progress.cpp',
  'render_command.cpp',
  'run_command.cpp',
  'table.cpp',
  'test_speakers_command.cpp',
)
cli_dependencies = [audio_files, pipewire_backend, pulse_backend, cli11, json]
