#include "base/parallel.h"
#include "base/text.h"
#include "coupling/cell_parts.h"
#include "coupling/constraints/side_conditions.h"

#include <harmap/coupling/constraints.h>
#include <harmap/exceptions.h>

#include <deal.II/base/mpi.h>
#include <deal.II/distributed/tria_base.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/fe/fe_q.h>

#include <numeric>

namespace harmap
{
  namespace
  {
    using Index = dealii::types::global_dof_index;
    using Node = NodalSpace::Node;
    using Constraints = dealii::AffineConstraints<double>;

    /** Between two copies of a support point's coordinate. */
    constexpr double node_tolerance = 1e-10;

    /** A serial program need not have started MPI. */
    Ranks
    ranks_of(const dealii::DoFHandler<2> &dof_handler)
    {
      if (!dealii::Utilities::MPI::job_supports_mpi())
        return {};
#if DEAL_II_VERSION_GTE(9, 7, 0)
      return Ranks(dof_handler.get_mpi_communicator());
#else
      return Ranks(dof_handler.get_communicator());
#endif
    }

    /** The numbers of all ranks, one rank after the other. */
    std::vector<double>
    gathered(const std::vector<double> &own, const Ranks &ranks)
    {
      std::vector<double> sizes(ranks.size());
      sizes[ranks.rank()] = own.size();
      ranks.sum(sizes);
      std::vector<int> offsets(sizes.size() + 1);
      std::partial_sum(sizes.begin(), sizes.end(), offsets.begin() + 1);
      std::vector<double> all(offsets.back());
      std::copy(own.begin(), own.end(), all.begin() + offsets[ranks.rank()]);
      ranks.gather(all.data(), offsets);
      return all;
    }

    /** The level of all active cells. Throws on all ranks if there is none. */
    unsigned int
    uniform_level(const MapCells &cells,
                  const dealii::DoFHandler<2> &dof_handler,
                  const Ranks &ranks)
    {
      double smallest = 1, largest = 0;
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            const Point size = part_of(cells, cell).size;
            smallest = std::min({smallest, size.x, size.y});
            largest = std::max({largest, size.x, size.y});
          }
      smallest = ranks.min(smallest);
      if (smallest != ranks.max(largest))
        throw InputError(
          "Tensor-product splines have no local refinement. Refine the "
          "triangulation globally, or use FE_Q with hanging node constraints.");
      return -std::ilogb(smallest);
    }

    /** The shape functions of an element as tensor products. */
    struct ElementNodes
    {
      explicit ElementNodes(const dealii::FiniteElement<2> &fe)
      {
        for (unsigned int c = 0; c < fe.n_components(); ++c)
          {
            const dealii::FiniteElement<2> *scalar = &fe;
            for (unsigned int k = c; &scalar->base_element(0) != scalar;)
              {
                const auto [base, within] = scalar->component_to_base_index(k);
                scalar = &scalar->base_element(base);
                k = within;
              }
            if (dynamic_cast<const dealii::FE_Q<2> *>(scalar) == nullptr)
              throw InputError("Spline constraints do not fit " +
                               scalar->get_name() +
                               ". Use FE_Q, or an FESystem of FE_Q.");
            std::vector<double> &own = positions.emplace_back();
            for (const dealii::Point<2> &x : scalar->get_unit_support_points())
              if (x[1] == 0)
                own.push_back(x[0]);
            std::sort(own.begin(), own.end());
          }
        for (unsigned int i = 0; i < fe.n_dofs_per_cell(); ++i)
          {
            auto &[index, component] = shapes.emplace_back();
            component = fe.system_to_component_index(i).first;
            const std::vector<double> &t = positions[component];
            for (const unsigned int d : {0, 1})
              index[d] =
                std::lower_bound(t.begin(),
                                 t.end(),
                                 fe.unit_support_point(i)[d] - node_tolerance) -
                t.begin();
          }
      }

      /** For each component, its nodes along an axis. */
      std::vector<std::vector<double>> positions;
      /** For each shape function, its node along each axis and its component.
       */
      std::vector<std::pair<std::array<unsigned int, 2>, unsigned int>> shapes;
    };

