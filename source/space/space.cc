#include "space/space.h"

#include "base/assert.h"
#include "spline/interpolation.h"
#include "spline/patch.h"

#include <algorithm>
#include <map>

namespace harmap
{
  Space::Space(Topology topology, std::vector<KnotVector> chains)
  {
    Data made{std::move(topology), std::move(chains)};
    Assert(std::all_of(made.chains.begin(),
                       made.chains.end(),
                       [&](const KnotVector &chain) {
                         return chain.degree == made.chains[0].degree;
                       }),
           ExcMessage("All chains have one degree."));
    made.bases.resize(made.topology.n_patches());
    for (unsigned int patch = 0; patch < made.bases.size(); ++patch)
      {
        for (unsigned int d = 0; d < 2; ++d)
          {
            const Topology::Strand strand = made.topology.strand(patch, d);
            made.bases[patch][d] = strand.reversed ?
                                     reversed(made.chains[strand.chain]) :
                                     made.chains[strand.chain];
          }
        made.n_cells += spans(made.bases[patch][0]).size() *
                        spans(made.bases[patch][1]).size();
      }
    made.number_dofs();
    data = std::make_shared<const Data>(std::move(made));
  }

  void
  Space::Data::number_dofs()
  {
    std::map<unsigned int, unsigned int> vertex_dofs;
    unsigned int count = 0;
    for (unsigned int patch = 0; patch < bases.size(); ++patch)
      {
        const unsigned int n = bases[patch][0].n_functions(),
                           size = n * bases[patch][1].n_functions();
        const std::array<unsigned int, 4> corners{0, n - 1, size - 1, size - n};
        std::vector<unsigned int> own(size, no_index);
        for (unsigned int c = 0; c < 4; ++c)
          own[corners[c]] =
            vertex_dofs.emplace(topology.corners(patch)[c], no_index)
              .first->second;
        for (unsigned int s = 0; s < 4; ++s)
          if (const Topology::Side &side = topology.side(patch, s);
              side.neighbour < patch)
            {
              const auto here = side_indices(bases[patch], s),
                         there = side_indices(bases[side.neighbour],
                                              side.neighbour_side);
              for (std::size_t k = 0; k < here.size(); ++k)
                own[here[k]] =
                  dofs[side.neighbour]
                      [there[side.reversed ? here.size() - 1 - k : k]];
            }
        for (unsigned int &dof : own)
          if (dof == no_index)
            dof = count++;
        for (unsigned int c = 0; c < 4; ++c)
          vertex_dofs[topology.corners(patch)[c]] = own[corners[c]];

        on_boundary.resize(count);
        for (unsigned int s = 0; s < 4; ++s)
          if (topology.side(patch, s).at_boundary())
            for (const unsigned int i : side_indices(bases[patch], s))
              on_boundary[own[i]] = true;
        dofs.push_back(std::move(own));
      }
  }

  Space
  Space::refined() const
  {
    std::vector<KnotVector> finer;
    for (const KnotVector &chain : chains())
      finer.push_back(bisected(chain));
    return {topology(), std::move(finer)};
  }

  std::optional<Space>
  Space::coarsened() const
  {
    if (n_cells() == n_patches())
      return std::nullopt;
    std::vector<KnotVector> coarser;
    for (const KnotVector &chain : chains())
      {
        const std::vector<double> lines = breaks(chain);
        std::vector<double> kept;
        for (std::size_t k = 2; k + 1 < lines.size(); k += 2)
          kept.insert(kept.end(), multiplicity(chain, lines[k]), lines[k]);
        coarser.push_back(with_knots(uniform_knots(degree(), 1), kept));
      }
    return Space(topology(), std::move(coarser));
  }

  std::vector<Patch>
  Space::patches(const Vector &x, const unsigned int first) const
  {
    const std::size_t n_components = x.size() / n_dofs();
    Assert(x.size() == n_components * n_dofs() && first + 2 <= n_components,
           ExcMessage("The coefficients belong to another space."));
    std::vector<Patch> result;
    for (unsigned int patch = 0; patch < n_patches(); ++patch)
      {
        std::vector<Point> points;
        points.reserve(dofs(patch).size());
        for (const unsigned int dof : dofs(patch))
          points.emplace_back(x[dof * n_components + first],
                              x[dof * n_components + first + 1]);
        result.push_back({bases(patch), std::move(points)});
      }
    return result;
  }

  Vector
  Space::coefficients(const std::vector<Patch> &patches) const
  {
    Assert(std::equal(patches.begin(),
                      patches.end(),
                      data->dofs.begin(),
                      data->dofs.end(),
                      [](const Patch &patch, const auto &dofs) {
                        return patch.points.size() == dofs.size();
                      }),
           ExcMessage("The map must be given in this space's bases."));
    Vector x(2 * n_dofs());
    for (unsigned int patch = 0; patch < n_patches(); ++patch)
      for (std::size_t i = 0; i < dofs(patch).size(); ++i)
        for (unsigned int c = 0; c < 2; ++c)
          x[2 * dofs(patch)[i] + c] = patches[patch].points[i][c];
    return x;
  }

  Vector
  Space::interpolate(const std::function<Point(unsigned int, Point)> &map) const
  {
    std::vector<Patch> patches;
    for (unsigned int patch = 0; patch < n_patches(); ++patch)
      patches.push_back(harmap::interpolate(
        bases(patch), [&](const Point at) { return map(patch, at); }));
    return coefficients(patches);
  }

  Vector
  Space::interpolate(const std::vector<Patch> &map) const
  {
    return interpolate([&](const unsigned int patch, const Point at) {
      return evaluate(map[patch], at, 0).value;
    });
  }
} // namespace harmap
