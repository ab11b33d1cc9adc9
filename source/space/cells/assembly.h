#pragma once
#include "space/cells/system_matrix.h"

namespace harmap
{
  /** The integrals that make up an equation. */
  struct Terms
  {
    std::shared_ptr<const Form> cell;
    /** Receives FacePoints, and the components of the first side followed by
     * those of the second. Faces have values and gradients only. */
    std::shared_ptr<const Form> interface = nullptr;
    /** Receives FacePoints; may leave out the last components. */
    std::shared_ptr<const Form> boundary = nullptr;
    /**
     * Maps in the mesh's own space. Points::known lists them after those of the
     * mesh; on an interface, each for the first side and then for the second.
     */
    std::vector<const Vector *> given = {};
    /**
     * Whether the last component lies in the mesh's subspace. Its coefficients
     * then follow those of all others.
     */
    bool has_multiplier = false;
    /** See EnergyProblem::convexify(). */
    double convexity = 0;

    /** These terms with given maps, which must outlive them. */
    Terms
    knowing(std::vector<const Vector *> maps) const
    {
      Terms result = *this;
      result.given = std::move(maps);
      return result;
    }
  };

  /** The number of unknowns. */
  std::size_t
  n_unknowns(const Mesh &mesh, const Terms &terms);

  /** The residual in every row, on every rank. */
  Vector
  assemble_residual(const Mesh &mesh, const Terms &terms, const Vector &x);

  double
  assemble_energy(const Mesh &mesh, const Terms &terms, const Vector &x);

  /** The least energy density at any quadrature point. */
  double
  least_density(const Mesh &mesh, const Terms &terms, const Vector &x);

  /** A matrix with room for the Jacobian; @p fixed is as in Constraints, or
   * empty. */
  SystemMatrix
  make_matrix(const Mesh &mesh,
              const Terms &terms,
              const std::vector<bool> &fixed = {});

  /** An empty @p x stands for zero, which serves for linear terms. */
  void
  assemble_jacobian(const Mesh &mesh,
                    const Terms &terms,
                    const Vector &x,
                    SystemMatrix &matrix);

} // namespace harmap
