#include "space/cells/extraction.h"

#include "spline/knot_vector.h"

namespace harmap
{
  namespace
  {
    /** The extraction operator along one patch direction. */
    struct Factor
    {
      Factor(const Space &space,
             const std::vector<double> &nodes,
             const KnotSpan &span,
             const ActiveSplines &active,
             const unsigned int direction)
        : count(active.count[direction])
      {
        // A nodal element's coefficients are the values at its nodes.
        for (std::size_t n = 0; n < nodes.size(); ++n)
          {
            const double s =
              span.frame.reversed[direction] ? 1 - nodes[n] : nodes[n];
            const BasisValues values = basis_values(
              space.bases(span.patch)[direction],
              active.knot[direction],
              (1 - s) * span.lower[direction] + s * span.upper[direction],
              0);
            for (unsigned int i = 0; i < count; ++i)
              weights[i][n] =
                values.derivatives[0][active.skipped[direction] + i];
          }
      }

      unsigned int count;
      /** Entry [i][n] is the weight of node n in the i-th active B-spline. */
      double weights[max_degree + 1][max_degree + 1];
    };
  } // namespace

  Shapes
  extract(const Shapes &lagrange,
          const std::vector<double> &nodes,
          const Space &space,
          const KnotSpan &span,
          const unsigned int side)
  {
    const ActiveSplines active(space, span, side);
    const Factor u(space, nodes, span, active, 0),
      v(space, nodes, span, active, 1);
    const unsigned int n = nodes.size();
    const std::size_t length = lagrange.index(1, 0);
    const std::size_t stride_u = span.frame.axis(0) == 0 ? length : n * length,
                      stride_v = (n + 1) * length - stride_u;

    Shapes result{active.dofs, lagrange.n_derivatives, lagrange.n_packs, {}};
    result.table.resize(result.dofs.size() * length);
    std::vector<Pack> half(n * length);
    vectorised([&] {
      for (unsigned int i = 0; i < u.count; ++i)
        {
          for (unsigned int k = 0; k < n; ++k)
            combine(u.weights[i],
                    n,
                    &lagrange.table[k * stride_v],
                    stride_u,
                    length,
                    &half[k * length]);
          for (unsigned int j = 0; j < v.count; ++j)
            {
              const unsigned int function = j * u.count + i;
              combine(v.weights[j],
                      n,
                      half.data(),
                      length,
                      length,
                      &result.table[function * length]);
            }
        }
    });
    return result;
  }
} // namespace harmap
