#pragma once
#include <mpi.h>

#include <cstddef>
#include <functional>
#include <vector>

namespace harmap
{
  /** Starts MPI and p4est unless the program has; they end with the program. */
  void
  start_mpi();

  /** Limits the threads of this process; 0 shares the cores among the ranks of
   * a node. */
  void
  set_thread_limit(unsigned int threads);

  unsigned int
  n_threads();

  /** Runs job(0), ..., job(n - 1) on this process's threads. */
  void
  parallel_for(std::size_t n, const std::function<void(std::size_t)> &job);

  /** A group of ranks. The default is this process alone, and needs no MPI. */
  class Ranks
  {
  public:
    Ranks() = default;
    explicit Ranks(MPI_Comm communicator);

    MPI_Comm
    communicator() const
    {
      return group;
    }

    unsigned int
    size() const
    {
      return n_ranks;
    }

    unsigned int
    rank() const
    {
      return this_rank;
    }

    /** Rank r takes the items from first_item(n, r) to first_item(n, r + 1) of
     * n. */
    std::size_t
    first_item(const std::size_t n, const unsigned int r) const
    {
      return (n * r + n_ranks - 1) / n_ranks;
    }

    /** Runs this rank's share of job(0), ..., job(n - 1) on its threads. */
    void
    share(std::size_t n, const std::function<void(std::size_t)> &job) const;

    double
    sum(double value) const;
    double
    min(double value) const;
    double
    max(double value) const;
    void
    sum(std::vector<double> &values) const;

    /** Gives every rank the entries from offsets[r] to offsets[r + 1] of each
     * rank r. */
    void
    gather(double *values, const std::vector<int> &offsets) const;

  private:
    double
    reduce(double value, MPI_Op operation) const;

    MPI_Comm group = MPI_COMM_SELF;
    unsigned int n_ranks = 1;
    unsigned int this_rank = 0;
  };
} // namespace harmap
