#pragma once

#include <malloc.h>
#include <sys/mman.h>

#include <new>

namespace encircle {

/// Building an engine takes far more memory than running it, and glibc would keep all of that.
inline void release_free_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/// After the thread's own caches have gone, if they were made after this call.
inline void release_free_memory_at_thread_exit() {
    struct Release {
        ~Release() { release_free_memory(); }
    };
    thread_local const Release release;
}

/// libsoxr does not check its allocations, and crashes when one fails. So this throws
/// std::bad_alloc unless there is room for its tables, and for its copies of so many samples.
inline void require_memory_to_resample(std::size_t samples) {
    constexpr std::size_t table_bytes = std::size_t{8} << 20;
    constexpr std::size_t bytes_per_sample =
        32; // Each of its stages keeps them, in a growing queue.
    const std::size_t bytes = table_bytes + bytes_per_sample * samples;
    void* room = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED)
        throw std::bad_alloc();
    munmap(room, bytes);
}

/// For a process of our own.
inline void keep_heaps_small() {
#ifdef __GLIBC__
    // Once a large block has been freed, glibc would raise this and the threshold for mmap.
    constexpr int initial_threshold = 128 * 1024;
    mallopt(M_TRIM_THRESHOLD, initial_threshold); // Setting either one fixes both.
    mallopt(M_ARENA_MAX, 1); // Each build then fills the gaps that the last has left.
#endif
}

} // namespace encircle
