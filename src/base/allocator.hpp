#pragma once

#include <malloc.h>

namespace encircle {

/// Building an engine takes far more memory than running it, and glibc would keep all of that.
inline void release_free_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/// For a process of our own. Once a large block has been freed, glibc raises these thresholds, and
/// then keeps the end of each thread's heap even from `release_free_memory`.
inline void keep_heaps_small() {
#ifdef __GLIBC__
    constexpr int initial_threshold = 128 * 1024;
    mallopt(M_TRIM_THRESHOLD, initial_threshold); // Setting either one fixes both.
#endif
}

} // namespace encircle
