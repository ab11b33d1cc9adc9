#include "space/cells/cells.h"
#include "space/cells/push_forward.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** The points of a rule along one direction of a span. Across a face there
     * is one point, of weight one. */
    QuadratureRule
    line_rule(QuadratureRule rule,
              const KnotSpan &span,
              const unsigned int direction,
              const unsigned int side)
    {
      const double lower = span.lower[direction], upper = span.upper[direction];
      if (side / 2 == direction)
        return {{side % 2 == 0 ? lower : upper}, {1}};
      for (std::size_t q = 0; q < rule.points.size(); ++q)
        {
          rule.points[q] = lower + rule.points[q] * (upper - lower);
          rule.weights[q] *= upper - lower;
        }
      return rule;
    }

    /** The quadrature points on a cell, or on one side of a face. */
    class TensorRule
    {
    public:
      /** With @p backwards, the points of a face come in falling order. */
      TensorRule(const QuadratureRule &rule,
                 const KnotSpan &span,
                 const unsigned int side,
                 const bool backwards)
        : span(span)
        , side(side)
        , lines{line_rule(rule, span, 0, side), line_rule(rule, span, 1, side)}
      {
        const unsigned int row = lines[0].points.size(),
                           n = row * lines[1].points.size();
        packs.resize((n + Pack::width - 1) / Pack::width);
        for (unsigned int slot = 0; slot < packs.size() * Pack::width; ++slot)
          {
            const unsigned int k = std::min(slot, n - 1),
                               q = backwards ? n - 1 - k : k;
            packs[slot / Pack::width][slot % Pack::width] = {{q % row, q / row},
                                                             slot < n};
          }
      }

      /** The points and weights, without shapes. */
      PatchValues
      values() const
      {
        PatchValues result{span, side, {}, {}, {}};
        for (const auto &pack : packs)
          {
            const auto coordinate = [&](const unsigned int d) {
              return by_lane([&](const unsigned int lane) {
                return lines[d].points[pack[lane].index[d]];
              });
            };
            result.points.push_back({coordinate(0), coordinate(1)});
            result.weights.push_back(by_lane([&](const unsigned int lane) {
              const auto &[index, counts] = pack[lane];
              return counts ?
                       lines[0].weights[index[0]] * lines[1].weights[index[1]] :
                       0.;
            }));
          }
        return result;
      }

      Shapes
      shapes(const Space &space, const unsigned int n_derivatives) const
      {
        constexpr unsigned int by_u[] = {0, 1, 0, 2, 1, 0},
                               by_v[] = {0, 0, 1, 0, 1, 2};
        const ActiveSplines active(space, span, side);
        const std::vector<Pack> u = factors(space, active, 0),
                                v = factors(space, active, 1);
        const unsigned int n = packs.size();
        Shapes result{active.dofs, n_derivatives, n, {}};
        result.table.resize(result.index(result.dofs.size(), 0));
        Pack *entry = result.table.data();
        vectorised([&] {
          for (unsigned int j = 0; j < active.count[1]; ++j)
            for (unsigned int i = 0; i < active.count[0]; ++i)
              for (unsigned int k = 0; k < n_derivatives; ++k)
                for (unsigned int pack = 0; pack < n; ++pack)
                  *entry++ = u[(3 * i + by_u[k]) * n + pack] *
                             v[(3 * j + by_v[k]) * n + pack];
        });
        return result;
      }

    private:
      /** For each active B-spline along a direction, its value and two
       * derivatives at every pack. */
      std::vector<Pack>
      factors(const Space &space,
              const ActiveSplines &active,
              const unsigned int d) const
      {
        std::vector<BasisValues> along;
        along.reserve(lines[d].points.size());
        for (const double t : lines[d].points)
          along.push_back(
            basis_values(space.bases(span.patch)[d], active.knot[d], t, 2));
        std::vector<Pack> result;
        result.reserve(3 * packs.size() * active.count[d]);
        for (unsigned int i = 0; i < active.count[d]; ++i)
          for (unsigned int k = 0; k < 3; ++k)
            for (const auto &pack : packs)
              result.push_back(by_lane([&](const unsigned int lane) {
                return along[pack[lane].index[d]]
                  .derivatives[k][active.skipped[d] + i];
              }));
        return result;
      }

      struct Lane
      {
        std::array<unsigned int, 2> index;
        /** False where the last point only fills a pack. */
        bool counts;
      };

      const KnotSpan span;
      const unsigned int side;
      const std::array<QuadratureRule, 2> lines;
      std::vector<std::array<Lane, Pack::width>> packs;
    };

    class TabulatedCells : public Cells
    {
    public:
      explicit TabulatedCells(const Mesh &mesh)
        : mesh(mesh)
      {
        for (unsigned int patch = 0; patch < mesh.space.n_patches(); ++patch)
          lines.push_back({breaks(mesh.space.bases(patch)[0]),
                           breaks(mesh.space.bases(patch)[1])});
      }

      void
      loop(const std::array<bool, 3> &wanted,
           const Mesh::Worker &worker,
           const Mesh::Copier &copier) override
      {
        for (const Element::Kind kind :
             {Element::cell, Element::interface, Element::boundary})
          if (wanted[kind])
            for (const Element &element : elements_of(kind))
              {
                result.sizes.clear();
                result.indices.clear();
                result.values.clear();
                worker(element, work, result);
                copier(result);
              }
      }

    private:
      using Place = KnotMesh::Place;

      unsigned int
      n_spans(const unsigned int patch, const unsigned int direction) const
      {
        return lines[patch][direction].size() - 1;
      }

      KnotSpan
      span_at(const Place &place) const
      {
        const auto &[u, v] = lines[place.patch];
        const auto [i, j] = place.index;
        return {place.patch, {}, {u[i], v[j]}, {u[i + 1], v[j + 1]}};
      }

      Element
      element(const Place &place,
              const unsigned int side,
              const bool backwards = false) const
      {
        const Mesh::Content &content = mesh.content;
        const TensorRule rule(content.rule, span_at(place), side, backwards);
        const bool is_cell = side == no_index;
        const unsigned int n_derivatives = is_cell && content.hessians ? 6 : 3;
        PatchValues values = rule.values();
        values.shapes.push_back(rule.shapes(mesh.space, n_derivatives));
        if (is_cell && content.subspace)
          values.shapes.push_back(
            rule.shapes(*content.subspace, n_derivatives));
        return push_forward(std::move(values), content);
      }

      /** The face on one side of a cell, if it is of this kind. Of the two
       * cells at an interface, one has it. */
      std::optional<Element>
      face(const Element::Kind kind,
           const Place &place,
           const unsigned int side) const
      {
        const unsigned int d = side / 2, k = place.index[1 - d];
        const Topology::Side &beyond =
          mesh.space.topology().side(place.patch, side);
        const bool is_outermost =
          place.index[d] == side % 2 * (n_spans(place.patch, d) - 1);
        if (kind == Element::boundary)
          return is_outermost && beyond.at_boundary() ?
                   std::optional(element(place, side)) :
                   std::nullopt;

        Place other = place;
        if (!is_outermost)
          {
            if (side % 2 == 0 ||
                !is_only_continuous(mesh.space, span_at(place), side))
              return std::nullopt;
            ++other.index[d];
            return joined(element(place, side), element(other, side - 1));
          }
        if (beyond.neighbour > place.patch)
          return std::nullopt;
        const unsigned int back = beyond.neighbour_side, across = back / 2;
        other.patch = beyond.neighbour;
        other.index[across] = back % 2 * (n_spans(other.patch, across) - 1);
        other.index[1 - across] =
          beyond.reversed ? n_spans(other.patch, 1 - across) - 1 - k : k;
        return joined(element(place, side),
                      element(other, back, beyond.reversed));
      }

      const std::vector<Element> &
      elements_of(const Element::Kind kind)
      {
        std::optional<std::vector<Element>> &list = elements[kind];
        if (list)
          return *list;
        list.emplace();
        for (unsigned int patch = 0; patch < lines.size(); ++patch)
          for (unsigned int j = 0; j < n_spans(patch, 1); ++j)
            for (unsigned int i = 0; i < n_spans(patch, 0); ++i)
              if (kind == Element::cell)
                list->push_back(element({patch, {i, j}}, no_index));
              else
                for (unsigned int side = 0; side < 4; ++side)
                  if (auto made = face(kind, {patch, {i, j}}, side))
                    list->push_back(std::move(*made));
        return *list;
      }

      const Mesh &mesh;
      /** The knot lines of each patch, along u and v. */
      std::vector<std::array<std::vector<double>, 2>> lines;
      /** Each kind is made when it is first wanted. */
      std::array<std::optional<std::vector<Element>>, 3> elements;
      std::vector<Pack> work;
      Mesh::Contributions result;
    };
  } // namespace

  std::unique_ptr<Cells>
  tabulated_cells(const Mesh &mesh)
  {
    return std::make_unique<TabulatedCells>(mesh);
  }
} // namespace harmap
