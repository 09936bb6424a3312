#include "support/allocations.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>

namespace {

thread_local std::size_t heap_calls = 0;

} // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-*): their names
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)

extern "C" int __sanitizer_install_malloc_and_free_hooks(void (*)(const volatile void*,
                                                                  std::size_t),
                                                         void (*)(const volatile void*));

// A sanitizer maps each large block afresh. Taking its pages one fault at a time would be half of
// the tests' time.
static void fetch_pages(const volatile void* block, std::size_t size) {
    constexpr std::size_t least_mapped = 128 << 10;
    if (size < least_mapped)
        return;
    const std::size_t offset = reinterpret_cast<std::uintptr_t>(block) % getpagesize();
    char* start = static_cast<char*>(const_cast<void*>(block)) - offset;
    madvise(start, offset + size, MADV_HUGEPAGE);
    madvise(start, offset + size, MADV_POPULATE_WRITE);
}

[[maybe_unused]] static const int hooked = __sanitizer_install_malloc_and_free_hooks(
    [](const volatile void* block, std::size_t size) {
        ++heap_calls;
        fetch_pages(block, size);
    },
    [](const volatile void*) { ++heap_calls; });

#else

// Long signals come and go all the time. Giving each fresh pages would take half of a test's time.
[[maybe_unused]] static const int keeps_pages =
    mallopt(M_MMAP_THRESHOLD, 32 << 20) + mallopt(M_TRIM_THRESHOLD, 1 << 30);

#pragma GCC visibility push(default)
extern "C" {

void* __libc_malloc(std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);
void __libc_free(void* memory);

void* malloc(std::size_t size) noexcept {
    ++heap_calls;
    return __libc_malloc(size);
}

void* memalign(std::size_t alignment, std::size_t size) noexcept {
    ++heap_calls;
    return __libc_memalign(alignment, size);
}

void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
    return memalign(alignment, size);
}

int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept {
    *memory = memalign(alignment, size);
    return *memory != nullptr ? 0 : ENOMEM;
}

void free(void* memory) noexcept {
    ++heap_calls;
    __libc_free(memory);
}
}
#pragma GCC visibility pop

#endif
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-*)

std::size_t encircle::allocations_in(const std::function<void()>& action) {
    const std::size_t before = heap_calls;
    action();
    return heap_calls - before;
}
