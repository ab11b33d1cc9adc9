#include "coupling/constraints/side_conditions.h"

#include "spline/knot_insertion.h"

#include <algorithm>
#include <numeric>

namespace harmap
{
  namespace
  {
    /** Of a unit row after a projection: below it, the condition jumps. */
    constexpr double least_length = 1e-8;

    /** The constraints at a node of a side, on components that they couple. */
    struct AtNode
    {
      /** The constrained degrees of freedom that depend on this node alone. */
      std::vector<std::size_t> local;
      /** With those that depend on other nodes, as at a periodic corner. */
      unsigned int n_constrained = 0;
    };

    /** For each set of components that some constraint couples at a node, the
     * constraints at all nodes. */
    std::map<unsigned int, std::vector<AtNode>>
    grouped(const NodalSpace::Side &side, const GivenConstraints &given)
    {
      struct Line
      {
        std::size_t node, dof;
        unsigned int component;
        bool is_local;
      };

      std::vector<Line> lines;
      std::vector<unsigned int> group(side.nodes.size());
      for (unsigned int c = 0; c < group.size(); ++c)
        group[c] = c;
      for (std::size_t i = 0; i < side.nodes[0].size(); ++i)
        {
          std::map<std::size_t, unsigned int> components;
          for (unsigned int c = 0; c < group.size(); ++c)
            if (const auto dof = given.dofs.find(side.nodes[c][i]);
                dof != given.dofs.end())
              components[dof->second] = c;
          for (const auto &[dof, c] : components)
            if (const auto line = given.lines.find(dof);
                line != given.lines.end())
              {
                lines.push_back({i, dof, c, true});
                for (const auto &term : line->second.terms)
                  if (components.count(term.first) == 0)
                    lines.back().is_local = false;
                  else
                    {
                      const unsigned int from = group[components[term.first]],
                                         to = group[c];
                      std::replace(group.begin(), group.end(), from, to);
                    }
              }
        }
      std::map<unsigned int, std::vector<AtNode>> groups;
      for (const Line &line : lines)
        {
          std::vector<AtNode> &nodes = groups[group[line.component]];
          nodes.resize(side.nodes[0].size());
          ++nodes[line.node].n_constrained;
          if (line.is_local)
            nodes[line.node].local.push_back(line.dof);
        }
      return groups;
    }

    /** Conditions at one node: a factor for each component, then a constant. */
    using Rows = std::vector<std::vector<double>>;

    double
    product(const std::vector<double> &a, const std::vector<double> &b)
    {
      return std::inner_product(a.begin(), a.end() - 1, b.begin(), 0.);
    }

    void
    add(std::vector<double> &a,
        const double factor,
        const std::vector<double> &b)
    {
      for (std::size_t c = 0; c < a.size(); ++c)
        a[c] += factor * b[c];
    }

    /** Gram and Schmidt's method. False if a row hardly differs from the
     * others.
     */
    bool
    orthonormalise(Rows &rows)
    {
      for (std::size_t a = 0; a < rows.size(); ++a)
        {
          for (std::size_t b = 0; b < a; ++b)
            add(rows[a], -product(rows[a], rows[b]), rows[b]);
          const double length = std::sqrt(product(rows[a], rows[a]));
          if (!(length > least_length))
            return false;
          for (double &entry : rows[a])
            entry /= length;
        }
      return true;
    }

    /**
     * deal.II solves a condition for whichever component suits the node. This
     * writes it with unit rows that are nearest to those of the node before, so
     * that it varies smoothly along a side, as u . n does.
     */
    Rows
    following(const Rows &before, Rows rows)
    {
      orthonormalise(rows);
      Rows turned(before.size(), std::vector<double>(rows[0].size()));
      for (std::size_t a = 0; a < before.size(); ++a)
        for (const std::vector<double> &row : rows)
          add(turned[a], product(before[a], row), row);
      return !turned.empty() && orthonormalise(turned) ? turned : rows;
    }

