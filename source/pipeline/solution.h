#pragma once
#include "base/expected.h"
#include "forms/distortion.h"
#include "layout/rail.h"
#include "map/certificate.h"
#include "pipeline/schemes/schemes.h"
#include "pipeline/task.h"

namespace harmap
{
  /** A map in normalised coordinates, with the equation that it solves. */
  struct Solution
  {
    std::shared_ptr<const Layout> layout;
    Space space;
    Vector x;
    /** The layout's map to its reference domain. */
    SharedPatches reference;

    /** The stage that x comes from. */
    Stage stage = Stage::laplace;
    /** Its equation. A non-divergence scheme uses only the reference map of
     * this. */
    Equation equation = {};
    std::optional<Scheme> non_divergence = {};
    /** Whether x solves it within the tolerance. */
    bool converged = false;
    /** Whether the barrier had to step in for a list of schemes. */
    bool was_rescued = false;
    /** For Report::notes. */
    std::vector<std::string> notes = {};

    /** Of the last call of certify(). */
    Certificate certificate = {Certificate::Verdict::folded, {}};

    /** The map that is handed out is x on more knots, if any, and then on this
     * many bisections. */
    std::optional<Space> finer_space = {};
    unsigned int n_bisections = 0;
    /** If x stands in for a NURBS map and is finished, a weight for each basis
     * function. */
    Vector weights = {};

    /** The rectangles that the distortion measures the patches against. */
    std::vector<Rectangle> rectangles = {};
    /** While the space is a sketch, the one that it stands in for. */
    std::optional<Space> full_space = {};
    /** Empty while the boundary keeps the curves' own parameters. */
    std::vector<Rail> rails = {};
    /** The knots that those parameters need, once the estimate has asked for
     * them. */
    std::vector<KnotVector> outline_knots = {};
    /** Whether the points were moved on coarser knots than the parameters ask
     * for. */
    bool lacks_knots = false;
    /** The unknowns that it is expected to need for a given error, over those
     * of a square. */
    double cost = 0;

    bool
    is_valid() const
    {
      return certificate.verdict == Certificate::Verdict::valid;
    }
  };

  inline Stage
  stage_of(const Scheme scheme)
  {
    return static_cast<Stage>(scheme);
  }

  /** The solution's boundary control points. */
  Constraints
  boundary_of(const Task &task, const Solution &solution);

  class Multigrid;

  /** Solves the solution's equation, starting from x, as a stage. The solves on
   * successive refinements may pass their multigrid levels on through @p
   * nested. */
  bool
  solve(Task &task,
        Solution &solution,
        const Stopping &stopping,
        std::unique_ptr<Multigrid> *nested = nullptr);

  /** Sets a first-order equation and solves it. */
  bool
  solve(Task &task,
        Solution &solution,
        Stage stage,
        Equation equation,
        const Stopping &stopping);

  /** Renews the certificate, as a stage; true if the map is valid. */
  bool
  certify(Task &task, Solution &solution);

  /** Writes the map in a space with more knots. */
  void
  prolong(Solution &solution, const Space &finer);

  /** The solution on the knots that are handed out. */
  Solution
  finest_of(Solution solution);

  /**
   * Bisects the spans through the certificate's faults. False if that would
   * take the space past a number of basis functions.
   */
  bool
  insert_knots_at_faults(Solution &solution, std::size_t most_dofs);

  /** Where the certificate's faults are, the worst first. */
  std::vector<Point>
  fault_positions(const Solution &solution);
} // namespace harmap
