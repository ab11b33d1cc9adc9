#include "space/convexify.h"

namespace harmap
{
  namespace
  {
    /** Jacobi's method: the columns of v approach the eigenvectors. */
    struct Diagonalisation
    {
      Pack a[4][4], v[4][4];

      template <int p, int q>
      void
      rotate()
      {
        const Pack gap = a[q][q] - a[p][p], off = 2. * a[p][q];
        const Pack root = sqrt(gap * gap + off * off + 1e-200);
        const Pack t = off / (gap + where_positive(gap, root, -root)),
                   c = 1. / sqrt(1. + t * t), s = t * c;
        a[p][p] -= t * a[p][q];
        a[q][q] += t * a[p][q];
        a[p][q] = a[q][p] = 0.;
#pragma GCC unroll 4
        for (int k = 0; k < 4; ++k)
          {
            const Pack vp = v[k][p], ap = a[k][p];
            v[k][p] = c * vp - s * v[k][q];
            v[k][q] = s * vp + c * v[k][q];
            if (k == p || k == q)
              continue;
            a[k][p] = a[p][k] = c * ap - s * a[k][q];
            a[k][q] = a[q][k] = s * ap + c * a[k][q];
          }
      }

      void
      sweep()
      {
        rotate<0, 3>();
        rotate<1, 2>();
        rotate<0, 1>();
        rotate<2, 3>();
        rotate<0, 2>();
        rotate<1, 3>();
      }
    };
  } // namespace

  void
  convexify(Pack *tangent, const double share)
  {
    vectorised([&] {
      Diagonalisation m;
      for (unsigned int i = 0; i < 4; ++i)
        for (unsigned int j = 0; j < 4; ++j)
          {
            m.a[i][j] = tangent[4 * i + j];
            m.v[i][j] = i == j ? 1. : 0.;
          }
      for (unsigned int sweep = 0; sweep < 3; ++sweep)
        m.sweep();
      for (unsigned int k = 0; k < 4; ++k)
        {
          const Pack lift = where_positive(m.a[k][k], 0., -share * m.a[k][k]);
          for (unsigned int i = 0; i < 4; ++i)
            for (unsigned int j = 0; j < 4; ++j)
              tangent[4 * i + j] += lift * m.v[i][k] * m.v[j][k];
        }
    });
  }
} // namespace harmap