    /** For each B-spline of the first or the last span, the multiple of the
     * outermost one that cancels its highest power there. */
    std::map<std::size_t, double>
    lowering(const KnotVector &basis, const bool at_end)
    {
      const std::size_t p = basis.degree,
                        span = at_end ? basis.n_functions() - 1 : p;
      const std::vector<double> bezier = bezier_extraction(basis, span);
      std::vector<double> highest(p + 1);
      double binomial = 1;
      for (std::size_t i = 0; i <= p; binomial *= -double(p - i) / (i + 1), ++i)
        for (std::size_t j = 0; j <= p; ++j)
          highest[j] += binomial * bezier[i * (p + 1) + j];
      std::map<std::size_t, double> factors;
      for (std::size_t j = 0; j <= p; ++j)
        factors[span - p + j] = -highest[j] / highest[at_end ? p : 0];
      return factors;
    }

    /** The conditions on one side, for one group of components. */
    class Moments
    {
    public:
      Moments(const NodalSpace &space,
              const NodalSpace::Side &side,
              const std::vector<AtNode> &nodes,
              const GivenConstraints &given)
        : space(space)
        , side(side)
        , nodes(nodes)
        , given(given)
        , basis(*side.basis)
        , p(basis.basis.degree)
        , knot_of(spans(basis.basis))
        , counts(knot_of.size())
      {
        for (std::size_t e = 0; e < counts.size(); ++e)
          {
            counts[e] = std::min(nodes[e * p].n_constrained,
                                 nodes[e * p + p].n_constrained);
            for (std::size_t i = e * p + 1; i < e * p + p; ++i)
              counts[e] = std::min(counts[e], nodes[i].local.size());
          }
        for (std::size_t first = 0, end = 1; first < counts.size();
             first = end++)
          {
            while (end < counts.size() && counts[end] == counts[first] &&
                   n_shared(end) > 1)
              ++end;
            if (counts[first] > 0)
              add_stretch(first, end);
          }
      }

      std::vector<Condition> conditions;
      /** The constrained degrees of freedom whose lines these stand for. */
      std::vector<std::size_t> replaced;

    private:
      /** The B-splines that a face shares with the one before it. */
      std::size_t
      n_shared(const std::size_t face) const
      {
        return p + 1 - (knot_of[face] - knot_of[face - 1]);
      }

      std::optional<std::size_t>
      dof(const std::size_t component, const std::size_t node) const
      {
        const auto found = given.dofs.find(side.nodes[component][node]);
        return found == given.dofs.end() ? std::nullopt :
                                           std::optional(found->second);
      }

      Rows
      rows_at(const std::size_t node) const
      {
        Rows rows;
        for (const std::size_t constrained : nodes[node].local)
          {
            const Affine line =
              condition_of(constrained, given.lines.at(constrained)).expression;
            std::vector<double> &row = rows.emplace_back(side.nodes.size());
            for (std::size_t c = 0; c < row.size(); ++c)
              for (const auto &[unknown, factor] : line.terms)
                row[c] += unknown == dof(c, node) ? factor : 0;
            row.push_back(line.constant);
          }
        return rows;
      }

      /**
       * The weights of the means at a node, by B-spline of the stretch. The
       * ends are met exactly, so the outermost B-splines have no mean. The
       * others take their place, as in the mortar method, so that together they
       * still hold all polynomials of one degree less.
       */
      static std::map<std::size_t, double>
      weights_at(const KnotVector &stretch,
                 const std::array<std::map<std::size_t, double>, 2> &lowerings,
                 const double t)
      {
        const BasisValues values =
          basis_values(stretch, find_span(stretch, t), t, 0);
        std::map<std::size_t, double> weights;
        for (std::size_t j = 0; j <= stretch.degree; ++j)
          weights[values.first + j] = values.derivatives[0][j];
        const std::array<double, 2> outermost{
          weights[0], weights[stretch.n_functions() - 1]};
        for (const unsigned int k : {0, 1})
          if (outermost[k] != 0)
            for (const auto &[j, factor] : lowerings[k])
              weights[j] += factor * outermost[k];
        return weights;
      }

