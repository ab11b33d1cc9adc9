#pragma once
#include "space/line_energy.h"
#include "space/tensor/block_rows.h"
#include "space/tensor/monomial_program.h"

namespace harmap
{
  /** Integrates a LineEnergy. Every rank does all of it, on its threads. */
  class LineAssembler
  {
  public:
    LineAssembler(const Space &space, std::shared_ptr<const LineEnergy> energy);

    /** For a lone patch; x then lists its points. */
    LineAssembler(const std::array<KnotVector, 2> &bases,
                  std::shared_ptr<const LineEnergy> energy);

    /** Of each monomial on each cell, in the order of the coefficients; not a
     * number where the map folds. */
    Vector
    integrals(const Vector &x) const;

    Vector
    gradient(const Vector &x) const;

    /**
     * Adds the Hessian to the rows that a matrix owns. Towards convexity 1, the
     * terms that can make it indefinite fade out.
     */
    void
    add_hessian(const Vector &x, double convexity, BlockRows &matrix) const;

  private:
    /** A cell, or a piece of one that is cut. */
    struct Part
    {
      std::size_t cell;
      /** Where its ranges start among the tables. */
      std::array<std::size_t, 2> tables;
      double area;
    };

    void
    add_patch(const std::array<KnotVector, 2> &bases,
              const std::vector<unsigned int> &patch_dofs);

    /** Integrates over some parts, and calls use(kernel, lane, part) for each.
     */
    template <unsigned int level, typename Use>
    void
    integrate(const std::vector<std::size_t> &numbers,
              const Vector &x,
              double convexity,
              const Use &use) const;

    /** The same over all parts, on all threads. */
    template <unsigned int level, typename Use>
    void
    integrate_all(const Vector &x, const Use &use) const;

    std::shared_ptr<const LineEnergy> energy;
    MonomialProgram program;
    unsigned int degree = 0;
    std::vector<Part> parts;
    /** The basis functions of each cell, along u first. */
    std::vector<unsigned int> dofs;
    /** For each range: [point][order][function]. */
    std::vector<double> tables;
  };
} // namespace harmap
