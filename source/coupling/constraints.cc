#include "coupling/nodal_space.h"

#include <harmap/coupling/constraints.h>
#include <harmap/exceptions.h>

#include <deal.II/base/mpi.h>

namespace harmap
{
  namespace
  {
    using Index = dealii::types::global_dof_index;
    using Node = NodalSpace::Node;
    constexpr double unset = std::numeric_limits<double>::lowest();

    /** Throws on all ranks if one of them has what splines cannot represent. */
    void
    require_supported(const dealii::DoFHandler<2> &dof_handler,
                      const dealii::AffineConstraints<double> &constraints,
                      const int level)
    {
      const auto anywhere = [&](const bool here) {
        return dealii::Utilities::MPI::max(here ? 1 : 0,
                                           dof_handler.get_communicator()) == 1;
      };
      bool local_refinement = false;
      for (const auto &cell : dof_handler.active_cell_iterators())
        local_refinement |=
          cell->is_locally_owned() &&
          (cell->level() != level ||
           (level > 0 &&
            cell->get_triangulation().get_anisotropic_refinement_flag()));
      if (anywhere(local_refinement))
        throw InputError(
          "Tensor-product splines have no local refinement. Refine the "
          "triangulation globally, or use FE_Q with hanging node constraints.");
      const auto lines = constraints.get_lines();
      if (anywhere(
            std::any_of(lines.begin(), lines.end(), [](const auto &line) {
              return !line.entries.empty();
            })))
        throw InputError(
          "Spline constraints combine with Dirichlet values only, not with "
          "constraints that couple unknowns. Impose those weakly.");
      if (dof_handler.get_fe_collection().size() != 1)
        throw InputError("Spline constraints need a DoFHandler with one finite "
                         "element. Call distribute_dofs() with an FE_Q first.");
    }

    /** Calls visit(dof, node) on this rank's cells, and perhaps its ghost
     * cells. */
    template <typename Visitor>
    void
    for_local_nodes(const NodalSpace &space,
                    const dealii::DoFHandler<2> &dof_handler,
                    const bool with_ghosts,
                    const Visitor &visit)
    {
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (cell->is_locally_owned() || (with_ghosts && cell->is_ghost()))
          space.for_nodes(cell, visit);
    }

    /** For each slot, the degree of freedom and any Dirichlet value. A master
     * can be several cells away from a node that needs it, so all ranks hold
     * all. */
    struct Masters
    {
      Masters(const NodalSpace &space,
              const dealii::DoFHandler<2> &dof_handler,
              const dealii::AffineConstraints<double> &given)
        : dofs(space.n_slots)
        , values(space.n_slots, unset)
      {
        // The values of the other nodes on the patches' sides follow the
        // slots'.
        const std::vector<std::vector<Node>> sides = space.sides();
        std::map<Node, std::size_t> places;
        for (const std::vector<Node> &side : sides)
          for (const Node &node : side)
            places.emplace(
              node, space.slot(node).value_or(space.n_slots + places.size()));
        values.resize(space.n_slots + places.size(), unset);

        for_local_nodes(
          space, dof_handler, false, [&](const Index dof, const Node &node) {
            const double value =
              given.is_constrained(dof) ? given.get_inhomogeneity(dof) : unset;
            if (const auto slot = space.slot(node))
              {
                dofs[*slot] = dof;
                values[*slot] = value;
              }
            else if (value != unset && places.count(node) > 0)
              values[places[node]] = value;
          });
        dealii::Utilities::MPI::max(dofs, dof_handler.get_communicator(), dofs);
        dealii::Utilities::MPI::max(
          values, dof_handler.get_communicator(), values);

        for (const std::vector<Node> &side : sides)
          {
            std::vector<std::optional<double>> nodal(side.size());
            for (std::size_t i = 0; i < side.size(); ++i)
              if (const double value = values[places[side[i]]]; value != unset)
                nodal[i] = value;
            const NodalBasis &basis = space.basis_along(side);
            const std::vector<std::optional<double>> fitted = basis.fit(nodal);
            for (std::size_t i = 0; i < side.size(); ++i)
              if (basis.master[i] != no_index)
                values[places[side[i]]] =
                  fitted[basis.master[i]].value_or(unset);
          }
      }

      std::vector<Index> dofs;
      std::vector<double> values;
    };
  } // namespace

  void
  make_spline_constraints(const Map &map,
                          const dealii::DoFHandler<2> &dof_handler,
                          dealii::AffineConstraints<double> &constraints)
  {
    const int level = dof_handler.get_triangulation().n_global_levels() - 1;
    require_supported(dof_handler, constraints, level);
    const NodalSpace space(map, dof_handler.get_fe(), level);
    const Masters masters(space, dof_handler, constraints);

    std::map<Index, Node> nearby;
    for_local_nodes(
      space, dof_handler, true, [&](const Index dof, const Node &node) {
        nearby.emplace(dof, node);
      });
    std::set<Index> relevant;
    std::vector<bool> used(space.n_slots);
    for (const auto &[dof, node] : nearby)
      {
        relevant.insert(dof);
        space.for_masters(node, [&](const std::size_t slot, double) {
          if (!used[slot])
            relevant.insert(masters.dofs[slot]);
          used[slot] = true;
        });
      }
    dealii::IndexSet lines(dof_handler.n_dofs());
    lines.add_indices(relevant.begin(), relevant.end());
    constraints.clear();
    constraints.reinit(lines);

    for (std::size_t slot = 0; slot < space.n_slots; ++slot)
      if (used[slot] && masters.values[slot] != unset)
        {
          constraints.add_line(masters.dofs[slot]);
          constraints.set_inhomogeneity(masters.dofs[slot],
                                        masters.values[slot]);
        }
    for (const auto &[dof, node] : nearby)
      if (!space.slot(node))
        {
          // A patch that touches itself has a master in two slots.
          std::map<Index, double> entries;
          space.for_masters(node,
                            [&](const std::size_t slot, const double weight) {
                              entries[masters.dofs[slot]] += weight;
                            });
          constraints.add_line(dof);
          constraints.add_entries(dof, {entries.begin(), entries.end()});
        }
  }
} // namespace harmap
