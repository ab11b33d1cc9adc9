#include "space/tensor/tensor_assembler.h"

#include <algorithm>
#include <numeric>

namespace harmap
{
  namespace
  {
    constexpr unsigned int cells_per_job = 256;

    /** In cells. The values at a tile's points then stay in the cache. */
    constexpr unsigned int tile_height = 16;

    /** A tile's integrals against the test functions that do not vanish on it.
     */
    struct TileVector
    {
      unsigned int patch;
      Range columns, rows;
      std::vector<double> entries;
    };

    void
    integrate_strip(const PatchIntegrand &integrand,
                    const Strip &strip,
                    PatchIntegrand::Values &values,
                    TileVector &result)
    {
      const GridBasis &basis = integrand.test_basis();
      const unsigned int n = integrand.n_components(), d = integrand.depth(),
                         w = basis.u.width;
      const std::size_t length = n * result.columns.size();
      // Along u, into the factors of the test functions' values and slopes
      // along v.
      Pack *__restrict line = values.scratch.data();
      for (unsigned int q = strip.u.begin; q < strip.u.end; ++q)
        for (unsigned int c = 0; c < n; ++c)
          {
            const Pack *flux = &values.flux[((q - strip.u.begin) * n + c) * d];
            const Pack of_value = d == 3 ? flux[0] : 0., of_du = flux[d - 2],
                       of_dv = flux[d - 1];
            const double *value = basis.u.at(q, 0), *slope = basis.u.at(q, 1);
            Pack *local =
              line + 2 * ((basis.u.first[q] - result.columns.begin) * n + c);
            for (unsigned int i = 0; i < w; ++i, local += 2 * n)
              {
                local[0] += value[i] * of_value + slope[i] * of_du;
                local[1] += value[i] * of_dv;
              }
          }
      const Range rows =
        basis.v.functions({strip.v.front(), strip.v.back() + 1});
      for (unsigned int j = rows.begin; j < rows.end; ++j)
        {
          const Pack value = basis.v.across(strip.v, j, 0),
                     slope = basis.v.across(strip.v, j, 1);
          double *target = &result.entries[(j - result.rows.begin) * length];
          for (std::size_t k = 0; k < length; ++k)
            target[k] += (value * line[2 * k] + slope * line[2 * k + 1]).sum();
        }
    }

    TileVector
    integrate_tile(const PatchIntegrand &integrand,
                   const Tile &tile,
                   const Vector &x,
                   PatchIntegrand::Values &values)
    {
      const GridBasis &basis = integrand.test_basis();
      const std::vector<Strip> strips = integrand.strips(tile);
      TileVector result{
        tile.patch,
        basis.u.functions(strips[0].u),
        basis.v.functions({strips[0].v[0], strips.back().v.back() + 1}),
        {}};
      const std::size_t length =
        integrand.n_components() * result.columns.size();
      result.entries.resize(length * result.rows.size());
      for (const Strip &strip : strips)
        {
          integrand.evaluate(x, strip, PatchIntegrand::Wanted::flux, 0, values);
          values.scratch.assign(2 * length, 0.);
          vectorised(
            [&] { integrate_strip(integrand, strip, values, result); });
        }
      return result;
    }
  } // namespace

  TensorAssembler::TensorAssembler(const Space &space,
                                   const Space &state_space,
                                   Equation given)
    : space(space)
    , state_space(state_space)
    , equation(std::move(given))
  {
    const QuadratureRule rule = equation.rule(space);
    unsigned int load = cells_per_job;
    for (unsigned int patch = 0; patch < space.n_patches(); ++patch)
      {
        integrands.emplace_back(equation, rule, space, state_space, patch);
        const unsigned int n = spans(space.bases(patch)[0]).size(),
                           m = spans(space.bases(patch)[1]).size();
        for (unsigned int j = 0; j < m; j += tile_height)
          for (unsigned int i = 0; i < n; i += tile_width)
            {
              if (load >= cells_per_job)
                {
                  jobs.emplace_back();
                  load = 0;
                }
              const Tile tile{patch,
                              {i, std::min(n, i + tile_width)},
                              {j, std::min(m, j + tile_height)}};
              jobs.back().push_back(tile);
              load += tile.u.size() * tile.v.size();
            }
      }
  }

  Vector
  TensorAssembler::residual(const Vector &x, const Ranks &ranks) const
  {
    std::vector<std::vector<TileVector>> parts(jobs.size());
    ranks.share(jobs.size(), [&](const std::size_t job) {
      PatchIntegrand::Values values;
      for (const Tile &tile : jobs[job])
        parts[job].push_back(
          integrate_tile(integrands[tile.patch], tile, x, values));
    });

    const std::size_t n = equation.form->signature.n_components;
    Vector result(n * space.n_dofs());
    for (const std::vector<TileVector> &job : parts)
      for (const TileVector &part : job)
        {
          const double *entry = part.entries.data();
          for (std::size_t j = part.rows.begin; j < part.rows.end; ++j)
            {
              const unsigned int *dofs = &space.dofs(
                part.patch)[j * integrands[part.patch].test_basis().row_length];
              for (unsigned int i = part.columns.begin; i < part.columns.end;
                   ++i)
                for (std::size_t c = 0; c < n; ++c)
                  result[dofs[i] * n + c] += *entry++;
            }
        }
    ranks.sum(result);
    return result;
  }

  double
  TensorAssembler::energy(const Vector &x, const Ranks &ranks) const
  {
    std::vector<double> parts(jobs.size());
    ranks.share(jobs.size(), [&](const std::size_t job) {
      PatchIntegrand::Values values;
      for (const Tile &tile : jobs[job])
        for (const Strip &strip : integrands[tile.patch].strips(tile))
          {
            integrands[tile.patch].evaluate(
              x, strip, PatchIntegrand::Wanted::energy, 0, values);
            parts[job] += values.energy;
          }
    });
    ranks.sum(parts);
    return std::accumulate(parts.begin(), parts.end(), 0.);
  }

  std::vector<double>
  TensorAssembler::least_densities(const Vector &x) const
  {
    std::vector<double> least(space.n_patches(), HUGE_VAL);
    PatchIntegrand::Values values;
    for (const std::vector<Tile> &job : jobs)
      for (const Tile &tile : job)
        for (const Strip &strip : integrands[tile.patch].strips(tile))
          {
            integrands[tile.patch].evaluate(
              x, strip, PatchIntegrand::Wanted::energy, 0, values);
            least[tile.patch] =
              std::min(least[tile.patch], values.least_density);
          }
    return least;
  }

  void
  TensorAssembler::jacobian(const Vector &x,
                            const double convexity,
                            const std::vector<Tile> &tiles,
                            BlockRows &matrix) const
  {
    matrix.reset();
    add_tiles(space, integrands, tiles, x, convexity, matrix);
  }
} // namespace harmap
