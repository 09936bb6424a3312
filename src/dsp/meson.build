core_sources += {'dsp': files(
  'dynamics/headroom.cpp',
  'dynamics/leveller.cpp',
  'dynamics/limiter.cpp',
  'dynamics/loudness_detector.cpp',
  'filters/convolver.cpp',
  'filters/filters.cpp',
  'filters/mid_side.cpp',
  'filters/partitions.cpp',
  'filters/section.cpp',
  'filters/stretches.cpp',
  'simd/simd.cpp',
  'spectra/design.cpp',
  'spectra/fft.cpp',
  'spectra/folded_fft.cpp',
  'spectra/real_fft.cpp',
  'spectra/stft.cpp',
)}

kernel_sources += files(
  'filters/convolver_kernels.cpp',
  'filters/filter_kernels.cpp',
  'simd/block_kernels.cpp',
  'spectra/folded_kernels.cpp',
  'spectra/real_kernels.cpp',
)
