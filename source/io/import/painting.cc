#include "io/import/painting.h"

#include "io/import/contacts.h"
#include "io/import/network.h"
#include "io/import/pinches.h"

#include <algorithm>
#include <iomanip>

namespace harmap::drawing
{
  namespace
  {
    /** The signed number of times that a curve crosses the ray to the right of
     * a point. A curve whose control points lie off the point counts as its
     * chord; the others are halved. */
    int
    ray_crossings(const Curve &curve,
                  const Point point,
                  const unsigned int depth)
    {
      const Point a = curve.points.front() - point,
                  b = curve.points.back() - point;
      if (curve.points.size() > 2 && depth < 40 &&
          box_around(curve.points).meets(box_around(point)))
        {
          std::vector<Curve> halves =
            cut(curve, {(curve.basis.front() + curve.basis.back()) / 2});
          // Round-off must not open the loop where the ray passes.
          halves.front().points.front() = curve.points.front();
          halves.back().points.back() = curve.points.back();
          if (halves.size() == 2)
            {
              halves[1].points.front() = halves[0].points.back();
              return ray_crossings(halves[0], point, depth + 1) +
                     ray_crossings(halves[1], point, depth + 1);
            }
        }
      if ((a.y > 0) == (b.y > 0) || (cross(a, b) > 0) != (b.y > 0))
        return 0;
      return b.y > 0 ? 1 : -1;
    }

    /** Tells the points of a painting's region from the others. */
    class Region
    {
    public:
      Region(const Painting &painting, const Source &source)
        : painting(painting)
        , source(source)
      {
        for (const Coat &coat : painting.coats)
          {
            Box &box = boxes.emplace_back();
            for (const BoundaryCurve &curve : coat.fill.curves)
              box.add(curve.curve.points);
          }
      }

      bool
      holds(const Point point)
      {
        spend(boxes.size());
        for (std::size_t c = boxes.size(); c-- > 0;)
          if (boxes[c].meets(box_around(point)) &&
              covers(painting.coats[c], point))
            return !painting.coats[c].erases;
        return false;
      }

    private:
      bool
      covers(const Fill &fill, const Point point)
      {
        int winding = 0;
        for (const BoundaryCurve &curve : fill.curves)
          {
            spend(curve.curve.points.size());
            winding += ray_crossings(curve.curve, point, 0);
          }
        return fill.even_odd ? winding % 2 != 0 : winding != 0;
      }

      bool
      covers(const Coat &coat, const Point point)
      {
        const auto inside = [&](const std::size_t clip) {
          const std::vector<Fill> &fills = painting.clips[clip];
          return std::any_of(fills.begin(), fills.end(), [&](const Fill &fill) {
            return covers(fill, point);
          });
        };
        return covers(coat.fill, point) &&
               std::all_of(coat.clips.begin(), coat.clips.end(), inside);
      }

      void
      spend(const std::size_t steps)
      {
        work += steps;
        if (work > 1000000000)
          reject_as_tangled(source);
      }

      const Painting &painting;
      const Source &source;
      std::vector<Box> boxes;
      std::size_t work = 0;
    };

    Curves
    all_curves(const Painting &painting)
    {
      Curves curves;
      const auto append = [&](const Fill &fill) {
        curves.insert(curves.end(), fill.curves.begin(), fill.curves.end());
      };
      for (const Coat &coat : painting.coats)
        append(coat.fill);
      for (const std::vector<Fill> &clip : painting.clips)
        std::for_each(clip.begin(), clip.end(), append);
      return curves;
    }

    /** The curves cut wherever they meet, with each stretch once. */
    Network
    arrangement(Curves curves, const double weld, const Source &source)
    {
      Network network(std::move(curves), weld);
      for (const auto find : {end_contacts, crossings})
        {
          network.remove_slivers(2 * weld);
          network.remove_duplicates(2 * weld);
          std::vector<Contact> contacts = find(network.curves(), weld, source);
          if (contacts.size() > 10 * max_curves)
            reject_as_tangled(source);
          network =
            Network(cut(network.curves(), std::move(contacts), weld), weld);
        }
      network.remove_slivers(2 * weld);
      network.remove_duplicates(2 * weld);
      return network;
    }

    /** Whether the region lies on just one side of a curve's middle. */
    bool
    separates(Region &region, const Curve &curve, const double offset)
    {
      const CurvePoint middle =
        evaluate(curve, 0.53 * curve.basis.front() + 0.47 * curve.basis.back());
      const Point step = offset / std::max(norm(middle.tangent), 1e-200) *
                         left_of(middle.tangent);
      return region.holds(middle.value + step) !=
             region.holds(middle.value - step);
    }
  } // namespace

  Curves
  boundary_of(const Painting &painting, Source &source)
  {
    Box box;
    for (const Coat &coat : painting.coats)
      if (!coat.erases)
        box = united(box, box_of(coat.fill.curves));
    if (box.size() <= 0)
      return {};
    const double weld = weld_distance(source, box.size());
    const Network network = arrangement(all_curves(painting), weld, source);
    const Curves &curves = network.curves();

    // Nothing meets a chain between its ends, so its longest curve decides.
    Region region(painting, source);
    std::vector<bool> bounds(curves.size());
    for (const std::vector<Network::Step> &chain : network.chains())
      {
        const auto size = [&](const Network::Step step) {
          return box_around(curves[step.curve].curve.points).size();
        };
        const auto longest = std::max_element(
          chain.begin(), chain.end(), [&](const auto a, const auto b) {
            return size(a) < size(b);
          });
        if (separates(region, curves[longest->curve].curve, 2.5 * weld))
          for (const Network::Step step : chain)
            bounds[step.curve] = true;
      }

    Curves boundary;
    for (std::size_t c = 0; c < curves.size(); ++c)
      if (bounds[c])
        boundary.push_back(curves[c]);
    source.skip("curves that do not bound the filled region",
                curves.size() - boundary.size());
    if (const std::size_t n = open_pinches(
          boundary,
          [&](const Point point) { return region.holds(point); },
          3 * weld);
        n > 0)
      source.note(concat("the region touches itself at ",
                         n,
                         " point(s); the corners there were drawn back by ",
                         std::setprecision(2),
                         3 * weld,
                         "."));
    return boundary;
  }
} // namespace harmap::drawing
