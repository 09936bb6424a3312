#pragma once

#include <malloc.h>

namespace encircle {

/// Building an engine takes far more memory than running it, and glibc would keep all of that.
inline void release_free_memory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

} // namespace encircle
