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
#include <vector>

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

  /** A vector for each control point: one list for each of Outline::curves(),
   * or for each of Map::patches(). */
  using ControlVectors = std::vector<std::vector<Point>>;

  /** The object behind parameterise(), for repeated solves and derivatives. */
  class Parameteriser
  {
  public:
    explicit Parameteriser(Parameters parameters = {}, Context context = {});
    Parameteriser(Parameteriser &&) noexcept;
    Parameteriser &
    operator=(Parameteriser &&) noexcept;
    ~Parameteriser();

    /** As parameterise(), except that Space/Curves = auto keeps the curves
     * exact, so that the map can follow them when they move. */
    Map
    solve(const Outline &outline);

    /**
     * Solves again, starting from the last map, for an outline whose control
     * points have moved. The layout, the knots, the numbering and the equation
     * stay. After NoCertificate or InputError the last map is still the current
     * one, so a shorter move can be tried.
     */
    Map
    solve_moved(const Outline &outline);

    /** What the map's boundary points do when the outline moves. */
    enum class Boundary
    {
      /** Each keeps its parameter on its curve. */
      follows,
      /** They then slide along the outline to where the cells are best, as far
       * as the knots hold it within its tolerance. Corners stay. */
      slides
    };

    /**
     * The same, with a choice. The next move and the derivatives start from the
     * map before it slid. Sliding needs a default map of one material without
     * weights, and throws InputError for others.
     */
    Map
    solve_moved(const Outline &outline, Boundary boundary);

    /**
     * The derivative of solve_moved() at the current map: takes a motion of the
     * curves' control points to that of the patches'. Control points that
     * coincide at a joint or a seam move by their mean. Throws InputError after
     * the scheme 'rotation free'.
     */
    ControlVectors
    tangent(const ControlVectors &curve_motion);

    /**
     * The transpose of tangent(): takes a functional's gradient in the patches'
     * control points to its gradient in the curves'. The entries of a point
     * that several patches share are added.
     */
    ControlVectors
    adjoint(const ControlVectors &patch_gradient);

    /** The report of the last solve, also of one that threw NoCertificate. */
    const Report &
    report() const;

  private:
    struct State;
    std::unique_ptr<State> state;
  };
} // namespace harmap
