#pragma once
#include "base/pack.h"
#include "spline/knot_vector.h"
#include "spline/quadrature.h"

namespace harmap
{
  /** The indices from begin up to, but without, end. */
  struct Range
  {
    unsigned int begin = 0;
    unsigned int end = 0;

    unsigned int
    size() const
    {
      return end - begin;
    }

    bool
    contains(const unsigned int i) const
    {
      return begin <= i && i < end;
    }
  };

  /** The quadrature points along one direction of a patch, cell after cell. */
  struct GridLine
  {
    GridLine(const KnotVector &basis, const QuadratureRule &rule);

    unsigned int per_cell;
    std::vector<double> points, weights;
    /** The points drawn slightly into their cells, to tell on which side of a
     * knot they lie. */
    std::vector<double> inside;
  };

  /** A basis, with any knots, at the points of a grid line. */
  struct BasisTable
  {
    BasisTable(const KnotVector &basis, const GridLine &line);

    /** The values (k = 0) or slopes (k = 1) of the functions first[q], ... at
     * point q. */
    const double *
    at(const std::size_t q, const unsigned int k) const
    {
      return &entries[(2 * q + k) * width];
    }

    /** The functions that do not vanish on a range of points. */
    Range
    functions(const Range points) const
    {
      return {first[points.begin], first[points.end - 1] + width};
    }

    /** Function j's value or slope at a pack of points. */
    Pack
    across(const std::array<unsigned int, Pack::width> &points,
           const unsigned int j,
           const unsigned int k) const
    {
      return by_lane([&](const unsigned int lane) {
        const unsigned int q = points[lane];
        return j - first[q] < width ? at(q, k)[j - first[q]] : 0.;
      });
    }

    unsigned int width;
    std::vector<unsigned int> first;
    std::vector<double> entries;
  };

  /**
   * The unit of vector work: a run of quadrature points along u, each at four
   * values of v that fill the lanes of a Pack.
   */
  struct Strip
  {
    Range u;
    /** The last point repeats if fewer than four are left. */
    std::array<unsigned int, Pack::width> v;
    unsigned int n_lanes;
  };

  /** The coefficients of some scalar fields on a patch. */
  struct Net
  {
    const double *coefficients;
    /** The place of each control point among them; null for their own order. */
    const unsigned int *places;
    unsigned int n_components;
  };

  /** A tensor-product basis on a patch's quadrature grid. */
  class GridBasis
  {
  public:
    GridBasis(const std::array<KnotVector, 2> &bases,
              const std::array<GridLine, 2> &grid);

    /**
     * Evaluates by sum factorisation. For each point of the strip and each
     * component, @p result gets the value and the derivatives by u and v.
     */
    void
    evaluate(const Net &net,
             const Strip &strip,
             std::vector<Pack> &scratch,
             std::vector<Pack> &result) const;

    BasisTable u, v;
    /** The number of functions along u. */
    unsigned int row_length;
  };
} // namespace harmap
