#pragma once
#include <harmap/exceptions.h>
#include <harmap/map/map.h>
#include <harmap/outline/outline.h>
#include <harmap/parameters.h>
#include <harmap/solver/report.h>

#include <mpi.h>

#include <functional>
#include <memory>
#include <string>

namespace harmap
{
  /** Where a computation runs and whom it talks to. */
  struct Context
  {
    /** The ranks that share the work. All pass the same input and get the whole
     * map. */
    MPI_Comm communicator = MPI_COMM_SELF;
    /** Receives a line of text for each stage. */
    std::function<void(const std::string &)> progress = {};
  };

  /**
   * Computes a map of the outline's interior with det J > 0 proven. Throws
   * InputError or NoCertificate. Starts MPI if the program has not.
   */
  Map
  parameterise(const Outline &outline,
               const Parameters &parameters = {},
               const Context &context = {});

  /** The object behind parameterise(), for repeated solves. */
  class Parameteriser
  {
  public:
    explicit Parameteriser(Parameters parameters = {}, Context context = {});
    Parameteriser(Parameteriser &&) noexcept;
    Parameteriser &
    operator=(Parameteriser &&) noexcept;
    ~Parameteriser();

    /** As parameterise(). */
    Map
    solve(const Outline &outline);

    /** The report of the last solve, also of one that threw NoCertificate. */
    const Report &
    report() const;

  private:
    struct State;
    std::unique_ptr<State> state;
  };
} // namespace harmap
