#include "geometry/painting.h"

#include "geometry/contacts.h"
#include "geometry/network.h"
#include "geometry/pinches.h"

#include <algorithm>
#include <map>

namespace harmap
{
  namespace
  {
    /** Tells the points of a painting's region from the others. */
    class Region
    {
    public:
      explicit Region(const Painting &painting)
        : painting(painting)
        , set(gather())
      {}

      bool
      holds(const Point point)
      {
        std::map<const Fill *, int> windings;
        for (const auto &[arc, sign] : set.ray_crossings(point))
          {
            windings[fills[arc->curve]] += sign;
            ++work;
          }
        const auto covers = [&](const Fill &fill) {
          const auto entry = windings.find(&fill);
          return entry != windings.end() &&
                 (fill.even_odd ? entry->second % 2 : entry->second) != 0;
        };
        const auto inside = [&](const std::size_t clip) {
          return std::any_of(
            painting.clips[clip].begin(), painting.clips[clip].end(), covers);
        };
        if ((work += painting.coats.size()) > most_work)
          throw Tangle();
        for (auto coat = painting.coats.rbegin(); coat != painting.coats.rend();
             ++coat)
          if (covers(coat->fill) &&
              std::all_of(coat->clips.begin(), coat->clips.end(), inside))
            return !coat->erases;
        return false;
      }

      Stretches curves;

    private:
      /** Some seconds. */
      static constexpr std::size_t most_work = 300000000;

      const Stretches &
      gather()
      {
        const auto append = [&](const Fill &fill) {
          curves.insert(curves.end(), fill.curves.begin(), fill.curves.end());
          fills.resize(curves.size(), &fill);
        };
        for (const Coat &coat : painting.coats)
          append(coat.fill);
        for (const std::vector<Fill> &clip : painting.clips)
          std::for_each(clip.begin(), clip.end(), append);
        return curves;
      }

      const Painting &painting;
      /** The owner of each curve. */
      std::vector<const Fill *> fills;
      ArcSet set;
      std::size_t work = 0;
    };

    /** Whether the region lies on just one side of a curve's middle. */
    bool
    separates(Region &region, const Curve &curve, const double offset)
    {
      const CurvePoint middle =
        evaluate(curve, 0.53 * curve.basis.front() + 0.47 * curve.basis.back());
      const Point step = offset * left_of(unit(middle.tangent));
      return region.holds(middle.value + step) !=
             region.holds(middle.value - step);
    }
  } // namespace

  PaintedBoundary::PaintedBoundary(const Painting &painting, const double weld)
    : setback(3 * weld)
  {
    Region region(painting);
    Network network(region.curves, weld);
    network.split(junctions);
    network.split(crossings);
    const Stretches &all = network.curves();

    // Nothing meets a chain between its ends, so its longest curve decides.
    std::vector<bool> bounds(all.size());
    for (const Walk &chain : network.chains())
      {
        const auto size = [&](const Step step) {
          return box_around(all[step.curve].curve.points).size();
        };
        const auto longest = std::max_element(
          chain.begin(), chain.end(), [&](const auto a, const auto b) {
            return size(a) < size(b);
          });
        if (separates(region, all[longest->curve].curve, 2.5 * weld))
          for (const Step step : chain)
            bounds[step.curve] = true;
      }

    for (std::size_t c = 0; c < all.size(); ++c)
      if (bounds[c])
        curves.push_back(all[c]);
    n_others = all.size() - curves.size();
    n_pinches = open_pinches(
      curves, [&](const Point point) { return region.holds(point); }, setback);
  }
} // namespace harmap
