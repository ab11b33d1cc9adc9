#include "layout/fitted/search/annealing.h"

#include "layout/fitted/search/cavity.h"
#include "layout/fitted/search/chords.h"
#include "layout/fitted/search/relaxation.h"

#include <algorithm>

namespace harmap::meshing
{
  namespace
  {
    /** A move must gain this much, in patches, or the search would wander among
     * equals. */
    constexpr double least_gain = 1e-3;

    /** Bounds the time spent on a folded face, whose cost is huge. */
    constexpr double most_tries = 16;

    /** The descent ends once a sweep keeps this share of the faces; annealing
     * does better from there. */
    constexpr double stalled_share = 0.96;

    /** The temperatures of a draft and at the start of annealing, in patches:
     * one patch more is accepted every third to fifth time. */
    constexpr double draft_temperature = 0.6, first_temperature = 0.9;

    /** A triangle's price rises by this over so many sweeps, as it will be cut
     * into three patches and split the chords through them. */
    constexpr double triangle_surcharge = 4;
    constexpr std::size_t draft_sweeps = 8;

    /** A large draft gets no more visits to its faces, or else half those
     * sweeps. */
    constexpr std::size_t most_draft_visits = 2500;

    /** Where the control points are the aim, they count so many times as much.
     */
    constexpr double economy = 7;

    /** The visits to faces that annealing aims at, so that a small mesh cools
     * more slowly, and the bounds on its sweeps. */
    constexpr std::size_t visits = 2000, fewest_sweeps = 25, most_sweeps = 60;

    /** A large mesh gets no more visits than these, or else so many sweeps. */
    constexpr std::size_t most_visits = 6000, hasty_sweeps = 8;

    bool
    is_emphasised(const Mesh &mesh, const Face &face)
    {
      return std::any_of(
        face.vertices.begin(),
        face.vertices.begin() + face.size,
        [&](const unsigned int v) { return mesh.vertices()[v].emphasis > 1; });
    }

    /** Tries moves at each face, more at the costly ones, under Metropolis'
     * rule. */
    void
    sweep(Mesh &mesh,
          Random &random,
          const double temperature,
          const bool emphasised_only = false)
    {
      Objective objective(mesh);
      Cavity cavity(mesh, objective, random);
      const auto allowance = [&] {
        return -temperature * std::log(random.uniform()) - least_gain;
      };
      for (unsigned int f = 0, end = mesh.faces().size(); f < end; ++f)
        {
          const Face face = mesh.faces()[f];
          if (face.size == 0 || (emphasised_only && !is_emphasised(mesh, face)))
            continue;
          if (!mesh.prices().is_draft() &&
              collapse_chord(
                mesh, objective, f, random.below(2), random, allowance()))
            continue;
          for (unsigned int n = std::min(2 * face.cost + 1, most_tries); n > 0;
               --n)
            if (cavity.refill(f, allowance()))
              break;
        }
      mesh.compact();
      relax_all(mesh);
    }

    /** Sweeps for as long as the number of faces falls briskly. */
    void
    descend(Mesh &mesh, Random &random)
    {
      for (std::size_t before = 2 * mesh.faces().size();
           mesh.faces().size() < stalled_share * before;)
        {
          before = mesh.faces().size();
          sweep(mesh, random, 0);
        }
    }

    void
    set_triangle_price(Mesh &mesh, const double price)
    {
      Prices prices = mesh.prices();
      prices.triangle = price;
      mesh.set_prices(prices);
    }
  } // namespace

  void
  coarsen(Mesh &mesh, Random &random)
  {
    set_triangle_price(mesh, 1);
    descend(mesh, random);
    const std::size_t n_sweeps = std::clamp(
      most_draft_visits / mesh.faces().size(), draft_sweeps / 2, draft_sweeps);
    for (unsigned int i = 1; i <= n_sweeps; ++i)
      {
        set_triangle_price(mesh, 1 + triangle_surcharge * i / n_sweeps);
        sweep(mesh, random, draft_temperature);
      }
  }

  void
  make_quadrilaterals(Mesh &mesh, const bool every_face)
  {
    subdivide(mesh, every_face);
    set_triangle_price(mesh, 0);
    for (unsigned int i = 0; i < 3; ++i)
      relax_all(mesh);
  }

  void
  anneal(Mesh &mesh, Random &random, const bool emphasised_only)
  {
    if (!emphasised_only)
      descend(mesh, random);
    // Halving 8000 control points on 30 patches is worth eight patches, and so
    // in proportion.
    const double n_faces = mesh.faces().size();
    Prices prices = mesh.prices();
    prices.size = (mesh.samples().spans_per_length() > 0 ? economy : 1) * 2 *
                  std::pow(std::max(1., n_faces / 30), 2. / 3);
    mesh.set_prices(prices);

    const unsigned int n_sweeps = std::min(
      std::clamp(visits / mesh.faces().size(), fewest_sweeps, most_sweeps),
      std::max(most_visits / mesh.faces().size(), hasty_sweeps));
    Mesh best = mesh;
    double least = Objective(mesh).value();
    for (unsigned int i = n_sweeps; i-- > 0;)
      {
        sweep(mesh, random, first_temperature * i / n_sweeps, emphasised_only);
        if (const double value = Objective(mesh).value(); value < least)
          {
            least = value;
            best = mesh;
          }
      }
    mesh = std::move(best);
    for (unsigned int i = 0; i < 5; ++i)
      relax_all(mesh);
  }
} // namespace harmap::meshing
