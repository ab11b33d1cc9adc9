#include "base/serial_libraries.h"

#include <dlfcn.h>

#include <mutex>

namespace harmap
{
  namespace
  {
    /** A number in a library that may not be loaded. */
    class Setting
    {
    public:
      Setting(const char *getter, const char *setter)
        : get(reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, getter)))
        , set(reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, setter)))
      {}

      int
      exchange(const int value) const
      {
        const int before = get && set ? get() : value;
        if (before != value)
          set(value);
        return before;
      }

    private:
      int (*get)();
      void (*set)(int);
    };

    /** OpenBLAS has one setting for all threads, so the first to come changes
     * it, and the last to leave restores it. */
    class SharedBlas
    {
    public:
      void
      enter()
      {
        const std::lock_guard lock(mutex);
        if (n_users++ == 0)
          before = threads.exchange(1);
      }

      void
      leave()
      {
        const std::lock_guard lock(mutex);
        if (--n_users == 0)
          threads.exchange(before);
      }

    private:
      const Setting threads{"openblas_get_num_threads",
                            "openblas_set_num_threads"};
      std::mutex mutex;
      int n_users = 0, before = 1;
    };

    SharedBlas &
    blas()
    {
      static SharedBlas shared;
      return shared;
    }

    const Setting &
    openmp()
    {
      static const Setting setting("omp_get_max_active_levels",
                                   "omp_set_max_active_levels");
      return setting;
    }
  } // namespace

  SerialLibraries::SerialLibraries()
    : openmp_levels(openmp().exchange(0))
  {
    blas().enter();
  }

  SerialLibraries::~SerialLibraries()
  {
    blas().leave();
    openmp().exchange(openmp_levels);
  }
} // namespace harmap
