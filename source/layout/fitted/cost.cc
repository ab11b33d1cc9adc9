#include "layout/fitted/cost.h"

#include "layout/fitted/mesh.h"

#include <algorithm>

namespace harmap::meshing
{
  namespace
  {
    /** The price of a ratio between adjacent sides. It levels off, as a thin
     * strip needs long patches. */
    constexpr double elongation_price = 0.01;

    /** The price of a side that turns by a right angle; it grows with the
     * fourth power. */
    constexpr double turning_price = 0.1;

    /** The price of a waist; it grows with the square of the ratio by which the
     * face narrows. */
    constexpr double waist_price = 0.02;

    /** Angles at a wall count more, as its layers are to be orthogonal. */
    constexpr double wall_weight = 4;

    /** An angle of the outline counts more, as no solver can widen it; one
     * between chords counts little, as it only shapes the reference domain. */
    constexpr double outline_weight = 2, chord_weight = 0.1;

    /** The ratio of sides at which their price turns logarithmic. */
    constexpr double long_ratio = 30;

    /** The share of cot^4 in an angle's price, which lets the worst angles
     * lead. */
    constexpr double quartic_share = 0.15;

    /** Below this sine an angle's price goes on in a straight line of this
     * slope, down which a fold can be undone. */
    constexpr double flat_sine = 0.1, flat_squared_sine = 0.01,
                     fold_slope = 5000;

    /** s |s| for the sine s of the angle from a to b, which needs no root. */
    double
    squared_sine(const Point a, const Point b)
    {
      const double c = cross(a, b);
      return c * std::abs(c) / (dot(a, a) * dot(b, b) + 1e-300);
    }

    /** A face's sides, and the sum of the prices of its angles. */
    class Shape
    {
    public:
      Shape(const Mesh &mesh, const Face &face)
        : mesh(mesh)
        , n(face.size)
      {
        for (unsigned int i = 0; i < n; ++i)
          {
            const Vertex &a = mesh.vertices()[face[i]];
            Side &side = sides[i];
            side.from = &a;
            side.chord = mesh.vertices()[face[i + 1]].point - a.point;
            side.length = norm(side.chord) + 1e-100;
            side.is_boundary = a.next == face[i + 1];
            side.is_wall = side.is_boundary && sample(side).wall_after;
            side.start = side.end = side.chord;
            side.is_curved = false;
            if (side.is_boundary)
              {
                const Arc &arc = mesh.arc(a);
                side.start = side.length * arc.start;
                side.end = side.length * arc.end;
                side.turn = arc.turn;
                side.is_curved = arc.n_probes > 0;
              }
            emphasis = std::max(emphasis, a.emphasis);
          }
      }

      double
      cost()
      {
        const Prices &prices = mesh.prices();
        for (unsigned int i = 0; i < n; ++i)
          add_corner(side(i + n - 1), side(i));
        for (unsigned int i = 0; i < n; ++i)
          if (sides[i].is_boundary)
            add_boundary_side(i);
        return (n == 3 ? prices.triangle : 1) + extra +
               std::min(prices.distortion * emphasis * distortion,
                        0.01 * fold_cost);
      }

    private:
      struct Side
      {
        const Vertex *from;
        /** The chord, and the tangents at the ends with its length. */
        Point chord, start, end;
        double length, turn;
        bool is_boundary, is_curved, is_wall;
      };

      const Side &
      side(const unsigned int i) const
      {
        return sides[i < n ? i : i - n];
      }

      const Sample &
      sample(const Side &side) const
      {
        return mesh.samples()[side.from->sample];
      }

      /** Adds cot^2 + quartic_share cot^4 of an angle. */
      void
      add_angle(const double squared_sine, const double weight = 1)
      {
        const double x = 1 / std::max(squared_sine, flat_squared_sine) - 1;
        distortion += weight * x * (1 + quartic_share * x);
        if (squared_sine < flat_squared_sine)
          distortion +=
            fold_slope *
            (flat_sine -
             std::copysign(std::sqrt(std::abs(squared_sine)), squared_sine));
        if (squared_sine <= 0)
          extra += fold_cost;
      }

