// Keeping a long-lived process small. Other C libraries than glibc need neither of these.
#pragma once

#include <malloc.h>

namespace encircle {

/// Each PipeWire stream asks for megabytes of zeroes that it never touches. They cost nothing as
/// pages of their own, but once one such block has been freed, glibc would take them from the heap.
inline void keep_large_blocks_off_the_heap() {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 128 << 10);
#endif
}

inline void release_free_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

} // namespace encircle
