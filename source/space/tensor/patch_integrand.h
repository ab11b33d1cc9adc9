#pragma once
#include "space/equation.h"
#include "space/tensor/grid.h"

namespace harmap
{
  /** A rectangle of cells of one patch. */
  struct Tile
  {
    unsigned int patch;
    Range u, v;
  };

  /** The most cells along u in a tile, so that a strip's data stays in the
   * cache. */
  constexpr unsigned int tile_width = 32;

  /**
   * A first-order equation at the quadrature points of one patch. It takes the
   * form from the reference coordinates to the patch coordinates and applies
   * the quadrature weights.
   */
  class PatchIntegrand
  {
  public:
    enum class Wanted
    {
      energy,
      flux,
      tangent
    };

    /** What evaluate() gives, point after point, and its work space. */
    struct Values
    {
      /** Entry [c * depth() + a] multiplies derivative a of component c of the
       * test function. */
      std::vector<Pack> flux;
      /** Its derivatives by the same list for the unknowns, row by row. */
      std::vector<Pack> tangent;
      /** The integral of the energy density, and its least value. */
      double energy = 0, least_density = 0;

      std::vector<Pack> scratch, unknowns, reference;
      std::vector<std::vector<Pack>> known;
    };

    /** The cells and test functions are those of @p space; the unknowns lie in
     * @p state_space. */
    PatchIntegrand(const Equation &equation,
                   const QuadratureRule &rule,
                   const Space &space,
                   const Space &state_space,
                   unsigned int patch);

    /** The number of derivatives in the lists: (value,) d/du, d/dv. */
    unsigned int
    depth() const
    {
      return n_derivatives;
    }

    unsigned int
    n_components() const
    {
      return equation.form->signature.n_components;
    }

    unsigned int
    points_per_cell() const
    {
      return grid[0].per_cell;
    }

    const GridBasis &
    test_basis() const
    {
      return test;
    }

    /** The strips of a tile, by rising v. */
    std::vector<Strip>
    strips(const Tile &tile) const;

    /** The tangent of an energy is convexified by the given share. */
    void
    evaluate(const Vector &x,
             const Strip &strip,
             Wanted wanted,
             double convexity,
             Values &values) const;

  private:
    template <unsigned int n, unsigned int d>
    void
    apply_form(const Strip &strip,
               Wanted wanted,
               double convexity,
               Values &values) const;

    const Equation &equation;
    unsigned int patch;
    unsigned int n_derivatives;
    const unsigned int *state_dofs;
    std::array<GridLine, 2> grid;
    GridBasis test, state, reference;
    std::vector<GridBasis> known;
  };
} // namespace harmap
