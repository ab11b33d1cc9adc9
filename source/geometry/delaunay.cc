#include "geometry/delaunay.h"

#include "base/assert.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** With coordinates up to this, the circle test fits into 128 bits. */
    constexpr std::int64_t extent = std::int64_t(1) << 29;
  } // namespace

  Delaunay::Delaunay(const Point centre, const double side)
    : centre(centre)
    , side(side)
    , points{{-extent, -extent}, {extent, -extent}, {0, extent}}
    , all{{{0, 1, 2}, {no_index, no_index, no_index}}}
    , incident(3, 0)
  {}

  Delaunay::GridPoint
  Delaunay::on_grid(const Point point) const
  {
    const Point p = (point - centre) * (extent / (4 * side));
    return {std::llround(p.x), std::llround(p.y)};
  }

  bool
  Delaunay::in_circumcircle(const Triangle &triangle,
                            const GridPoint point) const
  {
    std::array<GridPoint, 3> d;
    for (unsigned int i = 0; i < 3; ++i)
      for (unsigned int k = 0; k < 2; ++k)
        d[i][k] = points[triangle.vertices[i]][k] - point[k];
    __int128 determinant = 0;
    for (unsigned int i = 0; i < 3; ++i)
      {
        const GridPoint &a = d[i], &b = d[(i + 1) % 3], &c = d[(i + 2) % 3];
        determinant += static_cast<__int128>(a[0] * a[0] + a[1] * a[1]) *
                       (b[0] * c[1] - b[1] * c[0]);
      }
    return determinant > 0;
  }

  unsigned int
  Delaunay::locate(const Point point, const unsigned int vertex) const
  {
    const GridPoint p = on_grid(point);
    unsigned int t = incident[vertex];
    for (unsigned int i = 0; i < 3;)
      {
        const GridPoint &a = points[all[t].vertices[i]],
                        &b = points[all[t].vertices[(i + 1) % 3]];
        if ((b[0] - a[0]) * (p[1] - a[1]) < (b[1] - a[1]) * (p[0] - a[0]))
          {
            t = all[t].neighbours[i];
            i = 0;
          }
        else
          ++i;
      }
    return t;
  }

  std::vector<unsigned int>
  Delaunay::cavity(const Point point, const unsigned int triangle)
  {
    if (!(norm(point - centre) < side))
      return {};
    const GridPoint p = on_grid(point);
    marks.resize(all.size(), 0);
    ++n_cavities;
    std::vector<unsigned int> found;
    const auto visit = [&](const unsigned int t) {
      if (t != no_index && marks[t] != n_cavities && in_circumcircle(all[t], p))
        {
          marks[t] = n_cavities;
          found.push_back(t);
        }
    };
    visit(triangle);
    for (std::size_t done = 0; done < found.size();)
      for (const unsigned int t : all[found[done++]].neighbours)
        visit(t);
    return found;
  }

  void
  Delaunay::insert(const Point point, const std::vector<unsigned int> &cavity)
  {
    Assert(!cavity.empty() && marks[cavity[0]] == n_cavities,
           ExcMessage("The cavity must be the one that was found last."));
    const unsigned int vertex = points.size(), first = all.size();
    points.push_back(on_grid(point));
    incident.push_back(first);
    for (const unsigned int t : cavity)
      {
        all[t].is_alive = false;
        const Triangle old = all[t];
        for (unsigned int i = 0; i < 3; ++i)
          {
            const unsigned int outer = old.neighbours[i], fresh = all.size();
            if (outer != no_index && marks[outer] == n_cavities)
              continue;
            if (outer != no_index)
              std::replace(all[outer].neighbours.begin(),
                           all[outer].neighbours.end(),
                           t,
                           fresh);
            incident[old.vertices[i]] = fresh;
            all.push_back({{old.vertices[i], old.vertices[(i + 1) % 3], vertex},
                           {outer, no_index, no_index}});
          }
      }
    for (unsigned int t = first; t < all.size(); ++t)
      {
        const unsigned int next = incident[all[t].vertices[1]];
        all[t].neighbours[1] = next;
        all[next].neighbours[2] = t;
      }
  }

  std::pair<unsigned int, unsigned int>
  Delaunay::left_of(const unsigned int from, const unsigned int to) const
  {
    unsigned int t = incident[from];
    do
      {
        const auto &v = all[t].vertices;
        const unsigned int i = std::find(v.begin(), v.end(), from) - v.begin();
        if (v[(i + 1) % 3] == to)
          return {t, v[(i + 2) % 3]};
        t = all[t].neighbours[i];
    } while (t != incident[from]);
    return {no_index, no_index};
  }
} // namespace harmap
