# shellcheck shell=bash disable=SC2034
# How the Python in tools/training is run.
training_packages=(ffmpeg libopenblas0-serial python3-numpy python3-scipy python3-soundfile python3-torch)

training_python() { # ARGUMENT...
    # OpenBLAS takes a CPU newer than itself for a very old one.
    local kernels=()
    if grep -qsw avx512vl /proc/cpuinfo; then
        kernels=(OPENBLAS_CORETYPE=SkylakeX)
    elif grep -qsw avx2 /proc/cpuinfo; then
        kernels=(OPENBLAS_CORETYPE=Haswell)
    fi
    # Without these thresholds, the C library would map fresh pages for every large tensor.
    env "${kernels[@]}" MALLOC_MMAP_THRESHOLD_=1000000000 MALLOC_TRIM_THRESHOLD_=4000000000 \
        OMP_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=tools/training /usr/bin/python3 "$@"
}
