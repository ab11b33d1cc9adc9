#include "geometry/network.h"

#include "base/numbers.h"

#include <boost/pending/disjoint_sets.hpp>

namespace harmap
{
  Network::Network(Stretches curves, const double weld)
    : weld(weld)
    , all(std::move(curves))
  {
    weld_ends();
  }

  void
  Network::weld_ends()
  {
    vertices.clear();
    for (const Stretch &given : all)
      vertices.insert(vertices.end(),
                      {given.curve.points.front(), given.curve.points.back()});
    const BoxTree tree(vertices, [](const Point p) { return box_around(p); });
    ends.assign(vertices.size(), no_index);
    for (unsigned int e = 0; e < ends.size(); ++e)
      if (ends[e] == no_index)
        for (const unsigned int other :
             tree.meeting(box_around(vertices[e], weld)))
          if (ends[other] == no_index &&
              norm(vertices[other] - vertices[e]) <= weld)
            ends[other] = e;
    update(std::vector<bool>(all.size()));
  }

  void
  Network::split(decltype(crossings) &find)
  {
    prune();
    all = cut(all, find(all, weld), weld);
    weld_ends();
    prune();
  }

  void
  Network::prune()
  {
    remove_slivers(2 * weld);
    const std::vector<unsigned int> original = originals(all, 2 * weld);
    std::vector<bool> dropped(all.size());
    for (std::size_t c = 0, o = 0; c < all.size(); ++c)
      {
        o = original[c];
        dropped[c] = o != c && std::minmax(ends[2 * c], ends[2 * c + 1]) ==
                                 std::minmax(ends[2 * o], ends[2 * o + 1]);
      }
    n_duplicates += update(dropped);
  }

  void
  Network::remove_slivers(const double size)
  {
    // Each curve is measured with its ends where earlier removals have put
    // them, so that a fine polyline is thinned and does not vanish.
    const auto star = stars();
    boost::disjoint_sets_with_storage<> joined(vertices.size());
    std::vector<bool> dropped(all.size());
    for (std::size_t c = 0; c < all.size(); ++c)
      {
        const std::size_t a = joined.find_set(ends[2 * c]),
                          b = joined.find_set(ends[2 * c + 1]);
        Box box = box_around(all[c].curve.points);
        box.add(std::vector{vertices[a], vertices[b]});
        dropped[c] = norm(box.high - box.low) <= size;
        if (dropped[c] && a != b)
          {
            vertices[a] = vertices[b] =
              vertices[star[ends[2 * c + 1]].size() == 1 ? b : a];
            joined.link(a, b);
          }
      }
    for (unsigned int &vertex : ends)
      vertex = joined.find_set(vertex);
    n_slivers += update(dropped);
  }

  void
  Network::close_gaps(const double distance)
  {
    std::vector<unsigned int> loose;
    std::vector<Point> places;
    for (const std::vector<unsigned int> &star : stars())
      if (star.size() == 1)
        places.push_back(vertices[ends[loose.emplace_back(star[0])]]);
    const std::vector<unsigned int> partner =
      pair_nearest(places, weld, distance, [](auto, auto) { return true; });
    for (unsigned int i = 0; i < loose.size(); ++i)
      if (partner[i] < i)
        ends[loose[i]] = ends[loose[partner[i]]];
    update(std::vector<bool>(all.size()));
  }

  void
  Network::merge_lines(const double distance)
  {
    std::vector<bool> dropped(all.size());
    const auto tail = [&](const Step step) {
      return vertices[ends[step.tail()]];
    };
    for (const Walk &chain : chains())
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
                                  vertices[ends[next.head()]]}),
                          distance))
            {
              ends[kept.head()] = ends[next.head()];
              dropped[next.curve] = true;
            }
          else
            first = i;
        }
    update(dropped);
  }

  std::vector<Walk>
  Network::chains() const
  {
    std::vector<unsigned int> partner(ends.size(), no_index);
    for (const std::vector<unsigned int> &star : stars())
      if (star.size() == 2)
        for (const unsigned int k : {0, 1})
          partner[star[k]] = star[1 - k];
    return walks(partner);
  }

  std::vector<std::vector<unsigned int>>
  Network::stars() const
  {
    std::vector<std::vector<unsigned int>> star(vertices.size());
    for (unsigned int e = 0; e < ends.size(); ++e)
      star[ends[e]].push_back(e);
    return star;
  }

  std::size_t
  Network::update(const std::vector<bool> &dropped)
  {
    std::size_t n = 0;
    for (std::size_t c = 0; c < dropped.size(); ++c)
      if (!dropped[c])
        {
          std::swap(all[n], all[c]);
          all[n].curve.points.front() = vertices[ends[2 * n] = ends[2 * c]];
          all[n].curve.points.back() =
            vertices[ends[2 * n + 1] = ends[2 * c + 1]];
          ++n;
        }
    all.resize(n);
    ends.resize(2 * n);
    return dropped.size() - n;
  }
} // namespace harmap
