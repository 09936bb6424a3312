subdir('profiles')

# All of these wait until a user enables or copies them.
install_data('pipewire/encircle.conf', install_dir: get_option('datadir') / 'encircle' / 'pipewire')
install_subdir('examples', install_dir: get_option('datadir') / 'encircle')
configure_file(
  input: 'systemd/encircle.service.in',
  output: 'encircle.service',
  configuration: {'bindir': prefix / get_option('bindir')},
  install_dir: 'lib' / 'systemd' / 'user',
)
