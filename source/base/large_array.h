#pragma once
#include <sys/mman.h>

#include <cstdlib>
#include <memory>

namespace harmap
{
  /** Uninitialised memory for a large array, in huge pages where the system has
   * them. */
  template <typename Number>
  class LargeArray
  {
  public:
    LargeArray() = default;

    explicit LargeArray(const std::size_t size)
    {
      constexpr std::size_t huge_page = 2 << 20;
      const std::size_t alignment =
        size * sizeof(Number) < huge_page ? 64 : huge_page;
      const std::size_t bytes =
        (size * sizeof(Number) / alignment + 1) * alignment;
      entries.reset(
        static_cast<Number *>(std::aligned_alloc(alignment, bytes)));
      if (!entries)
        throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
      if (alignment == huge_page)
        madvise(entries.get(), bytes, MADV_HUGEPAGE);
#endif
    }

    Number *
    data() const
    {
      return entries.get();
    }

  private:
    std::unique_ptr<Number, void (*)(void *)> entries{nullptr, std::free};
  };
} // namespace harmap
