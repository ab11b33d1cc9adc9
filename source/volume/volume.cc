#include "base/numbers.h"
#include "base/reject.h"
#include "map/weighted_patches.h"
#include "volume/declare.h"
#include "volume/sweep.h"

#include <harmap/map/certificate.h>
#include <harmap/volume/volume.h>

namespace harmap
{
  namespace
  {
    unsigned int
    id_after_all(const Map &section)
    {
      // A side without a segment has the id 0.
      unsigned int highest = 0;
      for (const auto *segments :
           {&section.boundary(), &section.features().inner_lines})
        for (const Map::BoundarySegment &segment : *segments)
          highest = std::max(highest, segment.boundary_id);
      if (highest >= no_index - 2)
        reject("Volume/Sweep",
               "the boundary id ",
               highest,
               " leaves none for the two ends. Use a smaller one.");
      return highest + 1;
    }

    void
    check(VolumeParameters parameters)
    {
      Declarations list;
      declare(list, parameters);
      list.check();
      if (parameters.sweep == VolumeParameters::Sweep::none)
        reject("Volume/Sweep",
               "none gives no volume. Choose extrude or revolve.");
    }

    Point
    turn_at(const Sweep &sweep, const double w)
    {
      // As much as Map allows.
      constexpr double slack = 1e-12;
      if (!(-slack <= w && w <= 1 + slack))
        throw InputError(
          concat("The volume has no level w = ", w, ". It runs from 0 to 1."));
      return evaluate(sweep.turn, w).value;
    }
  } // namespace

  Volume::Volume(Map section, const Parameters &parameters)
    : map(std::move(section))
    , first_free_id(id_after_all(map))
  {
    check(parameters.volume);
    if (const Certificate proof = certify(map);
        proof.verdict != Certificate::Verdict::valid)
      throw NoCertificate("The section is not one to one, so neither is its "
                          "sweep. certify() gives the place.",
                          std::make_shared<const Map>(map));
    motion = std::make_shared<const Sweep>(map, parameters);
  }

  const KnotVector &
  Volume::basis() const
  {
    return motion->turn.basis;
  }

  bool
  Volume::is_closed() const
  {
    return motion->is_closed;
  }

  SpacePoint
  Volume::point(const Map::Location &location, const double w) const
  {
    return motion->place(map.point(location), turn_at(*motion, w), w);
  }

  std::array<SpacePoint, 3>
  Volume::jacobian(const Map::Location &location, const double w) const
  {
    const Point c = turn_at(*motion, w);
    const auto [du, dv] = map.jacobian(location);
    return {motion->place(du, c, 0),
            motion->place(dv, c, 0),
            motion->velocity({map.point(location), w})};
  }

  Volume::Patch
  Volume::patch(const unsigned int number) const
  {
    if (number >= map.patches().size())
      throw InputError(concat("The volume has no patch ",
                              number,
                              ". They count from 0 to ",
                              map.patches().size() - 1,
                              "."));
    const WeightedPatch nurbs = weighted_patch(map, number);
    const auto &[bases, points] = nurbs.patch;
    const Curve &turn = motion->turn;
    const std::vector<double> levels = greville_points(turn.basis);

    Patch result{{bases[0], bases[1], turn.basis}, {}, {}};
    for (std::size_t k = 0; k < levels.size(); ++k)
      for (std::size_t i = 0; i < points.size(); ++i)
        {
          result.points.push_back(
            motion->place(points[i], turn.points[k], levels[k]));
          if (!nurbs.weights.empty() || !turn.weights.empty())
            result.weights.push_back(
              nurbs.weight(i) * (turn.weights.empty() ? 1 : turn.weights[k]));
        }
    return result;
  }

  double
  Volume::measure() const
  {
    return motion->measure;
  }

  double
  Volume::distance() const
  {
    return motion->distance;
  }
} // namespace harmap
