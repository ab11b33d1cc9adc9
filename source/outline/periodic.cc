#include "outline/periodic.h"

#include "base/reject.h"
#include "outline/frame.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    constexpr const char *parameter = "Geometry/Periodic";

    /** Sides that come this near, as shares of the drawing's size and of their
     * own length, were meant to match. A wider gap is a pore between two
     * periods. */
    constexpr double near_of_size = 0.01, near_of_length = 0.05;

    /** Such sides are parallel within about 8 degrees. */
    constexpr double parallel_cosine = 0.99;

    /** A side goes on through a joint that turns by less, in radians. */
    constexpr double straight_turn = 0.01;

    /** A smaller angle is that of a translation. */
    constexpr double no_turn = 1e-12;

    bool
    is_rotation(const Motion &motion)
    {
      return std::abs(std::remainder(motion.angle, 2 * pi)) > no_turn;
    }

    /** The boundary's curves, each with the region on its left. */
    class Boundary
    {
    public:
      explicit Boundary(const FaceChoice &choice)
        : steps(choice.boundary())
        , curves(directed(choice.network, steps))
        , tree(curves, [](const Stretch &given) {
          return box_around(given.curve.points);
        })
      {}

      struct Foot
      {
        unsigned int curve;
        double parameter, distance;
        Point heading;
      };

      /** The nearest places of the curves within a reach of a point. */
      std::vector<Foot>
      feet(const Point point, const double reach) const
      {
        std::vector<Foot> found;
        for (const unsigned int c : tree.meeting(box_around(point, reach)))
          {
            const double t = foot_point(curves[c].curve, point);
            const CurvePoint at = evaluate(curves[c].curve, t);
            if (const double distance = norm(at.value - point);
                distance <= reach)
              found.push_back({c, t, distance, unit(at.tangent)});
          }
        return found;
      }

      const std::vector<Step> steps;
      const Stretches curves;

    private:
      static Stretches
      directed(const Network &network, const std::vector<Step> &steps)
      {
        Stretches result;
        for (const Step step : steps)
          result.push_back({network.leaving(step.tail()), step.curve});
        return result;
      }

      const BoxTree tree;
    };

    CurvePoint
    at_share(const Curve &curve, const double share)
    {
      return evaluate(
        curve, (1 - share) * curve.basis.front() + share * curve.basis.back());
    }

    class Matching
    {
    public:
      Matching(const FaceChoice &choice, const double tolerance)
        : choice(choice)
        , boundary(choice)
        , tolerance(tolerance)
        , partner(boundary.steps.size(), no_index)
      {}

      /** Whether the motion takes any side onto another. */
      bool
      add(const Motion &motion, const unsigned int number)
      {
        bool any = false;
        for (unsigned int a = 0; a < partner.size(); ++a)
          {
            const Curve moved = image(motion, boundary.curves[a].curve);
            const CurvePoint middle = at_share(moved, 0.5);
            for (const auto &[b, t, distance, heading] :
                 boundary.feet(middle.value, tolerance))
              if (const Curve &other = boundary.curves[b].curve;
                  a != b && dot(heading, middle.tangent) < 0 &&
                  norm(moved.points.front() - other.points.back()) <=
                    tolerance &&
                  norm(moved.points.back() - other.points.front()) <=
                    tolerance &&
                  lies_on(moved, other, tolerance))
                {
                  any = true;
                  if (partner[a] == b)
                    continue;
                  if (partner[a] != no_index || partner[b] != no_index)
                    reject(
                      parameter,
                      "the side at ",
                      place(
                        at_share(
                          boundary.curves[partner[a] != no_index ? a : b].curve,
                          0.5)
                          .value,
                        choice.size),
                      " would have two partners. Give only the motions to the "
                      "neighbouring periods.");
                  partner[a] = b;
                  partner[b] = a;
                  matches.push_back(
                    {{boundary.steps[a], boundary.steps[b]}, number});
                }
          }
        return any;
      }

      /** Throws if the motion takes a curve without a partner close to another.
       */
      void
      check_near_misses(const Motion &motion) const
      {
        std::pair worst(0., Point());
        for (unsigned int a = 0; a < partner.size(); ++a)
          if (const Curve &curve = boundary.curves[a].curve;
              partner[a] == no_index)
            {
              const double reach = std::min(
                near_of_size * choice.size,
                near_of_length *
                  arc_length(curve, curve.basis.front(), curve.basis.back()));
              std::pair widest(0., Point());
              for (const double share : {0.01, 0.25, 0.5, 0.75, 0.99})
                if (const CurvePoint at = at_share(curve, share);
                    widest.first < HUGE_VAL)
                  {
                    double gap = HUGE_VAL;
                    for (const Boundary::Foot &foot :
                         boundary.feet(motion(at.value), reach))
                      if (partner[foot.curve] == no_index &&
                          dot(foot.heading, unit(motion.turned(at.tangent))) <
                            -parallel_cosine)
                        gap = std::min(gap, foot.distance);
                    if (gap > widest.first)
                      widest = {gap, at.value};
                  }
              if (widest.first < HUGE_VAL && widest.first > worst.first)
                worst = widest;
            }
        if (worst.first > 0)
          reject(parameter,
                 "'",
                 motion_text(motion),
                 "' takes the side at ",
                 place(worst.second, choice.size),
                 " to ",
                 place(motion(worst.second), choice.size),
                 ", where it misses the other by ",
                 std::setprecision(2),
                 worst.first,
                 ". Make the sides match, correct the motion, or raise "
                 "Geometry/Tolerance above ",
                 worst.first / choice.size,
                 ".");
      }

      /** Throws where a side has a partner up to a point, and goes on without.
       */
      void
      check_whole_sides() const
      {
        std::map<unsigned int, unsigned int> leaving;
        for (unsigned int a = 0; a < partner.size(); ++a)
          leaving[choice.network.vertex(boundary.steps[a].tail())] = a;
        for (unsigned int a = 0; a < partner.size(); ++a)
          {
            const unsigned int b =
              leaving.at(choice.network.vertex(boundary.steps[a].head()));
            const CurvePoint end = at_share(boundary.curves[a].curve, 1);
            if ((partner[a] == no_index) != (partner[b] == no_index) &&
                std::abs(angle_between(
                  end.tangent, at_share(boundary.curves[b].curve, 0).tangent)) <
                  straight_turn)
              reject(parameter,
                     "a side matches its partner only up to ",
                     place(end.value, choice.size),
                     ". Give both sides the same shape and length, or add the "
                     "motion that pairs the rest.");
          }
      }

      /** Throws if the next period covers a part of this one. */
      void
      check_overlap(const Motion &motion) const
      {
        // Beyond the tolerance, within which a partner's face may reach.
        constexpr double inset = 3;
        for (unsigned int a = 0; a < partner.size(); ++a)
          if (const CurvePoint at = at_share(boundary.curves[a].curve, 0.5);
              partner[a] == no_index &&
              choice.materials[choice.faces.at(motion(
                at.value + inset * tolerance * left_of(unit(at.tangent))))] !=
                no_index)
            reject(parameter,
                   "'",
                   motion_text(motion),
                   "' takes the side at ",
                   place(at.value, choice.size),
                   " into the region, to ",
                   place(motion(at.value), choice.size),
                   ". Make the sides match, or correct the motion.");
      }

      /** Throws for a motion that pairs nothing. */
      [[noreturn]] void
      reject_idle(const Motion &motion) const
      {
        std::pair nearest(HUGE_VAL, Point());
        for (const auto &[curve, source] : boundary.curves)
          {
            const CurvePoint at = at_share(curve, 0.5);
            for (const Boundary::Foot &foot :
                 boundary.feet(motion(at.value), choice.size))
              if (foot.distance < nearest.first &&
                  dot(foot.heading, motion.turned(at.tangent)) < 0)
                nearest = {foot.distance, at.value};
          }
        reject(parameter,
               "'",
               motion_text(motion),
               "' takes no side onto another",
               nearest.first < HUGE_VAL ?
                 concat("; the nearest is that at ",
                        place(nearest.second, choice.size),
                        ", which goes to ",
                        place(motion(nearest.second), choice.size)) :
                 "",
               ". Make the sides match, or correct the motion. Angles are in "
               "degrees, counter-clockwise.");
      }

      std::vector<PeriodicMatch> matches;

    private:
      const FaceChoice &choice;
      const Boundary boundary;
      double tolerance;
      std::vector<unsigned int> partner;
    };
  } // namespace

  Motion
  inverse(const Motion &motion)
  {
    return {-motion.angle, -Motion{-motion.angle}.turned(motion.shift)};
  }

  Curve
  image(const Motion &motion, Curve curve)
  {
    for (Point &point : curve.points)
      point = motion(point);
    return curve;
  }

  Point
  centre_of(const Motion &rotation)
  {
    return (rotation.shift +
            left_of(rotation.shift) / std::tan(rotation.angle / 2)) /
           2;
  }

  std::string
  motion_text(const Motion &motion)
  {
    if (!is_rotation(motion))
      return "translate " + point_text(motion.shift);
    // These digits undo the round-off, and so give back what was typed.
    constexpr int digits = 14;
    const Point centre = centre_of(motion);
    const auto cleaned = [&](const double x) {
      return std::abs(x) > std::pow(10., -digits) * norm(centre) ? x : 0;
    };
    return concat(std::setprecision(digits),
                  "rotate ",
                  motion.angle * 180 / pi,
                  " about ",
                  cleaned(centre.x),
                  " ",
                  cleaned(centre.y));
  }

  std::vector<Cut>
  periodic_cuts(const FaceChoice &choice,
                const std::vector<Motion> &motions,
                const double tolerance)
  {
    const Boundary boundary(choice);
    std::vector<Cut> cuts;
    // Only where the image runs against the side, as a partner does.
    const auto cut_at = [&](const Point point, const Point direction) {
      for (const auto &[c, t, distance, heading] :
           boundary.feet(point, tolerance))
        if (const Curve &curve = boundary.curves[c].curve;
            std::min(norm(point - curve.points.front()),
                     norm(point - curve.points.back())) > 2 * tolerance &&
            dot(heading, direction) < -parallel_cosine)
          cuts.emplace_back(boundary.steps[c].curve,
                            boundary.steps[c].reversed ?
                              curve.basis.front() + curve.basis.back() - t :
                              t);
    };
    for (const Motion &given : motions)
      {
        for (const Motion &motion : {given, inverse(given)})
          for (const auto &[curve, source] : boundary.curves)
            for (const double share : {0, 1})
              {
                const CurvePoint end = at_share(curve, share);
                cut_at(motion(end.value), unit(motion.turned(end.tangent)));
              }
        // Half a turn takes one half of a side onto the other.
        if (is_rotation(given))
          for (const Boundary::Foot &foot :
               boundary.feet(centre_of(given), tolerance))
            cut_at(centre_of(given), given.turned(foot.heading));
      }
    return cuts;
  }

  std::vector<PeriodicMatch>
  periodic_matches(const FaceChoice &choice,
                   const std::vector<Motion> &motions,
                   const double tolerance)
  {
    Matching matching(choice, tolerance);
    std::optional<Motion> idle;
    for (unsigned int m = 0; m < motions.size(); ++m)
      if (!matching.add(motions[m], m))
        idle = motions[m];
    for (const Motion &motion : motions)
      matching.check_near_misses(motion);
    if (idle)
      matching.reject_idle(*idle);
    matching.check_whole_sides();
    for (const Motion &motion : motions)
      {
        matching.check_overlap(motion);
        matching.check_overlap(inverse(motion));
      }
    return matching.matches;
  }

  std::map<unsigned int, Point>
  periodic_ends(const Network &network,
                const std::vector<Motion> &motions,
                const std::vector<PeriodicMatch> &matches)
  {
    std::multimap<unsigned int, std::pair<unsigned int, Motion>> images;
    std::map<unsigned int, Point> targets;
    for (const auto &[steps, m] : matches)
      for (const auto &[from, to] :
           {std::pair(steps[0].tail(), steps[1].head()),
            std::pair(steps[0].head(), steps[1].tail())})
        {
          images.insert({network.vertex(from), {to, motions[m]}});
          images.insert({network.vertex(to), {from, inverse(motions[m])}});
        }

    // Each vertex that has no place yet gives one to all of its images.
    std::map<unsigned int, Point> places;
    for (const auto &[vertex, first] : images)
      if (network.vertex(first.first) == vertex)
        targets[first.first] = places[vertex] = centre_of(first.second);
    for (const PeriodicMatch &match : matches)
      for (const unsigned int end :
           {match.steps[0].tail(), match.steps[0].head()})
        if (places.emplace(network.vertex(end), network.point(end)).second)
          for (std::vector open{network.vertex(end)}; !open.empty();)
            {
              const auto [first, last] = images.equal_range(open.back());
              open.pop_back();
              for (auto entry = first; entry != last; ++entry)
                if (const auto &[to, motion] = entry->second;
                    places
                      .emplace(network.vertex(to), motion(places[entry->first]))
                      .second)
                  {
                    targets[to] = places[network.vertex(to)];
                    open.push_back(network.vertex(to));
                  }
            }
    return targets;
  }
} // namespace harmap
