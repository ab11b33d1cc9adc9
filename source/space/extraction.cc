#include "space/extraction.h"

#include "spline/knot_vector.h"

#include <utility>

namespace harmap
{
  namespace
  {
    /** The extraction operator along one patch direction. */
    struct Factor
    {
      Factor(const KnotVector &basis,
             const std::vector<double> &nodes,
             const KnotSpan &span,
             const unsigned int direction,
             const unsigned int side)
        : count(basis.degree + 1)
      {
        const unsigned int k = find_span(basis, span.centre()[direction]);
        first = k - basis.degree;
        unsigned int skipped = 0;
        if (side / 2 == direction)
          skipped = side % 2 * (std::exchange(count, 2) - 2);
        first += skipped;
        // A nodal element's coefficients are the values at its nodes.
        for (std::size_t n = 0; n < nodes.size(); ++n)
          {
            const double s =
              span.frame.reversed[direction] ? 1 - nodes[n] : nodes[n];
            const BasisValues values = basis_values(
              basis,
              k,
              (1 - s) * span.lower[direction] + s * span.upper[direction],
              0);
            for (unsigned int i = 0; i < count; ++i)
              weights[i][n] = values.derivatives[0][skipped + i];
          }
      }

      /** The B-splines that are kept. */
      unsigned int first, count;
      /** Entry [i][n] is the weight of node n in B-spline first + i. */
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
    const auto &bases = space.bases(span.patch);
    const Factor u(bases[0], nodes, span, 0, side),
      v(bases[1], nodes, span, 1, side);
    const unsigned int n = nodes.size();
    const std::size_t length = lagrange.index(1, 0);
    const std::size_t stride_u = span.frame.axis(0) == 0 ? length : n * length,
                      stride_v = (n + 1) * length - stride_u;

    Shapes result{{}, lagrange.n_derivatives, lagrange.n_packs, {}};
    result.dofs.resize(u.count * v.count);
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
              result.dofs[function] = space.dofs(
                span
                  .patch)[(v.first + j) * bases[0].n_functions() + u.first + i];
            }
        }
    });
    return result;
  }
} // namespace harmap
