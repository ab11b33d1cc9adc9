#include "space/tensor/tile_matrix.h"

#include "base/with_constant.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    template <unsigned int size, typename Real>
    void
    add_block(const double *__restrict from, Real *__restrict to)
    {
#pragma GCC unroll 16
      for (unsigned int e = 0; e < size; ++e)
        to[e] += static_cast<Real>(from[e]);
    }

    /**
     * Sums a tile's matrix strip by strip, for w = degree + 1 functions on a
     * span. A band is a banded matrix of blocks in the functions along u. Each
     * strip gives four bands for each lane, one for each choice of value or
     * slope along v in the test and the trial function. These add to the bands
     * of the w x w pairs of functions along v, which go to the matrix as soon
     * as they are complete.
     */
    template <unsigned int w>
    class TileSum
    {
    public:
      TileSum(const Space &space, BlockRows &matrix)
        : space(space)
        , matrix(matrix)
        , area(matrix.block_size * matrix.block_size)
      {}

      void
      add(const PatchIntegrand &integrand,
          const Tile &tile,
          const Vector &x,
          const double convexity)
      {
        const GridBasis &basis = integrand.test_basis();
        const std::vector<Strip> strips = integrand.strips(tile);
        patch = tile.patch;
        along = {overlaps(space.bases(patch)[0]),
                 overlaps(space.bases(patch)[1])};
        columns = basis.u.functions(strips[0].u);
        band =
          (columns.size() * stencil * area + Pack::width - 1) / Pack::width;
        open_bands.assign(w * stencil * band, 0.);
        tabulate_products(basis.u, strips[0].u);

        unsigned int open_row = basis.v.first[strips[0].v[0]];
        for (const Strip &strip : strips)
          {
            integrand.evaluate(
              x, strip, PatchIntegrand::Wanted::tangent, convexity, values);
            strip_bands.assign(4 * band * Pack::width, 0.);
            vectorised([&] {
              integrate_along_u(integrand, strip);
              separate_lanes();
            });
            for (unsigned int lane = 0; lane < strip.n_lanes; ++lane)
              {
                for (; open_row < basis.v.first[strip.v[lane]]; ++open_row)
                  close_row(open_row);
                vectorised(
                  [&] { integrate_along_v(basis.v, strip.v[lane], lane); });
              }
          }
        for (unsigned int j = 0; j < w; ++j)
          close_row(open_row + j);
      }

    private:
      static constexpr unsigned int stencil = 2 * w - 1;

      /** For each choice of value or slope in both, the products of two
       * functions at each point. */
      void
      tabulate_products(const BasisTable &table, const Range points)
      {
        products.resize(4 * points.size() * w * w);
        double *product = products.data();
        for (unsigned int kind = 0; kind < 4; ++kind)
          for (unsigned int q = points.begin; q < points.end; ++q)
            for (unsigned int k = 0; k < w * w; ++k)
              *product++ =
                table.at(q, kind / 2)[k / w] * table.at(q, kind % 2)[k % w];
      }

      void
      integrate_along_u(const PatchIntegrand &integrand, const Strip &strip)
      {
        const unsigned int n = matrix.block_size, d = integrand.depth(),
                           m = n * d, per_cell = integrand.points_per_cell();
        const unsigned int *first =
          &integrand.test_basis().u.first[strip.u.begin];
        for (unsigned int a = 0; a < d; ++a)
          for (unsigned int b = 0; b < d; ++b)
            {
              const double *table =
                &products[(2 * (a == d - 2) + (b == d - 2)) * strip.u.size() *
                          w * w];
              Pack *target = &strip_bands[(2 * (a == d - 1) + (b == d - 1)) *
                                          band * Pack::width];
              for (unsigned int q = 0; q < strip.u.size(); q += per_cell)
                for (unsigned int c = 0; c < n; ++c)
                  for (unsigned int e = 0; e < n; ++e)
                    integrate_cell(
                      &values.tangent[(q * m + c * d + a) * m + e * d + b],
                      m * m,
                      per_cell,
                      table + q * w * w,
                      target +
                        ((first[q] - columns.begin) * stencil + w - 1) * area +
                        c * n + e);
            }
      }

      /** Adds one entry of the tangent, summed over a cell's points, to the w x
       * w entries from a band's diagonal on. */
      void
      integrate_cell(const Pack *__restrict tangent,
                     const unsigned int stride,
                     const unsigned int n_points,
                     const double *__restrict table,
                     Pack *__restrict diagonal) const
      {
        constexpr unsigned int rows_at_once = w <= 4 ? (w == 3 ? 3 : 2) : 1,
                               size = rows_at_once * w;
        for (unsigned int i = 0; i < w; i += rows_at_once)
          {
            const auto entry = [&](const unsigned int k) -> Pack & {
              return diagonal[((i + k / w) * (stencil - 1) + k % w) *
                              std::size_t(area)];
            };
            Pack sums[size];
#pragma GCC unroll 9
            for (unsigned int k = 0; k < size; ++k)
              sums[k] = entry(k);
            for (std::size_t q = 0; q < n_points; ++q)
              {
#pragma GCC unroll 9
                for (unsigned int k = 0; k < size; ++k)
                  sums[k] += table[(q * w + i) * w + k] * tangent[q * stride];
              }
#pragma GCC unroll 9
            for (unsigned int k = 0; k < size; ++k)
              entry(k) = sums[k];
          }
      }

      /** Transposes each four packs, so that pack 4 k + lane holds four entries
       * of that lane. */
      void
      separate_lanes()
      {
        for (std::size_t k = 0; k < strip_bands.size(); k += 4)
          {
            Pack *p = &strip_bands[k];
            const Pack::Lanes a = __builtin_shufflevector(
                                p[0].lanes, p[1].lanes, 0, 4, 2, 6),
                              b = __builtin_shufflevector(
                                p[0].lanes, p[1].lanes, 1, 5, 3, 7);
            const Pack::Lanes c = __builtin_shufflevector(
                                p[2].lanes, p[3].lanes, 0, 4, 2, 6),
                              d = __builtin_shufflevector(
                                p[2].lanes, p[3].lanes, 1, 5, 3, 7);
            p[0].lanes = __builtin_shufflevector(a, c, 0, 1, 4, 5);
            p[1].lanes = __builtin_shufflevector(b, d, 0, 1, 4, 5);
            p[2].lanes = __builtin_shufflevector(a, c, 2, 3, 6, 7);
            p[3].lanes = __builtin_shufflevector(b, d, 2, 3, 6, 7);
          }
      }

      void
      integrate_along_v(const BasisTable &table,
                        const unsigned int q,
                        const unsigned int lane)
      {
        const std::size_t size = band;
        const Pack *__restrict kinds = &strip_bands[lane];
        Pack value[w], slope[w];
        for (unsigned int j = 0; j < w; ++j)
          {
            value[j] = table.at(q, 0)[j];
            slope[j] = table.at(q, 1)[j];
          }
        for (unsigned int j = 0; j < w; ++j)
          {
            Pack *__restrict target = open_band(table.first[q] + j, w - 1 - j);
            for (std::size_t k = 0; k < size; ++k)
              {
                const Pack of_value = value[j] * kinds[4 * k] +
                                      slope[j] * kinds[4 * (2 * size + k)];
                const Pack of_slope = value[j] * kinds[4 * (size + k)] +
                                      slope[j] * kinds[4 * (3 * size + k)];
#pragma GCC unroll 7
                for (unsigned int l = 0; l < w; ++l)
                  target[l * size + k] = target[l * size + k] +
                                         value[l] * of_value +
                                         slope[l] * of_slope;
              }
          }
      }

      /** The band of test function j and trial function j + offset - (w - 1)
       * along v. */
      Pack *
      open_band(const unsigned int j, const unsigned int offset)
      {
        return &open_bands[(j % w * stencil + offset) * band];
      }

      void
      close_row(const unsigned int j)
      {
        with_constant<1, 4, 16>(area, [&](const auto size) {
          matrix.with_values([&](auto *blocks) {
            vectorised([&] { scatter<size()>(j, blocks); });
          });
        });
        std::fill_n(open_band(j, 0), stencil * band, 0.);
      }

      template <unsigned int size, typename Real>
      void
      scatter(const unsigned int j, Real *blocks)
      {
        const std::size_t n = along[0].size();
        const unsigned int *dofs = space.dofs(patch).data();
        for (unsigned int i = columns.begin; i < columns.end; ++i)
          {
            if (!matrix.wants(dofs[j * n + i]))
              continue;
            const unsigned int row = matrix.local_row[dofs[j * n + i]];
            const unsigned int *all = matrix.columns.data(),
                               *begin = all + matrix.starts[row],
                               *end = all + matrix.starts[row + 1],
                               *place = begin;
            const Range u = along[0][i];
            for (unsigned int l = along[1][j].begin; l < along[1][j].end; ++l)
              {
                const double *from =
                  reinterpret_cast<const double *>(
                    open_band(j, l + w - 1 - j)) +
                  ((i - columns.begin) * stencil + u.begin + w - 1 - i) * size;
                for (unsigned int k = u.begin; k < u.end;
                     ++k, ++place, from += size)
                  {
                    // Away from the interfaces the columns come in order.
                    if (place == end || *place != dofs[l * n + k])
                      place = std::lower_bound(begin, end, dofs[l * n + k]);
                    add_block<size>(from, blocks + (place - all) * size);
                  }
              }
          }
      }

      const Space &space;
      BlockRows &matrix;
      const unsigned int area;
      unsigned int patch = 0;
      std::array<std::vector<Range>, 2> along;
      /** The tile's functions along u. */
      Range columns;
      /** The size of a band of one lane, in packs. */
      std::size_t band = 0;
      PatchIntegrand::Values values;
      std::vector<double> products;
      std::vector<Pack> strip_bands, open_bands;
    };

    /** The cells of a row, within a range, between the first and the last that
     * a matrix needs. */
    Range
    needed_cells(const Space &space,
                 const BlockRows &matrix,
                 const unsigned int patch,
                 const std::vector<unsigned int> &u_spans,
                 const unsigned int v_span,
                 Range cells)
    {
      const unsigned int p = space.degree(),
                         n = space.bases(patch)[0].n_functions();
      const auto needed = [&](const unsigned int cell) {
        for (unsigned int j = v_span - p; j <= v_span; ++j)
          for (unsigned int i = u_spans[cell] - p; i <= u_spans[cell]; ++i)
            if (matrix.wants(space.dofs(patch)[j * n + i]))
              return true;
        return false;
      };
      while (cells.size() > 0 && !needed(cells.begin))
        ++cells.begin;
      while (cells.size() > 0 && !needed(cells.end - 1))
        --cells.end;
      return cells;
    }
  } // namespace

  std::vector<Tile>
  tiles_for(const Space &space, const BlockRows &matrix)
  {
    std::vector<Tile> tiles;
    for (unsigned int patch = 0; patch < space.n_patches(); ++patch)
      {
        const std::vector<unsigned int> u_spans = spans(space.bases(patch)[0]),
                                        v_spans = spans(space.bases(patch)[1]);
        const unsigned int n = u_spans.size(),
                           n_tiles = (n + tile_width - 1) / tile_width;
        for (unsigned int t = 0; t < n_tiles; ++t)
          for (unsigned int row = 0; row < v_spans.size(); ++row)
            {
              const Range cells =
                needed_cells(space,
                             matrix,
                             patch,
                             u_spans,
                             v_spans[row],
                             {n * t / n_tiles, n * (t + 1) / n_tiles});
              if (cells.size() == 0)
                continue;
              if (!tiles.empty() && tiles.back().patch == patch &&
                  tiles.back().v.end == row &&
                  tiles.back().u.begin == cells.begin &&
                  tiles.back().u.end == cells.end)
                ++tiles.back().v.end;
              else
                tiles.push_back({patch, cells, {row, row + 1}});
            }
      }
    return tiles;
  }

  void
  add_tiles(const Space &space,
            const std::vector<PatchIntegrand> &integrands,
            const std::vector<Tile> &tiles,
            const Vector &x,
            const double convexity,
            BlockRows &matrix)
  {
    with_constant<3, 4, 5, 6, 7>(space.degree() + 1, [&](const auto width) {
      TileSum<width()> sum(space, matrix);
      for (const Tile &tile : tiles)
        sum.add(integrands[tile.patch], tile, x, convexity);
    });
  }
} // namespace harmap