    /** The nodes of this rank's cells and ghost cells, by their degrees of
     * freedom. On an interface, there is one for each patch. */
    std::vector<std::pair<Index, Node>>
    local_nodes(const MapCells &cells,
                const NodalSpace &space,
                const ElementNodes &element,
                const dealii::DoFHandler<2> &dof_handler)
    {
      std::vector<std::pair<Index, Node>> nodes;
      std::vector<Index> dofs(element.shapes.size());
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (!cell->is_artificial())
          {
            const MapCells::Part part = part_of(cells, cell);
            cell->get_dof_indices(dofs);
            for (std::size_t i = 0; i < dofs.size(); ++i)
              nodes.emplace_back(dofs[i],
                                 space.node(part,
                                            element.shapes[i].first,
                                            element.shapes[i].second));
          }
      std::sort(nodes.begin(), nodes.end());
      const auto same = [](const auto &a, const auto &b) { return !(a < b); };
      nodes.erase(std::unique(nodes.begin(), nodes.end(), same), nodes.end());
      return nodes;
    }

    /** The lines of all ranks. That of a degree of freedom's owner counts,
     * since a rank that sees only one face at a vertex has another normal
     * there. */
    std::map<std::size_t, Affine>
    all_lines(const Constraints &constraints,
              const dealii::IndexSet &owned,
              const Ranks &ranks)
    {
      std::map<std::size_t, Affine> lines;
      for (const bool of_owner : {true, false})
        {
          std::vector<double> own;
          for (const auto &line : constraints.get_lines())
            if (owned.is_element(line.index) == of_owner &&
                lines.count(line.index) == 0)
              {
                own.insert(own.end(),
                           {double(line.index),
                            line.inhomogeneity,
                            double(line.entries.size())});
                for (const auto &[dof, factor] : line.entries)
                  own.insert(own.end(), {double(dof), factor});
              }
          const std::vector<double> all = gathered(own, ranks);
          for (auto next = all.begin(); next != all.end();)
            {
              const std::size_t dof = *next++;
              Affine line{{}, *next++};
              for (std::size_t n = *next++; n > 0; --n, next += 2)
                line.terms.emplace_back(next[0], next[1]);
              lines.emplace(dof, std::move(line));
            }
        }
      return lines;
    }

    /** The nodes, from all ranks, of the degrees of freedom in some lines. */
    std::map<Node, std::size_t>
    nodes_in(const std::map<std::size_t, Affine> &lines,
             const std::vector<std::pair<Index, Node>> &nodes,
             const Ranks &ranks)
    {
      std::set<std::size_t> wanted;
      for (const auto &[dof, line] : lines)
        {
          wanted.insert(dof);
          for (const auto &term : line.terms)
            wanted.insert(term.first);
        }
      std::vector<double> own;
      for (const auto &[dof, node] : nodes)
        if (wanted.count(dof) > 0)
          for (const Index number : std::initializer_list<Index>{
                 node.patch, node.index[0], node.index[1], node.component, dof})
            own.push_back(number);
      const std::vector<double> all = gathered(own, ranks);
      std::map<Node, std::size_t> dofs;
      for (auto next = all.begin(); next != all.end(); ++next)
        {
          Node node{};
          for (unsigned int *const number :
               {&node.patch, &node.index[0], &node.index[1], &node.component})
            *number = *next++;
          dofs[node] = *next;
          wanted.erase(*next);
        }
      if (!wanted.empty())
        throw InputError(concat("The constraints name the degree of freedom ",
                                *wanted.begin(),
                                ", which the DoFHandler lacks. Make them anew "
                                "after distribute_dofs()."));
      return dofs;
    }

    /** Writes the value at any node in the values at the masters. */
    class Masters
    {
    public:
      /** A master can be several cells away from a node that needs it, so all
       * ranks hold all. */
      Masters(const NodalSpace &space,
              const std::vector<std::pair<Index, Node>> &nodes,
              const Ranks &ranks)
        : space(space)
        , dofs(space.n_slots)
      {
        for (const auto &[dof, node] : nodes)
          if (const auto slot = space.slot(node))
            dofs[*slot] = dof;
        if (ranks.size() > 1)
          dealii::Utilities::MPI::max(dofs, ranks.communicator(), dofs);
      }

      Affine
      value_at(const Node &node) const
      {
        Affine value;
        space.masters(node, value.terms);
        for (auto &term : value.terms)
          term.first = dofs[term.first];
        return value;
      }

    private:
      const NodalSpace &space;
      std::vector<Index> dofs;
    };

