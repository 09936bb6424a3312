kernel_sources = files(
  'dsp/block_kernels.cpp',
  'dsp/convolver_kernels.cpp',
  'dsp/filter_kernels.cpp',
  'dsp/pair_kernels.cpp',
  'upmix/binaural_kernels.cpp',
  'upmix/covariance_kernels.cpp',
  'upmix/repan_kernels.cpp',
)

core_sources = {
  'base': files(
    'base/paths.cpp',
    'base/pending_file.cpp',
    'base/text.cpp',
    'base/text_file.cpp',
  ),
  'dsp': files(
    'dsp/convolver.cpp',
    'dsp/design.cpp',
    'dsp/fft.cpp',
    'dsp/filters.cpp',
    'dsp/limiter.cpp',
    'dsp/section.cpp',
    'dsp/simd.cpp',
    'dsp/stft.cpp',
  ),
  'space': files(
    'space/channel.cpp',
    'space/head.cpp',
    'space/hesuvi.cpp',
    'space/layout.cpp',
    'space/sofa.cpp',
    'space/vbap.cpp',
  ),
  'upmix': files(
    'upmix/adaptive_panning.cpp',
    'upmix/azimuth_finder.cpp',
    'upmix/band_allocator.cpp',
    'upmix/binaural.cpp',
    'upmix/covariance.cpp',
    'upmix/diffuser.cpp',
    'upmix/lms.cpp',
    'upmix/matrix_stage.cpp',
    'upmix/panorama.cpp',
    'upmix/passive.cpp',
    'upmix/pca.cpp',
    'upmix/plain_stereo.cpp',
    'upmix/remap.cpp',
    'upmix/repanner.cpp',
    'upmix/reverb.cpp',
    'upmix/scene.cpp',
    'upmix/surroundings.cpp',
    'upmix/methods.cpp',
  ),
  'render': files(
    'render/bass.cpp',
    'render/crosstalk.cpp',
    'render/ears.cpp',
    'render/loudness.cpp',
    'render/parametric_eq.cpp',
    'render/room.cpp',
    'render/speakers.cpp',
    'render/virtual_design.cpp',
    'render/virtualiser.cpp',
  ),
  'profile': files(
    'profile/assignment.cpp',
    'profile/catalog.cpp',
    'profile/document.cpp',
    'profile/editing.cpp',
    'profile/fit.cpp',
    'profile/matching.cpp',
    'profile/scopes.cpp',
    'profile/setting.cpp',
    'profile/settings.cpp',
    'profile/syntax_hints.cpp',
    'profile/toml_entries.cpp',
  ),
  'engine': files(
    'engine/assets.cpp',
    'engine/engine.cpp',
    'engine/live_engine.cpp',
    'engine/locator.cpp',
    'engine/meter.cpp',
    'engine/padding.cpp',
    'engine/stages.cpp',
    'engine/switcher.cpp',
  ),
}

if get_option('kraft')
  kernel_sources += files('upmix/band_kernels.cpp', 'upmix/kraft_kernels.cpp')
  core_sources += {
    'kraft': files(
      'upmix/band_splitter.cpp',
      'upmix/filterbank.cpp',
      'upmix/kraft.cpp',
      'upmix/kraft_tree.cpp',
    ),
  }
endif

# Under sanitizers, checking each of xsimd's temporaries would take minutes to compile.
kernel_args = get_option('b_sanitize') == 'none' ? ['-O3'] : [
  '-fno-sanitize-address-use-after-scope', '-fno-sanitize=null,alignment,object-size,pointer-overflow',
]

# The kernels are compiled once for each instruction set; dsp/simd.hpp picks one at run time.
instruction_sets = {'scalar': ['-fno-tree-vectorize']}
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += {
    'sse2': ['-DENCIRCLE_ARCH=sse2'],
    'avx2': ['-DENCIRCLE_ARCH=fma3<xsimd::avx2>', '-mavx2', '-mfma'],
    # GCC 12 takes the deliberately undefined operands in its own AVX-512 headers for mistakes.
    'avx512': ['-DENCIRCLE_ARCH=avx512f', '-mavx512f', '-mfma']
      + cpp.get_supported_arguments('-Wno-uninitialized', '-Wno-maybe-uninitialized'),
  }
elif host_machine.cpu_family() == 'aarch64'
  instruction_sets += {'neon': ['-DENCIRCLE_ARCH=neon64']}
endif

core_parts = []
foreach name, flags : instruction_sets
  core_parts += static_library(
    'kernels-' + name, kernel_sources,
    cpp_args: flags + kernel_args + ['-DENCIRCLE_ISA=' + name],
    include_directories: includes,
    dependencies: xsimd,
  )
endforeach

core_dependencies = [dependency('threads'), fftw, fmt, toml, mysofa, sndfile, soxr]
core_libraries = {}
foreach name, sources : core_sources
  part = static_library(
    name, sources,
    # At -O2 GCC vectorises only loops whose length it knows.
    cpp_args: name in ['dsp', 'upmix'] ? ['-ftree-vectorize'] : [],
    include_directories: includes,
    dependencies: name == 'base' ? fmt : core_dependencies,
  )
  core_libraries += {name: part}
  core_parts += part
endforeach
core = declare_dependency(
  link_with: core_parts,
  include_directories: includes,
  dependencies: core_dependencies,
)

audio_files = declare_dependency(
  link_with: static_library(
    'files',
    'files/reader.cpp',
    'files/rendering.cpp',
    'files/sound_file.cpp',
    'files/wav_header.cpp',
    'files/writer.cpp',
    dependencies: [core, sndfile],
  ),
  dependencies: [core, sndfile],
)

if get_option('signal_only')
  subdir_done()
endif

daemon = declare_dependency(
  link_with: static_library(
    'daemon',
    'control/socket.cpp',
    'daemon/control_server.cpp',
    'daemon/daemon.cpp',
    'daemon/device.cpp',
    'daemon/device_file.cpp',
    'daemon/device_history.cpp',
    'daemon/device_settings.cpp',
    'daemon/event_loop.cpp',
    'daemon/exclusions.cpp',
    'daemon/file_watcher.cpp',
    'daemon/planner.cpp',
    'daemon/playback.cpp',
    'daemon/policy.cpp',
    'daemon/reports.cpp',
    'daemon/requests.cpp',
    'daemon/session.cpp',
    override_options: control_options,
    dependencies: [core, json],
  ),
  dependencies: [core, json],
)
