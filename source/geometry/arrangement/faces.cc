#include "geometry/arrangement/faces.h"

#include "base/assert.h"
#include "base/numbers.h"
#include "spline/knot_insertion.h"

#include <boost/pending/disjoint_sets.hpp>

namespace harmap
{
  namespace
  {
    /** Curves that leave a vertex within this angle may be tangent, and are
     * told apart further out. */
    constexpr double near_angle = 0.1;

    /** How far a point is put into a face, in weld distances: beyond the two by
     * which a dropped duplicate may differ. */
    constexpr double inset = 2.5;

    /** The start of a curve, for as long as it moves away from there. */
    Curve
    outward_part(const Curve &curve, const double weld)
    {
      std::vector<Arc> arcs;
      append_arcs(curve, 0, arcs);
      // An arc's tangents stay within 30 degrees of its chord.
      const auto turns_back = [&](const Arc &arc) {
        const Point way = arc.bezier.points.front() - curve.points.front();
        return norm(way) > weld &&
               dot(unit(way), unit(chord(arc.bezier))) < 0.5;
      };
      return segment(
        curve,
        curve.basis.front(),
        std::find_if(arcs.begin() + 1, arcs.end(), turns_back)[-1].end);
    }

    /** Sorts the ends at a vertex counter-clockwise. Curves that do not cross
     * leave every small circle around the vertex in that order, while their
     * tangents may be equal. */
    void
    sort_around(std::vector<unsigned int> &star, const Network &network)
    {
      struct Ray
      {
        unsigned int end;
        Curve arc;
        double angle;
      };

      std::vector<Ray> rays;
      double radius = HUGE_VAL;
      for (const unsigned int end : star)
        {
          rays.push_back(
            {end, outward_part(network.leaving(end), network.weld), 0});
          // Halfway, as two curves may meet again at their other ends.
          radius = std::min(radius, norm(chord(rays.back().arc)) / 2);
        }
      for (Ray &ray : rays)
        ray.angle = angle_between({1, 0}, secant(ray.arc, radius));
      std::sort(rays.begin(), rays.end(), [](const Ray &a, const Ray &b) {
        return a.angle < b.angle;
      });

      const auto are_swapped = [](const Ray &a, const Ray &b) {
        if (std::abs(std::remainder(b.angle - a.angle, 2 * pi)) > near_angle)
          return false;
        const double reach =
          std::min(norm(chord(a.arc)), norm(chord(b.arc))) / 2;
        return cross(secant(a.arc, reach), secant(b.arc, reach)) < 0;
      };
      bool changed = true;
      for (std::size_t pass = 0; changed && pass < rays.size(); ++pass)
        {
          changed = false;
          for (std::size_t k = 0; k < rays.size(); ++k)
            if (Ray &a = rays[k], &b = rays[(k + 1) % rays.size()];
                are_swapped(a, b))
              {
                std::swap(a, b);
                changed = true;
              }
        }
      for (std::size_t k = 0; k < rays.size(); ++k)
        star[k] = rays[k].end;
    }
  } // namespace

  Faces::Faces(const Network &network)
    : network(network)
    , set(network.curves())
    , faces(1)
    , loop_of_tail(2 * network.curves().size(), no_index)
  {
    // A walk with its face on the left goes on with the next end clockwise.
    std::vector<unsigned int> next_tail(loop_of_tail.size());
    boost::disjoint_sets_with_storage<> parts(network.curves().size());
    for (std::vector<unsigned int> &star : network.stars())
      {
        if (star.size() > 2)
          sort_around(star, network);
        for (std::size_t k = 0; k < star.size(); ++k)
          {
            next_tail[star[(k + 1) % star.size()]] = star[k];
            parts.union_set(star[0] / 2, star[k] / 2);
          }
      }

    std::vector<Walk> loops;
    std::map<unsigned int, unsigned int> rims;
    for (unsigned int first = 0; first < loop_of_tail.size(); ++first)
      if (loop_of_tail[first] == no_index)
        {
          Walk loop;
          double area = 0;
          for (unsigned int e = first; loop_of_tail[e] == no_index;
               e = next_tail[e ^ 1])
            {
              loop_of_tail[e] = loops.size();
              loop.push_back({e / 2, e % 2 == 1});
              area +=
                (e % 2 == 1 ? -1 : 1) *
                swept_area(network.curves()[e / 2].curve, network.point(first));
            }
          Assert(next_tail[loop.back().head()] == first,
                 ExcMessage("The walk around a face must close."));
          loop_areas.push_back(area);
          part_of_loop.push_back(parts.find_set(first / 2));
          // The loop of least area runs around its connected part, clockwise.
          unsigned int &rim =
            rims.emplace(part_of_loop.back(), loops.size()).first->second;
          if (area < loop_areas[rim])
            rim = loops.size();
          loops.push_back(std::move(loop));
        }

    face_of_loop.assign(loops.size(), no_index);
    for (unsigned int l = 0; l < loops.size(); ++l)
      if (rims[part_of_loop[l]] != l)
        {
          face_of_loop[l] = faces.size();
          faces.push_back({{loops[l]}, loop_areas[l]});
        }
    for (const auto &[part, rim] : rims)
      {
        const unsigned int around =
          loop_around(network.point(loops[rim][0].tail()), part);
        Face &face = faces[face_of_loop[rim] =
                             around == no_index ? 0 : face_of_loop[around]];
        face.loops.push_back(loops[rim]);
        face.area += loop_areas[rim];
      }
  }

  unsigned int
  Faces::loop_around(const Point point, const unsigned int left_out) const
  {
    std::map<unsigned int, int> windings;
    for (const auto &[arc, sign] : set.ray_crossings(point))
      {
        windings[loop_of_tail[2 * arc->curve]] += sign;
        windings[loop_of_tail[2 * arc->curve + 1]] -= sign;
      }
    unsigned int smallest = no_index;
    for (const auto &[loop, winding] : windings)
      if (winding > 0 && part_of_loop[loop] != left_out &&
          face_of_loop[loop] != no_index &&
          (smallest == no_index || loop_areas[loop] < loop_areas[smallest]))
        smallest = loop;
    return smallest;
  }

  unsigned int
  Faces::at(const Point point) const
  {
    const unsigned int loop = loop_around(point, no_index);
    return loop == no_index ? 0 : face_of_loop[loop];
  }

  Point
  Faces::inside(const unsigned int face) const
  {
    Assert(face > 0, ExcMessage("The face must be bounded."));
    const auto size = [&](const Step step) {
      return box_around(network.curves()[step.curve].curve.points).size();
    };
    const Walk &loop = faces[face].loops[0];
    const Curve longest =
      network.leaving(std::max_element(loop.begin(),
                                       loop.end(),
                                       [&](const Step a, const Step b) {
                                         return size(a) < size(b);
                                       })
                        ->tail());
    Point point;
    // Another curve may touch this one at a symmetric place.
    for (const double share : {0.21, 0.83, 0.47})
      {
        const CurvePoint foot = evaluate(longest,
                                         (1 - share) * longest.basis.front() +
                                           share * longest.basis.back());
        point = foot.value +
                inset * network.weld * harmap::left_of(unit(foot.tangent));
        if (at(point) == face)
          break;
      }
    return point;
  }
} // namespace harmap
