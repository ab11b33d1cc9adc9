#include "base/memory.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace harmap
{
  double
  memory_limit()
  {
    const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
    double least = page * static_cast<double>(sysconf(_SC_PHYS_PAGES));
    // Without a limit, these hold a word or a huge number.
    for (const char *path : {"/sys/fs/cgroup/memory.max",
                             "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
      if (double bytes = 0; std::ifstream(path) >> bytes)
        least = std::min(least, bytes);
    if (rlimit limit{};
        getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      {
        double mapped = 0;
        std::ifstream("/proc/self/statm") >> mapped;
        least =
          std::min(least, static_cast<double>(limit.rlim_cur) - page * mapped);
      }
    return std::max(least, 0.);
  }
} // namespace harmap
