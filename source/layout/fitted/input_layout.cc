#include "base/numbers.h"
#include "base/text.h"
#include "layout/boundary_path.h"
#include "layout/boundary_vertices.h"
#include "layout/fitted/fitted.h"
#include "spline/patch.h"

#include <harmap/exceptions.h>

#include <algorithm>
#include <map>
#include <set>

namespace harmap
{
  namespace
  {
    using Edge = std::pair<unsigned int, unsigned int>;

    /** The same patch with u and v exchanged. */
    Patch
    transposed(const Patch &patch)
    {
      Patch result{{patch.bases[1], patch.bases[0]}, {}};
      const unsigned int n = patch.bases[0].n_functions();
      for (unsigned int i = 0; i < n; ++i)
        for (std::size_t k = i; k < patch.points.size(); k += n)
          result.points.push_back(patch.points[k]);
      return result;
    }

    Patch
    on_unit_square(Patch patch)
    {
      for (KnotVector &basis : patch.bases)
        {
          const double front = basis.front(), width = basis.back() - front;
          for (double &knot : basis.knots)
            knot = (knot - front) / width;
        }
      return patch;
    }

    [[noreturn]] void
    refuse(const std::string &cause)
    {
      throw InputError(
        concat("Layout/Type = input: ",
               cause,
               ". Set Layout/Type = auto to have a layout made."));
    }

    /**
     * Turns the patches so that the region is on the left of their boundary
     * edges. The sign of det J cannot decide this, as a patch may be tangled.
     */
    void
    orient(Layout &layout)
    {
      std::multimap<Edge, unsigned int> patches_at;
      for (unsigned int p = 0; p < layout.quadrilaterals.size(); ++p)
        for (unsigned int i = 0; i < 4; ++i)
          patches_at.emplace(std::minmax(layout.quadrilaterals[p][i],
                                         layout.quadrilaterals[p][(i + 1) % 4]),
                             p);

      // The edges that still lack the patch on their left.
      std::set<Edge> open;
      for (const Layout::BoundaryEdge &edge : layout.boundary)
        if (patches_at.count(std::minmax(edge.from, edge.to)) != 1 ||
            !open.emplace(edge.from, edge.to).second)
          refuse("a boundary curve is not the only patch side between its "
                 "ends; split the patches there");
      std::vector<bool> is_done(layout.quadrilaterals.size());
      while (!open.empty())
        {
          const auto [a, b] = *open.begin();
          const auto [first, last] = patches_at.equal_range(std::minmax(a, b));
          const auto found = std::find_if(first, last, [&](const auto &entry) {
            return !is_done[entry.second];
          });
          if (found == last || std::distance(first, last) > 2)
            refuse(concat("patch ",
                          first->second,
                          " does not meet its neighbours side to side"));
          const unsigned int p = found->second;
          is_done[p] = true;
          std::array<unsigned int, 4> &corners = layout.quadrilaterals[p];
          if (corners[(std::find(corners.begin(), corners.end(), a) -
                       corners.begin() + 1) %
                      4] != b)
            {
              std::swap(corners[1], corners[3]);
              layout.guess[p] = transposed(layout.guess[p]);
            }
          for (unsigned int i = 0; i < 4; ++i)
            if (open.erase({corners[i], corners[(i + 1) % 4]}) == 0)
              open.emplace(corners[(i + 1) % 4], corners[i]);
        }
      if (const auto left = std::find(is_done.begin(), is_done.end(), false);
          left != is_done.end())
        refuse(concat("patch ",
                      left - is_done.begin(),
                      " is not connected to the boundary"));
    }
  } // namespace

  Layout
  input_layout(const Outline &outline)
  {
    if (outline.patches().empty())
      refuse("the geometry consists of curves, not of patches");
    Layout layout;
    layout.type = Layout::Type::input;
    layout.domain = Layout::Domain::region;
    const auto vertex_at = [&](const Point point) -> unsigned int {
      for (unsigned int v = 0; v < layout.vertices.size(); ++v)
        if (norm(layout.vertices[v] - point) <=
            outline.tolerance() * outline.size())
          return v;
      layout.vertices.push_back(point);
      return layout.vertices.size() - 1;
    };

    for (const Patch &given : outline.patches())
      {
        const Patch &patch = layout.guess.emplace_back(on_unit_square(given));
        std::array<unsigned int, 4> &corners =
          layout.quadrilaterals.emplace_back();
        const std::array<Point, 4> square{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
        for (unsigned int i = 0; i < 4; ++i)
          corners[i] = vertex_at(evaluate(patch, square[i], 0).value);
        if (std::set<unsigned int>(corners.begin(), corners.end()).size() < 4)
          refuse(concat(
            "two corners of patch ", layout.guess.size() - 1, " coincide"));
      }
    for (const Outline::Loop &loop : outline.loops())
      for (const Outline::Link link : loop.links)
        {
          const Curve &curve = outline.curves()[link.curve].curve;
          Piece piece{link.curve, curve.basis.front(), curve.basis.back()};
          if (link.reversed)
            std::swap(piece.begin, piece.end);
          layout.boundary.push_back(
            {vertex_at(evaluate(curve, piece.begin).value),
             vertex_at(evaluate(curve, piece.end).value),
             make_path(outline, {piece})});
        }
    orient(layout);
    return with_convex_corners(outline, std::move(layout)).value();
  }
} // namespace harmap
