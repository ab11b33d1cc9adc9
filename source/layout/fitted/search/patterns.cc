#include "layout/fitted/search/patterns.h"

#include "base/numbers.h"

#include <algorithm>
#include <optional>
#include <set>

namespace harmap::meshing
{
  namespace
  {
    using Indices = std::vector<std::uint8_t>;
    using Catalogue = std::array<std::vector<Pattern>, longest_rim + 1>;

    /** A mesh of a disc, grown face by face. */
    struct Disc
    {
      Indices rim, inner;
      std::vector<Indices> faces;
      /** For each vertex, its numbers of faces and of triangles. */
      Indices fans, triangles;

      void
      add(const Indices &face)
      {
        for (const std::uint8_t v : face)
          {
            fans.resize(std::max<std::size_t>(fans.size(), v + 1));
            triangles.resize(fans.size());
            ++fans[v];
            triangles[v] += face.size() == 3;
          }
        faces.push_back(face);
      }

      /** What tells it from other discs, read from a vertex of the rim. */
      Indices
      signature(const std::size_t start) const
      {
        Indices result{static_cast<std::uint8_t>(faces.size())};
        for (std::size_t i = 0; i < rim.size(); ++i)
          {
            const std::uint8_t v = rim[(start + i) % rim.size()];
            result.push_back(fans[v] + 16 * triangles[v]);
          }
        return result;
      }
    };

    /** The disc with a face glued to some edges of its rim, if the valences
     * stay moderate. */
    std::optional<Disc>
    glued(Disc disc,
          const std::size_t start,
          const std::size_t n_edges,
          const std::size_t size)
    {
      if (n_edges >= disc.rim.size() ||
          disc.rim.size() + size < 3 + 2 * n_edges)
        return {};
      std::rotate(disc.rim.begin(), disc.rim.begin() + start, disc.rim.end());
      Indices face(disc.rim.rend() - n_edges - 1, disc.rim.rend());
      disc.inner.insert(disc.inner.end(), face.begin() + 1, face.end() - 1);
      disc.rim.erase(disc.rim.begin() + 1, disc.rim.begin() + n_edges);
      for (std::size_t i = 0; face.size() < size; ++i)
        {
          face.push_back(disc.fans.size() + i);
          disc.rim.insert(disc.rim.begin() + 1 + i, face.back());
        }
      disc.add(face);
      for (const std::uint8_t v : disc.inner)
        if (disc.fans[v] < 3)
          return {};
      return disc;
    }

    Pattern
    as_pattern(const Disc &disc, const std::size_t start)
    {
      Pattern pattern{{}, 0, 0, 0, disc.faces};
      const std::size_t n = disc.rim.size();
      Indices number(disc.fans.size());
      for (std::size_t i = 0; i < n; ++i)
        {
          const std::uint8_t v = disc.rim[(start + i) % n];
          number[v] = i;
          pattern.fans[i] = disc.fans[v];
        }
      for (const std::uint8_t v : disc.inner)
        {
          number[v] = n + pattern.n_inner++;
          pattern.inner_distortion +=
            disc.fans[v] * angle_estimate(2 * pi / disc.fans[v]);
        }
      for (Indices &face : pattern.faces)
        {
          pattern.n_triangles += face.size() == 3;
          for (std::uint8_t &v : face)
            v = number[v];
        }
      return pattern;
    }

    Catalogue
    enumerate(const std::size_t least_size, const std::size_t most_faces)
    {
      Catalogue catalogue;
      std::vector<Disc> discs;
      std::set<Indices> known;
      const auto record = [&](const Disc &disc) {
        if (known.count(disc.signature(0)) > 0)
          return;
        discs.push_back(disc);
        const bool fits = disc.rim.size() <= longest_rim &&
                          std::all_of(disc.rim.begin(),
                                      disc.rim.end(),
                                      [&](const std::uint8_t v) {
                                        return disc.fans[v] <= widest_fan;
                                      });
        for (std::size_t start = 0; start < disc.rim.size(); ++start)
          if (known.insert(disc.signature(start)).second && fits)
            catalogue[disc.rim.size()].push_back(as_pattern(disc, start));
      };

      for (std::size_t size = least_size; size <= 4; ++size)
        {
          Disc disc;
          disc.rim = {0, 1, 2, 3};
          disc.rim.resize(size);
          disc.add(disc.rim);
          record(disc);
        }
      for (std::size_t d = 0;
           d < discs.size() && discs[d].faces.size() < most_faces;
           ++d)
        for (std::size_t size = least_size; size <= 4; ++size)
          for (std::size_t n_edges = 1; n_edges < size; ++n_edges)
            for (std::size_t start = 0; start < discs[d].rim.size(); ++start)
              if (const auto disc = glued(discs[d], start, n_edges, size))
                record(*disc);
      return catalogue;
    }
  } // namespace

  const std::vector<Pattern> &
  patterns(const unsigned int rim_size, const bool with_triangles)
  {
    static const Catalogue pure = enumerate(4, 6), mixed = enumerate(3, 4);
    return (with_triangles ? mixed : pure)[rim_size];
  }
} // namespace harmap::meshing
