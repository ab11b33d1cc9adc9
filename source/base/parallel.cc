#include "base/parallel.h"

#include "base/library_lock.h"

#include <deal.II/base/multithread_info.h>

#include <p4est_base.h>
#ifdef DEAL_II_WITH_TBB
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#endif
#include <algorithm>
#include <cstdlib>
#include <thread>

namespace harmap
{
  void
  start_mpi()
  {
    const LibraryLock lock;
    int started = 0;
    MPI_Initialized(&started);
    if (started)
      return;

    // A lone process needs no network and no graphics devices, and starts ten
    // times faster without.
    const auto launcher = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"};
    if (std::none_of(launcher.begin(), launcher.end(), [](const char *name) {
          return std::getenv(name) != nullptr;
        }))
      {
        setenv("HWLOC_COMPONENTS", "-gl,-opencl", 0);
        setenv("OMPI_MCA_pml", "ob1", 0);
        // Lone processes would share one folder, and remove it under each
        // other.
        setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
        // Without that folder, this part of MPI-IO complains at each
        // checkpoint.
        setenv("OMPI_MCA_sharedfp", "^sm", 0);
        setenv("OMPI_MCA_btl", "self,vader", 0);
        setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
      }
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    sc_init(MPI_COMM_WORLD, 0, 0, nullptr, SC_LP_SILENT);
    p4est_init(nullptr, SC_LP_SILENT);
    std::atexit([] {
      int finished = 0;
      MPI_Finalized(&finished);
      if (!finished)
        MPI_Finalize();
    });
  }

  void
  set_thread_limit(unsigned int threads)
  {
    if (threads == 0)
      {
        const LibraryLock lock;
        start_mpi();
        MPI_Comm node = MPI_COMM_NULL;
        MPI_Comm_split_type(
          MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
        threads = std::max(
          1U, std::thread::hardware_concurrency() / Ranks(node).size());
        MPI_Comm_free(&node);
      }
    dealii::MultithreadInfo::set_thread_limit(threads);
    // The threads start while the input is read.
    parallel_for(threads, [](std::size_t) {});
  }

  unsigned int
  n_threads()
  {
    return dealii::MultithreadInfo::n_threads();
  }

  void
  parallel_for(const std::size_t n, const std::function<void(std::size_t)> &job)
  {
#ifdef DEAL_II_WITH_TBB
    // While it waits, this thread must not take up another of the user's tasks:
    // that may be a second solve, and this one may be within AztecOO.
    if (n > 1 && n_threads() > 1)
      return tbb::this_task_arena::isolate([&] {
        // Else an exception in an enclosing loop would cancel this one, which
        // would then return with jobs undone.
        tbb::task_group_context own(tbb::task_group_context::isolated);
        tbb::parallel_for(std::size_t(0), n, job, own);
      });
#endif
    for (std::size_t i = 0; i < n; ++i)
      job(i);
  }

  Ranks::Ranks(MPI_Comm communicator)
    : group(communicator)
  {
    const LibraryLock lock;
    start_mpi();
    int size = 1, rank = 0;
    MPI_Comm_size(group, &size);
    MPI_Comm_rank(group, &rank);
    n_ranks = size;
    this_rank = rank;
  }

  void
  Ranks::share(const std::size_t n,
               const std::function<void(std::size_t)> &job) const
  {
    const std::size_t first = first_item(n, this_rank);
    parallel_for(first_item(n, this_rank + 1) - first,
                 [&](const std::size_t i) { job(first + i); });
  }

  double
  Ranks::reduce(double value, MPI_Op operation) const
  {
    if (n_ranks == 1)
      return value;
    const LibraryLock lock;
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, group);
    return value;
  }

  double
  Ranks::sum(const double value) const
  {
    return reduce(value, MPI_SUM);
  }

  double
  Ranks::min(const double value) const
  {
    return reduce(value, MPI_MIN);
  }

  double
  Ranks::max(const double value) const
  {
    return reduce(value, MPI_MAX);
  }

  void
  Ranks::sum(std::vector<double> &values) const
  {
    if (n_ranks == 1)
      return;
    const LibraryLock lock;
    MPI_Allreduce(
      MPI_IN_PLACE, values.data(), values.size(), MPI_DOUBLE, MPI_SUM, group);
  }

  void
  Ranks::gather(double *values, const std::vector<int> &offsets) const
  {
    if (n_ranks == 1)
      return;
    std::vector<int> counts(n_ranks);
    for (unsigned int r = 0; r < n_ranks; ++r)
      counts[r] = offsets[r + 1] - offsets[r];
    const LibraryLock lock;
    MPI_Allgatherv(MPI_IN_PLACE,
                   0,
                   MPI_DOUBLE,
                   values,
                   counts.data(),
                   offsets.data(),
                   MPI_DOUBLE,
                   group);
  }
} // namespace harmap
