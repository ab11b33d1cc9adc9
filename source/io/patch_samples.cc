#include "io/patch_samples.h"

#include "base/parallel.h"

namespace harmap
{
  void
  sample_patch(const WeightedPatch &nurbs,
               const std::vector<double> &us,
               const std::vector<double> &vs,
               const std::function<void(std::size_t, const Sample &)> &visit)
  {
    const Patch &patch = nurbs.patch;
    const bool is_rational = nurbs.is_rational();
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
      // With weights they are those of w x, and of (w, w_v).
      std::vector<Point> values(n), slopes(n), weights(n);
      for (unsigned int j = 0; j <= patch.bases[1].degree; ++j)
        for (std::size_t i = 0; i < n; ++i)
          {
            const std::size_t c = (v.first + j) * n + i;
            const double w = is_rational ? nurbs.weights[c] : 1;
            const Point offset = w * (patch.points[c] - origin);
            weights[i] += w * Point(v.derivatives[0][j], v.derivatives[1][j]);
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
          if (is_rational)
            {
              Point w;
              double w_u = 0;
              for (unsigned int i = 0; i <= patch.bases[0].degree; ++i)
                {
                  w += u.derivatives[0][i] * weights[u.first + i];
                  w_u += u.derivatives[1][i] * weights[u.first + i].x;
                }
              const Point x = sample.point / w.x;
              sample = {
                x, (sample.du - w_u * x) / w.x, (sample.dv - w.y * x) / w.x};
            }
          sample.point += origin;
          visit(row * us.size() + column, sample);
        }
    });
  }

} // namespace harmap
