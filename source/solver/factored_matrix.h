#pragma once
#include "solver/direct_solver.h"
#include "space/cells/assembly.h"

namespace harmap
{
  /** An assembled Jacobian with its LU factors. The pattern is analysed once.
   */
  class FactoredMatrix
  {
  public:
    /** @p fixed is as in Constraints, or empty. */
    explicit FactoredMatrix(const Mesh &mesh, std::vector<bool> fixed = {})
      : mesh(mesh)
      , fixed(std::move(fixed))
    {}

    /** The terms must couple the same unknowns at every call. */
    void
    assemble(const Terms &terms, const Vector &x = {})
    {
      if (!entries)
        entries =
          std::make_unique<SystemMatrix>(make_matrix(mesh, terms, fixed));
      assemble_jacobian(mesh, terms, x, *entries);

      if (solver)
        solver->refactor();
      else
        solver = std::make_unique<DirectSolver>(entries->share(), mesh.ranks);
    }

    /** See DirectSolver::solve(). */
    std::optional<Vector>
    solve(const Vector &right_hand_side, const bool transposed = false) const
    {
      return solver->solve(right_hand_side, transposed);
    }

    const SystemMatrix &
    matrix() const
    {
      return *entries;
    }

  private:
    const Mesh &mesh;
    const std::vector<bool> fixed;
    std::unique_ptr<SystemMatrix> entries;
    std::unique_ptr<DirectSolver> solver;
  };
} // namespace harmap
