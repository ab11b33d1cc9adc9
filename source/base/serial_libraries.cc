#include "base/serial_libraries.h"

#include <dlfcn.h>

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

    const Setting &
    blas()
    {
      static const Setting setting("openblas_get_num_threads",
                                   "openblas_set_num_threads");
      return setting;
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
    : blas_threads(blas().exchange(1))
    , openmp_levels(openmp().exchange(0))
  {}

  SerialLibraries::~SerialLibraries()
  {
    blas().exchange(blas_threads);
    openmp().exchange(openmp_levels);
  }
} // namespace harmap
