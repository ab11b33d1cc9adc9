#pragma once
#include "control/sides/reparameterisation.h"
#include "control/system.h"
#include "pipeline/control/continuation.h"

namespace harmap
{
  /**
   * The solution (x, s) of the general system for the control parameters.
   * Interface removal comes first, and its result is the reference map of the
   * rest. Then s and x are solved for in turn, or together if D^s depends on x.
   */
  class ControlledMap
  {
  public:
    /**
     * @p start is valid, and harmonic for its reference map. With @p
     * needs_barrier, the weak form of x is not tried where there is an energy.
     */
    ControlledMap(Task &task, Solution start, bool needs_barrier);

    /** Reaches the full strength by continuation, or throws NoCertificate. */
    void
    switch_on(const Stopping &stopping);

    /** Solves on a finer space. If that fails nothing changes. */
    bool
    refine(const Space &space, const Stopping &stopping);

    /** Composes s with a family of maps, and lets x follow as far as it can. */
    void
    reparameterise(
      const std::function<Reparameterisation(double strength)> &family,
      const Stopping &stopping);

    /** Sentences on the equations that were solved in place of the paper's. */
    std::vector<std::string>
    substitutions() const;

    Solution map;
    SharedPatches control_map;

  private:
    using ControlFamily =
      std::function<SharedPatches(double strength, const Space &)>;

    Homotopy
    for_removal() const;
    Homotopy
    for_control_map(Stage stage,
                    const TensorField &field,
                    const SharedPatches &reference) const;
    Homotopy
    for_map(const MapDiffusivity &diffusivity,
            const ControlFamily &control,
            bool raises_diffusivity) const;
    Homotopy
    for_pair() const;

    /** Whether the pair has no other diffusivity, so that the method 'monitor'
     * can take over. */
    bool
    couples_by_cell_size_alone() const;

    /** D^s over the present reference map. */
    ControlDiffusivity
    control_diffusivity() const;

    void
    reach(Solution &solution,
          const Homotopy &homotopy,
          const Stopping &stopping);

    /** Throws NoCertificate unless the strength is one. */
    void
    require_full(const Solution &solution,
                 const Homotopy &homotopy,
                 double reached);

    /** Solves for the control map of interface removal. */
    void
    remove_interfaces(const Stopping &stopping);

    /** Takes x and s from the pair. */
    void
    split_pair();

    /** The reference map of D^s. */
    SharedPatches
    reference() const;

    Task *task;
    bool needs_barrier;
    double reference_area;
    /** The scaled Jacobian under which an energy takes over from a weak form.
     */
    double least_quality;
    /** On a fitted layout, the bound on each patch's scaled Jacobian. */
    std::vector<double> least_sines;
    /** Of the vertex stabilisation of interface removal. */
    double kappa;
    /** Whether the method 'monitor' has taken over from the coupled system. */
    bool monitor_took_over = false;
    /** Whether an energy has stood in for the weak form of x. */
    bool map_was_minimised = false;
    MapDiffusivity of_map;
    CellSize control_cell_size;
    std::shared_ptr<const UserDiffusivity> of_control_map;
    /** Each is set if its equation is in use; the pair has four components. */
    std::optional<Solution> removal, control, pair;
  };

  /** Throws the NoCertificate for a control that fell short. */
  [[noreturn]] void
  fall_short(const Task &task,
             const Solution &map,
             const std::string &how_far,
             const std::string &remedy);
} // namespace harmap
