#include "io/patch_samples.h"

#include "base/parallel.h"

namespace harmap
{
  void
  sample_patch(const Patch &patch,
               const std::vector<double> &us,
               const std::vector<double> &vs,
               const std::function<void(std::size_t, const Sample &)> &visit)
  {
    const auto basis_at = [&](const unsigned int d, const double t) {
      return basis_values(patch.bases[d], find_span(patch.bases[d], t), t, 1);
    };
    std::vector<BasisValues> along_u;
    along_u.reserve(us.size());
    for (const double u : us)
      along_u.push_back(basis_at(0, u));

    const std::size_t n = patch.bases[0].n_functions();
    parallel_for(vs.size(), [&](const std::size_t row) {
      const BasisValues v = basis_at(1, vs[row]);
      // The control points of x and x_v along this row, from a point of the
      // patch so as to stay accurate far from the origin.
      const Point origin = patch.points[v.first * n];
      std::vector<Point> values(n), slopes(n);
      for (unsigned int j = 0; j <= patch.bases[1].degree; ++j)
        for (std::size_t i = 0; i < n; ++i)
          {
            const Point offset = patch.points[(v.first + j) * n + i] - origin;
            values[i] += v.derivatives[0][j] * offset;
            slopes[i] += v.derivatives[1][j] * offset;
          }
      for (std::size_t column = 0; column < us.size(); ++column)
        {
          const BasisValues &u = along_u[column];
          Sample sample;
          for (unsigned int i = 0; i <= patch.bases[0].degree; ++i)
            {
              sample.point += u.derivatives[0][i] * values[u.first + i];
              sample.du += u.derivatives[1][i] * values[u.first + i];
              sample.dv += u.derivatives[0][i] * slopes[u.first + i];
            }
          sample.point += origin;
          visit(row * us.size() + column, sample);
        }
    });
  }

} // namespace harmap
