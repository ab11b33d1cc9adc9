#pragma once
#include "space/form.h"

#include <algorithm>
#include <vector>

namespace harmap
{
  /** Quadrature points on a face, as seen from its first cell. */
  struct FacePoints : Points
  {
    /** The outer unit normal, in the reference domain. */
    Vector2<Pack> normal;
    /** The length of a cell's edge across the face; of two cells, the harmonic
     * mean. */
    Pack width;
  };

  /** The B-splines that act on a cell or on one side of a face. */
  struct Shapes
  {
    std::vector<unsigned int> dofs;
    /** 3 or 6, from the start of the list in Derivatives. */
    unsigned int n_derivatives = 0;
    unsigned int n_packs = 0;
    std::vector<Pack> table;

    /** The place in the table of a function's derivative at the first pack. */
    std::size_t
    index(const unsigned int function, const unsigned int derivative) const
    {
      return (function * n_derivatives + derivative) * n_packs;
    }

    const Pack *
    operator()(const unsigned int function, const unsigned int derivative) const
    {
      return &table[index(function, derivative)];
    }
  };

  /** The weighted sum of n rows of this length, which lie a stride apart. */
  inline void
  combine(const double *weights,
          const unsigned int n,
          const Pack *rows,
          const std::size_t stride,
          const std::size_t length,
          Pack *sum)
  {
    std::fill_n(sum, length, Pack(0.));
    unsigned int k = 0;
    for (; k + 4 <= n; k += 4, rows += 4 * stride)
      {
        const Pack a = weights[k], b = weights[k + 1], c = weights[k + 2],
                   d = weights[k + 3];
        for (std::size_t e = 0; e < length; ++e)
          sum[e] += a * rows[e] + b * rows[stride + e] +
                    c * rows[2 * stride + e] + d * rows[3 * stride + e];
      }
    for (; k < n; ++k, rows += stride)
      for (std::size_t e = 0; e < length; ++e)
        sum[e] += weights[k] * rows[e];
  }

  /** All that is needed to integrate over one cell or face. */
  struct Element
  {
    enum Kind
    {
      cell,
      /** A face across which the basis is only C0. */
      interface,
      boundary
    };

    Kind kind = cell;
    /** One for each pack, with `known` unset; a cell has no normal. */
    std::vector<FacePoints> points;
    /** In the reference domain; zero where the last point only fills a pack. */
    std::vector<Pack> weights;
    /** Equation::known, pack after pack. */
    std::vector<KnownMap> known;
    /**
     * An interface has its two sides; a cell has the space and, if there is
     * one, the subspace. Faces leave out functions whose gradient vanishes.
     */
    std::vector<Shapes> shapes;
  };
} // namespace harmap
