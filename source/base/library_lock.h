#pragma once
#include <mutex>

namespace harmap
{
  /**
   * Keeps other threads out of MPI, p4est and Trilinos for as long as it lives.
   * MUMPS, AztecOO and p4est have global state, and deal.II starts MPI for one
   * thread at a time. A thread may take it again, but not the jobs of a
   * parallel_for() that it calls meanwhile.
   */
  class LibraryLock
  {
  public:
    LibraryLock()
      : guard(mutex())
    {}

  private:
    static std::recursive_mutex &
    mutex()
    {
      static std::recursive_mutex of_the_process;
      return of_the_process;
    }

    std::lock_guard<std::recursive_mutex> guard;
  };
} // namespace harmap
