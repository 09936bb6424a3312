project(
  'encircle', 'cpp',
  version: '0.2.0',
  license: 'GPL-3.0-or-later AND CC-BY-4.0',
  meson_version: '>= 1.0',
  default_options: [
    'cpp_std=gnu++20', # The SPA headers need GNU extensions.
    'optimization=2', 'debug=false', 'warning_level=2',
    'unity=on', 'unity_size=32', # It builds in a third of the time.
  ],
)

fs = import('fs')
cpp = meson.get_compiler('cpp')
add_project_arguments(
  cpp.get_supported_arguments(
    '-Wshadow', '-Wnon-virtual-dtor', '-Wimplicit-fallthrough', '-Wfloat-conversion',
    '-fno-math-errno', '-fno-trapping-math', '-fvisibility=hidden', '-fvisibility-inlines-hidden',
    '-ffunction-sections', '-fdata-sections',
    # Tables of callbacks name only the members that they use.
    '-Wno-missing-field-initializers',
  ),
  language: 'cpp',
)
add_project_link_arguments('-Wl,--gc-sections', language: 'cpp')
includes = include_directories('.', 'src')

fftw = [dependency('fftw3f'), cpp.find_library('fftw3f_threads')]
xsimd = dependency('xsimd', version: '>= 8.1', include_type: 'system')
fmt = dependency('fmt')
toml = dependency('tomlplusplus')
sndfile = dependency('sndfile')
mysofa = dependency('libmysofa')
soxr = dependency('soxr')

has_pulse = false
has_window = false
has_ffmpeg = false
if not get_option('signal_only')
  pulse = dependency('libpulse-simple', required: get_option('pulseaudio'))
  has_pulse = pulse.found() and cpp.has_header('ladspa.h', required: get_option('pulseaudio'))
  cairo = dependency('cairo')
  cli11 = dependency('CLI11')
  json = dependency('nlohmann_json')
  curl = dependency('libcurl', version: '>= 7.85')
  lzma = dependency('liblzma')
  liblo = dependency('liblo')
  sd_bus = dependency('libsystemd', include_type: 'system')
  spa = dependency('libspa-0.2', include_type: 'system')
  pipewire = dependency('libpipewire-0.3', version: '>= 0.3.65', include_type: 'system')

  # Those of FFmpeg 5.1, which brought AVChannelLayout
  ffmpeg = []
  has_ffmpeg = true
  foreach name, version : {
    'libavcodec': '59.37', 'libavformat': '59.27', 'libavutil': '57.28', 'libswresample': '4.7',
  }
    ffmpeg += dependency(name, version: '>= ' + version, include_type: 'system', required: get_option('ffmpeg'))
    has_ffmpeg = has_ffmpeg and ffmpeg[-1].found()
  endforeach

  window = get_option('window')
  gtkmm = dependency('gtkmm-4.0', version: '>= 4.8', include_type: 'system', required: window)
  adwaita = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system', required: window)
  has_window = gtkmm.found() and adwaita.found() and find_program('msgfmt', required: window).found()
endif

prefix = get_option('prefix')
profiles_dir = get_option('datadir') / 'encircle' / 'profiles'
heads_dir = get_option('datadir') / 'encircle' / 'heads'
private_lib_dir = get_option('libdir') / 'encircle'
spa_dir = get_option('libdir') / 'spa-0.2' / 'encircle'

config = configuration_data()
config.set_quoted('ENCIRCLE_VERSION', meson.project_version())
config.set_quoted('ENCIRCLE_PROFILES_DIR', prefix / profiles_dir)
config.set_quoted('ENCIRCLE_PRIVATE_LIB_DIR', prefix / private_lib_dir)
config.set_quoted('ENCIRCLE_BIN_DIR', prefix / get_option('bindir'))
config.set_quoted('ENCIRCLE_LOCALE_DIR', prefix / get_option('localedir'))
config.set_quoted('ENCIRCLE_ICONS_DIR', prefix / get_option('datadir') / 'icons')
config.set_quoted('ENCIRCLE_DEFAULT_HEAD', get_option('default_head'))
config.set10('ENCIRCLE_PULSE', has_pulse)
config.set10('ENCIRCLE_KRAFT', get_option('kraft'))
configure_file(output: 'config.hpp', configuration: config)

# Binaries that find this file above them take their plug-ins and profiles from the build folder.
configure_file(output: 'encircle-uninstalled', configuration: configuration_data())

# Plug-ins export their entry points and nothing else.
exports = meson.current_source_dir() / 'src' / 'exports.map'
plugin_link_args = ['-Wl,--version-script=' + exports, '-Wl,-z,nodelete']

# Optimising code that handles no samples takes three times as long as compiling it, and shows the
# tests nothing. GCC's -Og compiles as soon as -O0, and runs faster; Clang's is no cheaper than -O1.
unoptimised = ['optimization=' + (cpp.get_id() == 'gcc' ? 'g' : '0')]
# Otherwise it is made small, since all of it stays in the daemon's memory.
is_optimised = get_option('optimization') in ['2', '3']
small = is_optimised ? ['optimization=s'] : []
control_options = get_option('quick') ? unoptimised : small

subdir('conf')
subdir('src')
if not get_option('signal_only')
  subdir('spa-plugin')
  subdir('src/server')
  subdir('src/daemon')
  subdir('src/desktop')
  subdir('plugins')
  subdir('src/plot')
  subdir('src/opra')
  subdir('src/cli')
  subdir('docs/man')
  encircle = executable(
    'encircle', cli_sources,
    objects: optimised_first,
    dependencies: cli_dependencies,
    override_options: control_options,
    install: true,
  )
  product = [encircle, spa_plugin, pipewire_module, plot, ffmpeg_module, ac3_module, ladspa_plugin, profiles]
  product += headphones
  if has_window
    subdir('po')
    subdir('conf/desktop')
    subdir('src/window')
    product += catalogues
    product += executable(
      'encircle-settings', window_sources,
      dependencies: window_dependencies,
      override_options: control_options,
      install: true,
    )
  endif
  alias_target('product', product)
  alias_target('profiles', profiles)
endif

subdir('tests')
if not get_option('signal_only')
  subdir('tools')
endif
