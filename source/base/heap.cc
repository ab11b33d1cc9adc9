#include "base/heap.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <thread>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace harmap
{
  void
  prepare_heap()
  {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    constexpr int megabyte = 1 << 20;
    mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
    mallopt(M_TRIM_THRESHOLD, 512 * megabyte);
    mallopt(M_TOP_PAD, 128 * megabyte);
    // What one thread frees, another can then use.
    mallopt(M_ARENA_MAX, std::max(1U, std::thread::hardware_concurrency() / 4));

    // One large request makes the heap grow by the padding, untouched.
    char *const before = static_cast<char *>(sbrk(0));
    void *volatile block = std::malloc(16 * megabyte);
    char *const after = static_cast<char *>(sbrk(0));
    if (after > before)
      madvise(before, after - before, MADV_HUGEPAGE);
    std::free(block);
#endif
  }
} // namespace harmap
