#include "pipeline/schemes/hessian_recovery.h"

#include "forms/hessian_recovery.h"
#include "solver/factored_matrix.h"
#include "solver/linear/trilinos_solvers.h"
#include "space/boundary.h"
#include "space/interleaving.h"
#include "space/vectors.h"

namespace harmap
{
  namespace
  {
    namespace forms = hessian_recovery;

    /** Far more than the preconditioner needs on a regular system. */
    constexpr unsigned int most_krylov_steps = 200;
    constexpr double round_off = 1e-12;

    /**
     * The recovered Hessian of x has the entries H_k = M^-1 D_k x, with
     * constant M and D_k. The residual's derivative is then the Schur
     * complement
     *
     *   S = C + sum over k of B_k M^-1 D_k,
     *
     * where C and B_k are the derivatives by x and by H_k. The fixed-point
     * operator lacks C. S is dense, so GMRES applies it factor by factor.
     */
    class HessianRecovery : public Problem
    {
    public:
      HessianRecovery(std::shared_ptr<const Mesh> cells,
                      const Coefficients &coefficients,
                      Constraints boundary)
        : mesh(std::move(cells))
        , constraints(std::move(boundary))
        , coefficients(coefficients)
        , mass(*mesh)
        , preconditioner(*mesh, constraints.fixed)
      {
        mass.assemble({flux_form(Mass())});
        for (unsigned int k = 0; k < 3; ++k)
          {
            B.push_back(mass.matrix());
            D.push_back(mass.matrix());
            assemble_jacobian(*mesh, forms::weak_derivative(k), {}, D[k]);
          }
        if (!coefficients.are_frozen)
          C.emplace(make_matrix(*mesh, forms::equation(coefficients.residual)));
      }

      Vector
      residual(const Vector &x) override
      {
        Vector result = assemble_residual(
          *mesh, with_hessian(forms::equation(coefficients.residual), x), x);
        constrain_rows(constraints, x, result);
        return result;
      }

      void
      linearise(const Vector &x) override
      {
        const Coefficient coefficient = coefficients.linearised;
        for (unsigned int k = 0; k < 3; ++k)
          assemble_jacobian(*mesh,
                            forms::weighted_mass(coefficient, k).knowing({&x}),
                            {},
                            B[k]);
        if (!C)
          return preconditioner.assemble(
            forms::frozen_sparse_counterpart(coefficient).knowing({&x}));
        assemble_jacobian(
          *mesh, with_hessian(forms::equation(coefficient), x), x, *C);
        preconditioner.assemble(
          with_hessian(forms::sparse_counterpart(coefficient), x), x);
      }

      std::optional<Vector>
      solve(const Vector &right_hand_side, const double tolerance) override
      {
        return iterate(right_hand_side, std::max(tolerance, round_off), false);
      }

      std::optional<Vector>
      solve_transposed(const Vector &right_hand_side) override
      {
        return iterate(right_hand_side, round_off, true);
      }

    private:
      /** M^-1 first_k v for each k. */
      std::vector<Vector>
      project(const std::vector<SystemMatrix> &first,
              const Vector &v,
              const bool transposed) const
      {
        std::vector<Vector> loads;
        loads.reserve(first.size());
        for (const SystemMatrix &matrix : first)
          loads.push_back(matrix.multiply(v, transposed));
        return separate(
          mass.solve(interleave(loads, 2)).value_or(Vector(3 * v.size(), NAN)),
          3,
          2);
      }

      Terms
      with_hessian(const Terms &terms, const Vector &x)
      {
        if (x != recovered_from)
          hessian = project(D, x, false);
        recovered_from = x;
        return terms.knowing({&hessian[0], &hessian[1], &hessian[2]});
      }

      /** S v or its transpose, where the fixed rows are the identity's. */
      Vector
      apply(const Vector &v, const bool transposed) const
      {
        const auto is_fixed = [&](const std::size_t i) {
          return constraints.fixed[i / 2];
        };
        Vector w = v;
        for (std::size_t i = 0; transposed && i < w.size(); ++i)
          if (is_fixed(i))
            w[i] = 0;
        Vector product = C ? C->multiply(w, transposed) : Vector(w.size());
        const std::vector<Vector> h =
          project(transposed ? B : D, w, transposed);
        for (unsigned int k = 0; k < 3; ++k)
          add(product, 1, (transposed ? D : B)[k].multiply(h[k], transposed));
        for (std::size_t i = 0; i < v.size(); ++i)
          if (is_fixed(i))
            product[i] = v[i] + (transposed ? product[i] : 0);
        return product;
      }

      /** Preconditions from the left, so that the tolerance holds for control
       * points on long and short spans alike. */
      std::optional<Vector>
      iterate(const Vector &right_hand_side,
              const double tolerance,
              const bool transposed) const
      {
        const std::size_t n = right_hand_side.size();
        const auto precondition = [&](const Vector &v) {
          return preconditioner.solve(v, transposed).value_or(Vector(n, NAN));
        };
        return gmres(
          [&](const double *v, double *product) {
            std::copy_n(
              precondition(apply({v, v + n}, transposed)).begin(), n, product);
          },
          [&](const double *v, double *same) { std::copy_n(v, n, same); },
          precondition(right_hand_side),
          tolerance,
          most_krylov_steps);
      }

      const std::shared_ptr<const Mesh> mesh;
      const Constraints constraints;
      const Coefficients coefficients;
      FactoredMatrix mass, preconditioner;
      std::vector<SystemMatrix> B, D;
      std::optional<SystemMatrix> C;
      std::vector<Vector> hessian;
      Vector recovered_from;
    };
  } // namespace

  std::unique_ptr<Problem>
  make_hessian_recovery(std::shared_ptr<const Mesh> mesh,
                        const Coefficients &coefficients,
                        const Constraints &constraints)
  {
    return std::make_unique<HessianRecovery>(
      std::move(mesh), coefficients, constraints);
  }
} // namespace harmap
