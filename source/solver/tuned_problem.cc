#include "solver/tuned_problem.h"

#include "solver/linear/multigrid.h"
#include "space/vectors.h"

namespace harmap
{
  namespace
  {
    /** The most unknowns that are factored, for the memory that it takes. */
    constexpr std::size_t largest_direct_solve = 600000;

    class TunedProblem : public EnergyProblem
    {
    public:
      TunedProblem(const Space &space,
                   const Equation &equation,
                   const Constraints &constraints,
                   const Ranks &ranks)
        : constraints(constraints)
        , ranks(ranks)
        , levels(space, space, equation, constraints.fixed, ranks)
      {}

      Vector
      residual(const Vector &x) override
      {
        Vector f = levels.assembler().residual(x, ranks);
        const std::size_t n = f.size() / constraints.fixed.size();
        for (std::size_t dof = 0; dof < constraints.fixed.size(); ++dof)
          for (std::size_t i = dof * n;
               constraints.fixed[dof] && i < dof * n + n;
               ++i)
            f[i] = x[i] - constraints.values[i];
        return f;
      }

      double
      energy(const Vector &x) override
      {
        return levels.assembler().energy(x, ranks);
      }

      void
      convexify(const double share) override
      {
        convexity = share;
        is_minimising = true;
      }

      void
      linearise(const Vector &x) override
      {
        levels.linearise(x, convexity);
        multigrid_failed = false;
      }

      std::optional<Vector>
      solve(const Vector &right_hand_side, const double tolerance) override
      {
        if (!std::isfinite(norm(right_hand_side)))
          return std::nullopt;
        // A minimiser takes failure as the sign of a matrix that is not
        // definite.
        const bool may_fail =
          is_minimising && convexity < 1 && tolerance > 1e-3;
        if (!multigrid_failed)
          {
            const unsigned int digits =
              std::ceil(-std::log10(std::max(tolerance, 1e-16)));
            if (auto solution = levels.solve_iteratively(
                  right_hand_side, tolerance, may_fail ? 15 : 20 + 8 * digits))
              return solution;
            multigrid_failed = true;
          }
        // A minimiser takes failure as the sign of a matrix that is not
        // definite.
        if (right_hand_side.size() > largest_direct_solve || may_fail)
          return std::nullopt;
        return levels.solve_directly(right_hand_side);
      }

      std::optional<Vector>
      solve_transposed(const Vector &right_hand_side) override
      {
        return levels.solve_directly(right_hand_side, true);
      }

    private:
      const Constraints constraints;
      const Ranks ranks;
      Multigrid levels;
      double convexity = 0;
      bool is_minimising = false;
      bool multigrid_failed = false;
    };
  } // namespace

  std::unique_ptr<EnergyProblem>
  make_tuned_problem(const Space &space,
                     const Equation &equation,
                     const Constraints &constraints,
                     const Ranks &ranks)
  {
    start_mpi();
    return std::make_unique<TunedProblem>(space, equation, constraints, ranks);
  }
} // namespace harmap