      /** On the faces from first to before end, which have equally many
       * conditions. */
      void
      add_stretch(const std::size_t first, const std::size_t end)
      {
        KnotVector stretch{
          basis.basis.degree,
          {basis.basis.knots.begin() + knot_of[first] - p,
           basis.basis.knots.begin() + knot_of[end - 1] + p + 2}};
        for (double &t : stretch.knots)
          t = std::clamp(t, basis.lines[first], basis.lines[end]);
        // A neighbour with more conditions settles the B-splines that it
        // shares.
        const std::size_t count = counts[first];
        const std::array<std::size_t, 2> settled{
          first > 0 && counts[first - 1] > count ? n_shared(first) : 1,
          end < counts.size() && counts[end] > count ? n_shared(end) : 1};
        std::array<std::map<std::size_t, double>, 2> lowerings;
        for (const unsigned int k : {0, 1})
          if (settled[k] == 1 && end - first > 1)
            lowerings[k] = lowering(stretch, k == 1);

        std::map<std::array<std::size_t, 2>, Condition> means;
        Rows rows;
        for (std::size_t i = first * p + 1; i < end * p; ++i)
          {
            // A node with more conditions than its faces keeps its lines.
            if (nodes[i].local.size() != count)
              continue;
            replaced.insert(
              replaced.end(), nodes[i].local.begin(), nodes[i].local.end());
            rows = following(rows, rows_at(i));
            const double length = space.length_at(side, i);
            for (const auto &[j, weight] :
                 weights_at(stretch, lowerings, basis.position(i)))
              if (j >= settled[0] && j + settled[1] < stretch.n_functions())
                for (std::size_t a = 0; a < count; ++a)
                  add_row(i, rows[a], length * weight, means[{j, a}]);
          }
        for (auto &[index, mean] : means)
          conditions.push_back(std::move(mean));
      }

      void
      add_row(const std::size_t node,
              const std::vector<double> &row,
              const double weight,
              Condition &sum) const
      {
        sum.origin = nodes[node].local[0];
        sum.expression.constant += weight * row.back();
        for (std::size_t c = 0; c + 1 < row.size(); ++c)
          if (const auto unknown = dof(c, node);
              unknown && weight * row[c] != 0)
            sum.expression.terms.emplace_back(*unknown, weight * row[c]);
      }

      const NodalSpace &space;
      const NodalSpace::Side &side;
      const std::vector<AtNode> &nodes;
      const GivenConstraints &given;
      const NodalBasis &basis;
      const std::size_t p;
      /** For each face, the index of its span among the knots. */
      const std::vector<unsigned int> knot_of;
      /** For each face, the number of conditions that cover it. */
      std::vector<std::size_t> counts;
    };
  } // namespace

  Condition
  condition_of(const std::size_t dof, const Affine &line)
  {
    Condition condition{dof, {{{dof, 1}}, -line.constant}};
    for (const auto &[other, factor] : line.terms)
      condition.expression.terms.emplace_back(other, -factor);
    return condition;
  }

  std::vector<Condition>
  take_side_conditions(const NodalSpace &space, GivenConstraints &given)
  {
    std::vector<Condition> conditions;
    std::vector<std::size_t> replaced;
    for (const NodalSpace::Side &side : space.sides())
      for (const auto &[group, nodes] : grouped(side, given))
        {
          const Moments moments(space, side, nodes, given);
          conditions.insert(conditions.end(),
                            moments.conditions.begin(),
                            moments.conditions.end());
          replaced.insert(
            replaced.end(), moments.replaced.begin(), moments.replaced.end());
        }
    for (const std::size_t dof : replaced)
      given.lines.erase(dof);
    return conditions;
  }
} // namespace harmap
