cli_sources = files(
  'main.cpp',
  'profile_commands.cpp',
  'progress.cpp',
  'render_command.cpp',
  'table.cpp',
)
cli_dependencies = [audio_files, cli11, json]
