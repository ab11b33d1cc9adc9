#pragma once
#include <sys/mman.h>

#include <cstdlib>
#include <new>
#include <vector>

namespace harmap
{
  /** Puts large arrays in huge pages where the system has them, and leaves new
   * numbers uninitialised. */
  template <typename Number>
  struct LargeAllocator
  {
    using value_type = Number;
    using is_always_equal = std::true_type;

    Number *
    allocate(const std::size_t size) const
    {
      constexpr std::size_t huge_page = 2 << 20;
      const std::size_t alignment =
        size * sizeof(Number) < huge_page / 2 ? 64 : huge_page;
      const std::size_t bytes =
        (size * sizeof(Number) / alignment + 1) * alignment;
      void *memory = std::aligned_alloc(alignment, bytes);
      if (memory == nullptr)
        throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
      if (alignment == huge_page)
        madvise(memory, bytes, MADV_HUGEPAGE);
#endif
      return static_cast<Number *>(memory);
    }

    void
    deallocate(Number *memory, std::size_t) const
    {
      std::free(memory);
    }

    void
    construct(Number *) const
    {}
  };

  template <typename Number>
  using LargeArray = std::vector<Number, LargeAllocator<Number>>;
} // namespace harmap
