#pragma once
#include "base/parallel.h"

#include <iosfwd>
#include <stdexcept>
#include <string>

namespace harmap
{
  constexpr int exit_no_certificate = 1, exit_bad_input = 2;

  /** What ends the program on all ranks. */
  struct Failure : std::runtime_error
  {
    Failure(const int exit_code, const std::string &message)
      : std::runtime_error(message)
      , exit_code(exit_code)
    {}

    void
    print(std::ostream &errors) const;

    int exit_code;
  };

  /** Ranks that succeed or fail together. */
  class Team
  {
  public:
    Team(MPI_Comm communicator, std::ostream &errors);
    Team(const Team &) = delete;
    Team &
    operator=(const Team &) = delete;
    ~Team();

    const Ranks &
    ranks() const
    {
      return members;
    }

    bool
    is_first() const
    {
      return members.rank() == 0;
    }

    /**
     * Runs a step on every rank. If it throws on any, all throw the same
     * Failure. If the others do not come out of the step, because they wait in
     * it for the failed rank, that one prints its message and aborts the job.
     */
    void
    together(const std::function<void()> &step) const;

    /** The same for a step that only the first rank takes. */
    void
    on_first(const std::function<void()> &step) const;

  private:
    /** The lowest rank with a failure; the number of ranks if there is none. */
    int
    first_failed(const Failure *own) const;

    Ranks members;
    /** Apart from the solver's, whose messages may be left half done. */
    MPI_Comm channel = MPI_COMM_NULL;
    std::ostream &errors;
  };
} // namespace harmap