      void
      add_corner(const Side &in, const Side &out)
      {
        const double ratio =
          in.length / out.length + out.length / in.length - 2;
        extra += elongation_price *
                 (ratio < long_ratio ?
                    ratio :
                    long_ratio * (1 + std::log(ratio / long_ratio)));
        const double sine = squared_sine(in.end, out.start);
        if (!in.is_boundary || !out.is_boundary)
          add_angle(sine, in.is_wall || out.is_wall ? wall_weight : 1);
        else if (sample(out).turn > pi / 2)
          sharpest = std::min(sharpest, std::max(sine, 1e-12));
        else
          add_angle(sine, outline_weight);

        if (mesh.prices().convex && !mesh.prices().is_draft() &&
            (in.is_boundary || out.is_boundary))
          add_angle(std::min(1., squared_sine(in.chord, out.chord) / sharpest),
                    chord_weight);
        if (in.is_wall && out.is_wall)
          extra += broken_ring_cost;
        if (!in.is_wall && !out.is_wall && out.from->at_boundary() &&
            wants_two_faces(sample(out)))
          extra += wall_contact_cost;
      }

      void
      add_boundary_side(const unsigned int i)
      {
        const Side &own = sides[i];
        const double turn = own.turn * (2 / pi);
        extra += turning_price * turn * turn * turn * turn;
        if (own.is_curved)
          add_angle(std::min(1., least_sine_along(i) / sharpest),
                    own.is_wall ? wall_weight : 1);

        if (mesh.prices().is_draft())
          {
            if (mesh.samples().steps(own.from->sample,
                                     side(i + 1).from->sample) < 2)
              extra += fold_cost;
          }
        else if (own.is_wall && (side(i + 2).is_boundary ||
                                 (side(i + 2).from->at_boundary() &&
                                  !side(i + 1).is_boundary) ||
                                 (side(i + 3).from->at_boundary() &&
                                  !side(i + 3).is_boundary)))
          extra += broken_ring_cost;
      }

      /**
       * The least squared_sine() between a curved side and the lines that join
       * it to the opposite side, at both their ends. The Jacobian of a ruled
       * map is linear along these lines. A draft must stay valid with half
       * their length. Also adds the price of the waist.
       */
      double
      least_sine_along(const unsigned int i)
      {
        const Side &own = sides[i], &after = side(i + 1),
                   &opposite = side(i + 2), &before = side(i + n - 1);
        const Arc &arc = mesh.arc(*own.from);
        const bool is_draft = mesh.prices().is_draft(),
                   both_curved = !is_draft && opposite.is_curved;
        double least = 1, waist = 1;
        for (unsigned int k = 0; k < arc.n_probes; ++k)
          {
            const auto &[u, bulge, tangent] = arc.probes[k];
            Point across = u * after.chord - (1 - u) * before.chord -
                           (is_draft ? 2 : 1) * bulge;
            if (both_curved)
              across += mesh.samples().bulge(
                opposite.from->sample, before.from->sample, 1 - u);
            else if (n == 4)
              least = std::min(least, squared_sine(across, opposite.chord));
            const Point bend = u * (after.start - after.chord) -
                               (1 - u) * (before.end - before.chord);
            least = std::min(least, squared_sine(tangent, across + bend));
            const double width = u * after.length + (1 - u) * before.length;
            waist = std::max(waist,
                             width * width /
                               (dot(across, across) + 1e-6 * width * width));
          }
        if (!is_draft)
          extra += waist_price * (waist - 1);
        return least;
      }

      const Mesh &mesh;
      unsigned int n;
      std::array<Side, 4> sides;
      double emphasis = 1, distortion = 0, extra = 0;
      /** The squared sine of an acute corner of the outline, which excuses the
       * angles near it. */
      double sharpest = 1;
    };
  } // namespace

  bool
  wants_two_faces(const Sample &sample)
  {
    // At a sharper re-entrant corner, two faces would be too obtuse.
    constexpr double sharpest_turn = -0.3 * pi;
    return sample.wall_before && sample.wall_after &&
           sample.turn > sharpest_turn;
  }

  double
  face_cost(const Mesh &mesh, const Face &face)
  {
    return Shape(mesh, face).cost();
  }
} // namespace harmap::meshing
