#include "io/import/cad/prism.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    /** How far a face may be off its place, as a share of the section's size;
     * and the sine that counts as no slope. Files with six digits stay below
     * it. */
    constexpr double slack = 1e-5;

    /** The same as a share of the length, which bounds it for a foil. */
    constexpr double slack_of_length = 0.01;

    /** The sine within which an end faces the axis; its extent decides the
     * rest. */
    constexpr double parallel_sine = 1e-3;

    /** Between the areas and centres of two ends. Their edges may be fitted
     * each on its own. */
    constexpr double match_share = 1e-3;

    bool
    faces_along(const Facet &facet, const Vector3 &axis)
    {
      return facet.is_planar &&
             norm(cross(facet.normal, axis)) <= parallel_sine;
    }

    /** The faces in one plane across the axis. */
    struct End
    {
      void
      add(const Facet *facet)
      {
        faces.push_back(facet);
        area += facet->area;
        moment = moment + facet->area * facet->centre;
      }

      /** Whether a shift along the axis takes its area and centre to another's.
       */
      bool
      matches(const End &other, const Vector3 &axis) const
      {
        return area > 0 && std::abs(area - other.area) <= match_share * area &&
               norm(cross(1 / area * moment - 1 / other.area * other.moment,
                          axis)) <= match_share * std::sqrt(area);
      }

      std::vector<const Facet *> faces;
      double area = 0;
      Vector3 moment;
    };

    struct Prism
    {
      double low = HUGE_VAL, high = -HUGE_VAL;
      End bottom, top;
    };

    std::optional<Prism>
    prism_along(const Body &body, const Vector3 &axis)
    {
      Prism prism;
      double size = 0;
      for (const Facet *facet : body)
        if (faces_along(*facet, axis))
          {
            prism.low = std::min(prism.low, dot(facet->centre, axis));
            prism.high = std::max(prism.high, dot(facet->centre, axis));
            for (const Vector3 &point : facet->points)
              size =
                std::max(size, 2 * norm(cross(point - facet->centre, axis)));
          }
      const double allowed =
        std::min(slack * size, slack_of_length * (prism.high - prism.low));
      if (!(allowed > 0))
        return std::nullopt;

      for (const Facet *facet : body)
        {
          const auto [low, high] = facet->extent(axis);
          if (faces_along(*facet, axis))
            {
              if (high > prism.low + allowed && low < prism.high - allowed)
                return std::nullopt;
              (high <= prism.low + allowed ? prism.bottom : prism.top)
                .add(facet);
              continue;
            }
          // A surface may reach past its face, so its slope counts only over
          // the prism's length.
          const double height = std::min(high - low, prism.high - prism.low);
          for (const Vector3 &normal : facet->normals)
            if (const double sine = std::abs(dot(normal, axis));
                sine > slack && sine * height > allowed)
              return std::nullopt;
        }
      return prism.bottom.matches(prism.top, axis) ? std::optional(prism) :
                                                     std::nullopt;
    }

    /** Whether one lies within another, as a void does once it is sewn from
     * loose faces. */
    bool
    is_enclosed(const Prism &inner, const Prism &outer)
    {
      const double margin = slack * (outer.high - outer.low);
      if (!(outer.low + margin < inner.low && inner.high < outer.high - margin))
        return false;
      // A few may be on the edges between the outer faces.
      const std::vector<Vector3> &points = inner.bottom.faces[0]->points;
      const std::size_t n_covered =
        std::count_if(points.begin(), points.end(), [&](const Vector3 &point) {
          return std::any_of(
            outer.bottom.faces.begin(),
            outer.bottom.faces.end(),
            [&](const Facet *end) { return end->covers(point); });
        });
      return 2 * n_covered > points.size();
    }

    std::optional<Prisms>
    prisms_along(const std::vector<Body> &bodies, const Vector3 &axis)
    {
      std::vector<Prism> prisms;
      for (const Body &body : bodies)
        if (const std::optional<Prism> prism = prism_along(body, axis))
          prisms.push_back(*prism);
        else
          return std::nullopt;

      Prisms result{axis, {}, {HUGE_VAL, 0}};
      Prism shared = prisms[0], whole = prisms[0];
      bool are_equal = true;
      for (const Prism &prism : prisms)
        {
          if (std::any_of(
                prisms.begin(), prisms.end(), [&](const Prism &outer) {
                  return is_enclosed(prism, outer);
                }))
            return std::nullopt;

          result.ends.insert(result.ends.end(),
                             prism.bottom.faces.begin(),
                             prism.bottom.faces.end());
          result.lengths = {
            std::min(result.lengths[0], prism.high - prism.low),
            std::max(result.lengths[1], prism.high - prism.low)};
          shared.low = std::max(shared.low, prism.low);
          shared.high = std::min(shared.high, prism.high);
          whole.low = std::min(whole.low, prism.low);
          whole.high = std::max(whole.high, prism.high);
          are_equal = are_equal && prism.bottom.matches(prisms[0].bottom, axis);
        }
      if (shared.high - shared.low > slack_of_length * result.lengths[0])
        return result;
      if (!are_equal)
        return std::nullopt;
      return Prisms{axis,
                    prisms[0].bottom.faces,
                    {whole.high - whole.low, whole.high - whole.low}};
    }
  } // namespace

  std::vector<Prisms>
  as_prisms(const std::vector<Body> &bodies)
  {
    // The axis is the normal of a planar face, and every other planar face is
    // along it or across it. So the first two directions leave three.
    std::vector<Vector3> directions;
    for (const Facet *facet : bodies.at(0))
      if (facet->is_planar && directions.size() < 2 &&
          (directions.empty() || !faces_along(*facet, directions[0])))
        directions.push_back(facet->normal);
    if (directions.size() == 2)
      directions.push_back(unit(cross(directions[0], directions[1])));

    std::vector<Prisms> found;
    for (const Vector3 &direction : directions)
      {
        // The largest face gives the most digits.
        const Facet *end = nullptr;
        for (const Facet *facet : bodies[0])
          if (faces_along(*facet, direction) &&
              (end == nullptr || facet->area > end->area))
            end = facet;
        if (end != nullptr)
          if (std::optional<Prisms> prisms = prisms_along(bodies, end->normal))
            found.push_back(std::move(*prisms));
      }
    return found;
  }
} // namespace harmap::drawing
