#pragma once
#include "space/form.h"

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
