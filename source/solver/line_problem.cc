#include "solver/line_problem.h"

#include "solver/linear/cholesky.h"
#include "solver/linear/factorisation.h"
#include "space/tensor/line_assembler.h"
#include "space/vectors.h"

namespace harmap
{
  namespace
  {
    /** The share of the friction that stays near the minimum, where a boundary
     * may be free to turn as a whole. */
    constexpr double least_friction = 0.1;

    /** Each gains a factor of the angle by which the outline turns in a step.
     */
    constexpr unsigned int n_corrections = 2;

    class LineProblem : public EnergyProblem
    {
    public:
      LineProblem(const Space &space,
                  std::shared_ptr<const LineEnergy> energy,
                  const Constraints &constraints,
                  std::function<bool(const Vector &)> is_admissible,
                  SlidingBoundary *sliding)
        : is_admissible(std::move(is_admissible))
        , constraints(constraints)
        , sliding(sliding)
        , assembler(space, std::move(energy))
        , cholesky(space, constraints.fixed, 2)
      {}

      double
      energy(const Vector &x) override
      {
        const Vector integrals = assembler.integrals(x);
        double sum = std::accumulate(integrals.begin(), integrals.end(), 0.);
        if (std::isfinite(sum) && sliding != nullptr)
          sum += sliding->energy(x);
        return std::isfinite(sum) && is_admissible(x) ? sum : HUGE_VAL;
      }

      Vector
      residual(const Vector &x) override
      {
        Vector f = assembler.gradient(x);
        if (sliding != nullptr)
          sliding->add_gradient(x, f);
        for (std::size_t i = 0; i < f.size(); ++i)
          if (constraints.fixed[i / 2])
            f[i] = x[i] - constraints.values[i];
        return f;
      }

      void
      convexify(const double share) override
      {
        convexity = share;
      }

      void
      linearise(const Vector &x) override
      {
        if (sliding != nullptr)
          sliding->settle(x);
        factors.reset();
        // A nearly folded cell can drown a definite Hessian in round-off.
        for (const double shift : {0., 1e-11, 1e-8, 1e-5})
          {
            cholesky.linearise([&](BlockRows &rows) {
              rows.reset();
              assembler.add_hessian(x, convexity.value_or(0), rows);
              if (sliding != nullptr)
                sliding->add_hessian(
                  std::max(least_friction, convexity.value_or(0)), rows);
              for (std::size_t row = 0; row < rows.rows.size() && shift > 0;
                   ++row)
                if (double *block =
                      rows.values.data() + 4 * rows.diagonals[row];
                    !rows.is_fixed[row])
                  {
                    const double added = shift * (block[0] + block[3]);
                    block[0] += added;
                    block[3] += added;
                  }
            });
            if (convexity != 1. || cholesky.is_definite())
              return;
          }
      }

      std::optional<Vector>
      solve(const Vector &right_hand_side, double) override
      {
        std::optional<Vector> solution = cholesky.solve(right_hand_side);
        return solution || convexity ? solution : lu().solve(right_hand_side);
      }

      std::optional<Vector>
      solve_transposed(const Vector &right_hand_side) override
      {
        return lu().solve(right_hand_side, true);
      }

      // A straight step leaves a curved outline by the square of its length,
      // which the stiff spring would not allow.
      void
      bend_step(Vector &x) override
      {

        const Vector predicted = x;
        for (unsigned int n = 0; n < n_corrections && sliding != nullptr; ++n)
          {
            Vector force = sliding->restoring_force(predicted, x);
            for (std::size_t i = 0; i < force.size(); ++i)
              if (constraints.fixed[i / 2])
                force[i] = 0;
            if (const std::optional<Vector> correction = cholesky.solve(force))
              add(x, 1, *correction);
          }
      }

    private:
      /** For the derivatives, also where the Hessian is not definite. */
      Factorisation &
      lu()
      {
        start_mpi();
        return factors ? *factors : factors.emplace(cholesky.hessian());
      }

      const std::function<bool(const Vector &)> is_admissible;
      const Constraints constraints;
      SlidingBoundary *const sliding;
      const LineAssembler assembler;
      Cholesky cholesky;
      std::optional<Factorisation> factors;
      std::optional<double> convexity;
    };
  } // namespace

  std::unique_ptr<EnergyProblem>
  make_line_problem(const Space &space,
                    std::shared_ptr<const LineEnergy> energy,
                    const Constraints &constraints,
                    std::function<bool(const Vector &)> is_admissible,
                    SlidingBoundary *sliding)
  {
    return std::make_unique<LineProblem>(
      space, std::move(energy), constraints, std::move(is_admissible), sliding);
  }
} // namespace harmap