    /** Solves the conditions for some of the masters. */
    Elimination
    imposed(const std::vector<Condition> &conditions,
            const std::map<Node, std::size_t> &dofs,
            const NodalSpace &space,
            const Masters &masters)
    {
      std::map<std::size_t, Node> nodes;
      for (const auto &[node, dof] : dofs)
        nodes.emplace(dof, node);
      std::vector<Affine> equations;
      for (const auto &[origin, expression] : conditions)
        {
          Affine &equation =
            equations.emplace_back(Affine{{}, expression.constant});
          for (const auto &[dof, factor] : expression.terms)
            for (const auto &[master, weight] :
                 masters.value_at(nodes.at(dof)).terms)
              equation.terms.emplace_back(master, factor * weight);
        }
      Elimination elimination(equations);
      if (const auto refused = elimination.contradiction)
        {
          const std::size_t dof = conditions[*refused].origin;
          const Node &node = nodes.at(dof);
          throw InputError(concat(
            "No spline meets the constraint on degree of freedom ",
            dof,
            " (component ",
            node.component,
            " at ",
            space.point(node),
            ") together with those near it: splines have fewer unknowns than "
            "nodes. Constrain fewer nodes there, refine, or impose it "
            "weakly."));
        }
      return elimination;
    }

    void
    set_local_lines(const dealii::DoFHandler<2> &dof_handler,
                    const std::vector<bool> &is_relevant,
                    Constraints &constraints)
    {
      dealii::IndexSet relevant(dof_handler.n_dofs());
      for (Index dof = 0; dof < is_relevant.size(); ++dof)
        if (is_relevant[dof])
          relevant.add_index(dof);
#if DEAL_II_VERSION_GTE(9, 6, 0)
      constraints.reinit(dof_handler.locally_owned_dofs(), relevant);
#else
      constraints.reinit(relevant);
#endif
    }

    /** The terms are distinct. */
    void
    add_line(const Index dof, const Affine &value, Constraints &constraints)
    {
      std::vector<std::pair<Index, double>> entries(value.terms.begin(),
                                                    value.terms.end());
#if DEAL_II_VERSION_GTE(9, 6, 0)
      constraints.add_constraint(dof, entries, value.constant);
#else
      constraints.add_line(dof);
      constraints.set_inhomogeneity(dof, value.constant);
      // add_entries() would compare each entry with all before it.
      const_cast<decltype(entries) &>(
        *constraints.get_constraint_entries(dof)) = std::move(entries);
#endif
    }
  } // namespace

  void
  make_spline_constraints(const Map &map,
                          const dealii::DoFHandler<2> &dof_handler,
                          dealii::AffineConstraints<double> &constraints)
  {
    if (dof_handler.get_fe_collection().size() != 1)
      throw InputError("Spline constraints need a DoFHandler with one finite "
                       "element. Call distribute_dofs() with an FE_Q first.");
    const Ranks ranks = ranks_of(dof_handler);
    const MapCells cells(map);
    const ElementNodes element(dof_handler.get_fe());
    const NodalSpace space(
      cells, element.positions, uniform_level(cells, dof_handler, ranks));
    const auto nodes = local_nodes(cells, space, element, dof_handler);
    const Masters masters(space, nodes, ranks);

    GivenConstraints given;
    given.lines =
      all_lines(constraints, dof_handler.locally_owned_dofs(), ranks);
    given.dofs = nodes_in(given.lines, nodes, ranks);
    std::vector<Condition> conditions = take_side_conditions(space, given);
    for (const auto &[dof, line] : given.lines)
      conditions.push_back(condition_of(dof, line));
    const Elimination elimination =
      imposed(conditions, given.dofs, space, masters);

    std::vector<std::pair<Index, Affine>> lines;
    std::vector<bool> is_relevant(dof_handler.n_dofs());
    for (std::size_t k = 0; k < nodes.size(); ++k)
      {
        const auto &[dof, node] = nodes[k];
        is_relevant[dof] = true;
        if ((k > 0 && nodes[k - 1].first == dof) ||
            (space.slot(node) && !elimination.has_solved(dof)))
          continue;
        // A given value is kept to the last bit.
        const auto line = given.lines.find(dof);
        lines.emplace_back(dof,
                           line != given.lines.end() &&
                               line->second.terms.empty() ?
                             line->second :
                             elimination.reduced(masters.value_at(node)));
        for (const auto &term : lines.back().second.terms)
          is_relevant[term.first] = true;
      }

    constraints.clear();
    // A serial program that has set no lines expects none, since clear() would
    // carry them over to its next mesh.
    if (constraints.get_local_lines().size() > 0 ||
        dynamic_cast<const dealii::parallel::TriangulationBase<2> *>(
          &dof_handler.get_triangulation()) != nullptr)
      set_local_lines(dof_handler, is_relevant, constraints);
    for (auto &[dof, value] : lines)
      add_line(dof, std::exchange(value, {}), constraints);
  }
} // namespace harmap
