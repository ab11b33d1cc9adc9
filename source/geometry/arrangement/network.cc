#include "geometry/arrangement/network.h"

#include "base/numbers.h"
#include "spline/knot_insertion.h"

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
    remove(std::vector<bool>(all.size()));
  }

  void
  Network::split(
    const std::function<std::vector<Cut>(const Stretches &, double)> &find)
  {
    prune();
    const std::vector<Cut> cuts = find(all, weld);
    for (const auto &[c, parameter] : cuts)
      uncut.try_emplace(all[c].source, all[c].curve);
    all = cut(all, cuts, weld);
    weld_ends();
    prune();
  }

  void
  Network::prune()
  {
    remove_slivers(2 * weld);
    remove_duplicates(2 * weld);
  }

  void
  Network::remove_duplicates(const double distance)
  {
    const std::vector<unsigned int> original = originals(all, distance);
    std::vector<bool> dropped(all.size());
    for (std::size_t c = 0, o = 0; c < all.size(); ++c)
      {
        o = original[c];
        dropped[c] = o != c && std::minmax(ends[2 * c], ends[2 * c + 1]) ==
                                 std::minmax(ends[2 * o], ends[2 * o + 1]);
        if (dropped[c])
          repairs.push_back({Repair::Kind::duplicate,
                             all[c].source,
                             {point(2 * c), point(2 * c + 1)}});
      }
    remove(dropped);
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
    n_slivers += remove(dropped);
  }

  void
  Network::rejoin()
  {
    const auto star = stars();
    std::vector<bool> dropped(all.size());
    // A curve that crosses itself may have lost a loop at the vertex.
    const auto nothing_between = [&](const unsigned int c) {
      return arc_length(uncut.at(all[c].source),
                        all[c].curve.basis.back(),
                        all[c + 1].curve.basis.front()) <= 4 * weld;
    };
    for (unsigned int first = 0, last = 0; first < all.size(); first = ++last)
      {
        while (is_continued(last) && star[ends[2 * last + 1]].size() == 2 &&
               nothing_between(last))
          dropped[++last] = true;
        if (last == first)
          continue;
        const Curve &whole = uncut.at(all[first].source);
        all[first].curve = segment(
          whole, all[first].curve.basis.front(), all[last].curve.basis.back());
        ends[2 * first + 1] = ends[2 * last + 1];
      }
    remove(dropped);
  }

  void
  Network::move(const std::map<unsigned int, Point> &targets)
  {
    for (const auto &[end, target] : targets)
      vertices[ends[end]] = target;
    remove(std::vector<bool>(all.size()));
  }

  Curve
  Network::leaving(const unsigned int end) const
  {
    return end % 2 == 0 ? all[end / 2].curve : reversed(all[end / 2].curve);
  }

  bool
  Network::is_continued(const unsigned int curve) const
  {
    return curve + 1 < all.size() &&
           all[curve].source == all[curve + 1].source &&
           ends[2 * curve + 1] == ends[2 * curve + 2];
  }

  void
  Network::merge_lines(const double distance)
  {
    std::vector<bool> dropped(all.size());
    const auto tail = [&](const Step step) { return point(step.tail()); };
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
                                  point(next.head())}),
                          distance))
            {
              ends[kept.head()] = ends[next.head()];
              dropped[next.curve] = true;
            }
          else
            first = i;
        }
    remove(dropped);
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
  Network::remove(const std::vector<bool> &dropped)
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
