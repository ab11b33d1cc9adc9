#include "base/parallel.h"

#include <deal.II/base/config.h>

#include <gtest/gtest.h>
#ifdef DEAL_II_WITH_TBB
#include <tbb/task_group.h>

#include <atomic>

namespace harmap
{
  /** An exception in one job cancels the tasks of the others. */
  TEST(ParallelFor, DoesAllJobsWithinACancelledTask)
  {
    set_thread_limit(2);
    std::atomic<unsigned int> n_done = 0;
    tbb::task_group enclosing;
    enclosing.run_and_wait([&] {
      enclosing.cancel();
      parallel_for(100, [&](std::size_t) { ++n_done; });
    });
    EXPECT_EQ(n_done, 100U);
  }
} // namespace harmap
#endif
