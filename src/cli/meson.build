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
cli_dependencies = [audio_files, pipewire_host, pulse_host, cli11, json]
