kernel_sources = []
core_sources = {}
core_dependencies = [dependency('threads'), fftw, fmt, toml, mysofa, sndfile, soxr]
subdir('base')
subdir('dsp')
subdir('nn')
subdir('space')
subdir('hrtf')
subdir('upmix')
subdir('render')
subdir('settings')
subdir('engine')

# Under sanitizers, checking each of xsimd's temporaries would take minutes to compile.
kernel_args = get_option('b_sanitize') == 'none' ? ['-O3'] : [
  '-fno-sanitize-address-use-after-scope', '-fno-sanitize=null,alignment,object-size,pointer-overflow',
]

# The kernels are compiled once for each instruction set; dsp/simd/simd.hpp picks one at run time.
instruction_sets = {'scalar': ['-fno-tree-vectorize']}
if host_machine.cpu_family() == 'x86_64'
  instruction_sets += {
    'sse2': ['-DENCIRCLE_ARCH=sse2'],
    'avx2': ['-DENCIRCLE_ARCH=fma3<xsimd::avx2>', '-mavx2', '-mfma'],
    # GCC 12 takes the deliberately undefined operands in its own AVX-512 headers for mistakes.
    'avx512': ['-DENCIRCLE_ARCH=avx512f', '-mfma']
      + ['-mavx512f', '-mavx512bw', '-mavx512cd', '-mavx512dq', '-mavx512vl'] # as in x86-64-v4
      + ['-mavx512vnni'] # The networks need it; of those CPUs only Skylake lacks it.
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

# At -O2 GCC vectorises only loops whose length it knows. It reorders a sum only under `omp simd`,
# which needs no library. Under sanitizers Clang cannot do that, and would warn.
vectorising_args = ['-ftree-vectorize', '-fopenmp-simd'] + cpp.get_supported_arguments('-Wno-pass-failed')

# Of the copies of an inline function the linker keeps the first. So that signal code does not end
# up calling slower ones, programs start with these objects.
optimised_first = []
core_libraries = {}
foreach name, sources : core_sources
  part = static_library(
    name, sources,
    cpp_args: name in ['dsp', 'nn', 'upmix', 'render', 'eq'] ? vectorising_args : [],
    override_options: name in ['heads', 'settings'] ? control_options : [],
    include_directories: includes,
    dependencies: name == 'base' ? fmt : core_dependencies,
  )
  core_libraries += {name: part}
  core_parts += part
  if name not in ['heads', 'settings']
    optimised_first += part.extract_all_objects(recursive: false)
  endif
endforeach
core = declare_dependency(
  link_with: core_parts,
  include_directories: includes,
  dependencies: core_dependencies,
)

# For code that is to link no signal code
base_and_space = declare_dependency(
  link_with: [
    core_libraries['setting-values'], core_libraries['heads'], core_libraries['space'], core_libraries['base'],
  ],
  include_directories: includes,
  dependencies: [dependency('threads'), fmt],
)

subdir('calibrate')
subdir('files')
if not get_option('signal_only')
  subdir('protocol')
  subdir('policy')
  subdir('tracking')
endif
