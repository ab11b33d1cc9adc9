#pragma once
#include "solver/factored_matrix.h"
#include "solver/problem.h"
#include "space/boundary.h"

namespace harmap
{
  /** Terms that are assembled by mesh_loop and solved directly. */
  class AssembledProblem : public EnergyProblem
  {
  public:
    /**
     * With @p frozen, the problem linearises to those terms instead: they are
     * scalar, act on each component of the map, and know it as their given map.
     */
    AssembledProblem(std::shared_ptr<const Mesh> mesh,
                     Terms terms,
                     Constraints constraints,
                     std::optional<Terms> frozen = {})
      : mesh(std::move(mesh))
      , terms(std::move(terms))
      , frozen(std::move(frozen))
      , constraints(std::move(constraints))
      , jacobian(*this->mesh, this->constraints.fixed)
    {}

    Vector
    residual(const Vector &x) override
    {
      Vector result = assemble_residual(*mesh, terms, x);
      constrain_rows(constraints, x, result);
      return result;
    }

    void
    linearise(const Vector &x) override
    {
      if (frozen)
        jacobian.assemble(frozen->knowing({&x}));
      else
        jacobian.assemble(terms, x);
    }

    std::optional<Vector>
    solve(const Vector &right_hand_side, double) override
    {
      return jacobian.solve(right_hand_side);
    }

    std::optional<Vector>
    solve_transposed(const Vector &right_hand_side) override
    {
      return jacobian.solve(right_hand_side, true);
    }

    double
    energy(const Vector &x) override
    {
      return assemble_energy(*mesh, terms, x);
    }

    void
    convexify(const double share) override
    {
      terms.convexity = share;
    }

  private:
    const std::shared_ptr<const Mesh> mesh;
    Terms terms;
    const std::optional<Terms> frozen;
    const Constraints constraints;
    FactoredMatrix jacobian;
  };
} // namespace harmap
