#include "io/import/network.h"

#include "io/disjoint_sets.h"
#include "io/import/contacts.h"
#include "io/import/refit.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    /** For each point, the index of the first one within a distance of it. */
    std::vector<std::size_t>
    leaders(const std::vector<Point> &points, const double distance)
    {
      std::multimap<std::pair<double, double>, std::size_t> grid;
      std::vector<std::size_t> result;
      const double width = std::max(distance, 1e-200);
      for (const Point point : points)
        {
          const double x = std::floor((point.x - points[0].x) / width),
                       y = std::floor((point.y - points[0].y) / width);
          std::size_t leader = result.size();
          for (const double column : {x - 1, x, x + 1})
            for (auto near = grid.lower_bound({column, y - 1});
                 near != grid.end() && near->first <= std::pair(column, y + 1);
                 ++near)
              if (norm(points[near->second] - point) <= distance)
                leader = std::min(leader, near->second);
          if (leader == result.size())
            grid.emplace(std::pair(x, y), leader);
          result.push_back(leader);
        }
      return result;
    }

    bool
    lies_on(const Curve &a, const Curve &b, const double tolerance)
    {
      const double begin = a.basis.front(), range = a.basis.back() - begin;
      const std::array shares{0.5, 0.31, 0.72, 0.13, 0.89};
      return std::all_of(shares.begin(), shares.end(), [&](const double s) {
        return distance(b, evaluate(a, begin + s * range).value) <= tolerance;
      });
    }
  } // namespace

  Network::Network(Curves curves, const double distance)
    : all(std::move(curves))
  {
    for (const BoundaryCurve &curve : all)
      vertices.insert(vertices.end(),
                      {curve.curve.points.front(), curve.curve.points.back()});
    const std::vector<std::size_t> leader = leaders(vertices, distance);
    for (std::size_t c = 0; c < all.size(); ++c)
      ends.push_back({leader[2 * c], leader[2 * c + 1]});
    update(std::vector<bool>(all.size()));
  }

  std::size_t
  Network::remove_slivers(const double size)
  {
    // Each curve is measured with its ends where earlier removals have put
    // them, so that a fine polyline is thinned and does not vanish.
    const std::vector<unsigned int> valence = valences();
    DisjointSets joined(vertices.size());
    std::vector<bool> dropped(all.size());
    for (std::size_t c = 0; c < all.size(); ++c)
      {
        std::size_t a = joined.find(ends[c][0]), b = joined.find(ends[c][1]);
        Box box = box_around(all[c].curve.points);
        box.add(std::vector{vertices[a], vertices[b]});
        dropped[c] = norm(box.high - box.low) <= size;
        if (valence[b] == 1)
          std::swap(a, b);
        if (dropped[c])
          joined.join(a, b);
      }
    for (auto &pair : ends)
      pair = {joined.find(pair[0]), joined.find(pair[1])};
    return update(dropped);
  }

  std::size_t
  Network::remove_duplicates(const double distance)
  {
    // More curves than this between two vertices are no outline anyway.
    constexpr std::size_t most_compared = 8;
    std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>>
      kept;
    std::vector<bool> dropped(all.size());
    for (std::size_t c = 0; c < all.size(); ++c)
      {
        std::vector<std::size_t> &others =
          kept[std::minmax(ends[c][0], ends[c][1])];
        dropped[c] =
          std::any_of(others.begin(), others.end(), [&](const std::size_t o) {
            return lies_on(all[c].curve, all[o].curve, distance);
          });
        if (!dropped[c] && others.size() < most_compared)
          others.push_back(c);
      }
    return update(dropped);
  }

  void
  Network::close_gaps(const double distance)
  {
    const std::vector<unsigned int> valence = valences();
    std::vector<std::size_t *> loose;
    std::vector<Point> places;
    for (auto &pair : ends)
      for (std::size_t &vertex : pair)
        if (valence[vertex] == 1)
          {
            loose.push_back(&vertex);
            places.push_back(vertices[vertex]);
          }
    const std::vector<std::size_t> leader = leaders(places, distance);
    for (std::size_t i = 0; i < loose.size(); ++i)
      *loose[i] = *loose[leader[i]];
    update(std::vector<bool>(all.size()));
  }

  void
  Network::merge_lines(const double distance)
  {
    std::vector<bool> dropped(all.size());
    const auto head = [&](const Step step) -> std::size_t & {
      return ends[step.curve][step.reversed ? 0 : 1];
    };
    const auto tail = [&](const Step step) {
      return vertices[ends[step.curve][step.reversed ? 1 : 0]];
    };
    for (const std::vector<Step> &chain : chains())
      for (std::size_t first = 0, i = 1; i < chain.size(); ++i)
        {
          const Step kept = chain[first], next = chain[i];
          // The first joint is tested again, so that no slow bend slips in.
          if (all[kept.curve].curve.points.size() == 2 &&
              all[next.curve].curve.points.size() == 2 &&
              is_straight(bezier({tail(kept),
                                  tail(chain[first + 1]),
                                  tail(chain[(first + 1 + i) / 2]),
                                  tail(next),
                                  vertices[head(next)]}),
                          distance))
            {
              head(kept) = head(next);
              dropped[next.curve] = true;
            }
          else
            first = i;
        }
    update(dropped);
  }

  std::vector<std::vector<Network::Step>>
  Network::chains() const
  {
    std::vector<std::vector<Step>> leaving(vertices.size()), result;
    for (std::size_t c = 0; c < all.size(); ++c)
      for (const bool reversed : {false, true})
        leaving[ends[c][reversed]].push_back({c, reversed});
    std::vector<bool> walked(all.size());
    const auto walk = [&](Step step) {
      std::vector<Step> chain;
      do
        {
          walked[step.curve] = true;
          chain.push_back(step);
          const std::vector<Step> &next =
            leaving[ends[step.curve][!step.reversed]];
          if (next.size() == 2)
            step = next[next[0].curve == step.curve];
      } while (!walked[step.curve]);
      return chain;
    };
    for (std::size_t c = 0; c < all.size(); ++c)
      if (!walked[c])
        {
          const std::vector<Step> ahead = walk({c, false}),
                                  behind = walk({c, true});
          std::vector<Step> &chain = result.emplace_back();
          for (std::size_t i = behind.size() - 1; i > 0; --i)
            chain.push_back({behind[i].curve, !behind[i].reversed});
          chain.insert(chain.end(), ahead.begin(), ahead.end());
        }
    return result;
  }

  std::vector<unsigned int>
  Network::valences() const
  {
    std::vector<unsigned int> valence(vertices.size());
    for (const auto &pair : ends)
      for (const std::size_t vertex : pair)
        ++valence[vertex];
    return valence;
  }

  std::size_t
  Network::update(const std::vector<bool> &dropped)
  {
    std::size_t n = 0;
    for (std::size_t c = 0; c < dropped.size(); ++c)
      if (!dropped[c])
        {
          std::swap(all[n], all[c]);
          ends[n] = ends[c];
          all[n].curve.points.front() = vertices[ends[n][0]];
          all[n].curve.points.back() = vertices[ends[n][1]];
          ++n;
        }
    all.resize(n);
    ends.resize(n);
    return dropped.size() - n;
  }

  double
  weld_distance(const Source &source, const double size)
  {
    return std::clamp(source.tolerance(size), 1e-12 * size, 1e-6 * size);
  }

  Curves
  tidied(const Curves &curves, Source &source)
  {
    if (curves.empty())
      return {};
    const double size = box_of(curves).size(),
                 tolerance = source.tolerance(size),
                 weld = weld_distance(source, size);
    const auto prune = [&](Network &network) {
      source.skip("curves below the tolerance",
                  network.remove_slivers(2 * weld));
      source.skip("duplicates", network.remove_duplicates(2 * weld));
    };
    Network network(curves, weld);
    prune(network);
    // Curves that overlap in part become duplicates when cut at each other's
    // ends.
    network = Network(
      cut(network.curves(), end_contacts(network.curves(), weld, source), weld),
      weld);
    prune(network);
    network = Network(with_even_speed(network.curves(), tolerance), weld);
    source.skip("curves below the tolerance",
                network.remove_slivers(1.01 * tolerance));
    network.close_gaps(tolerance);
    if (source.parameters.boundary_ids ==
        ImportParameters::BoundaryIds::per_loop)
      network.merge_lines(1e-3 * weld);

    Curves result = network.curves();
    const auto chains = network.chains();
    for (unsigned int id = 0; id < chains.size(); ++id)
      for (const Network::Step step : chains[id])
        result[step.curve].boundary_id = id;
    return result;
  }
} // namespace harmap::drawing
