#include "solver/tuned_problem.h"

#include "solver/linear/cholesky.h"
#include "solver/linear/multigrid.h"
#include "space/boundary.h"
#include "space/vectors.h"

#include <utility>

namespace harmap
{
  namespace
  {
    /** The most unknowns that are factored when multigrid fails, for the memory
     * that it takes. */
    constexpr std::size_t largest_direct_solve = 600000;

    /** Up to so many unknowns in a patch, and in all, a Hessian's Cholesky
     * factors cost no more than multigrid. */
    constexpr std::size_t small_patch = 3000, small_system = 60000;

    /** Patches of so few unknowns leave it hardly a coarser level, so that the
     * factors win for as long as they fit. */
    constexpr std::size_t tiny_patch = 300, largest_of_tiny_patches = 1500000;

    /** Multigrid gains a digit in two cycles, so far more mean that it stalls.
     * It gets three times the spare ones where nothing else is left. */
    constexpr unsigned int cycles_per_digit = 8, spare_cycles = 20;

    /** Fewer unknowns are factored faster than iterated to round-off. */
    constexpr std::size_t least_iterative_transpose = 20000;

    /**
     * Solves with multigrid, and by factoring where that fails. Small Hessians
     * are factored from the start.
     */
    class TunedProblem : public EnergyProblem
    {
    public:
      TunedProblem(const Space &space,
                   const Equation &equation,
                   const Constraints &constraints,
                   const Ranks &ranks,
                   QuadratureRule first_rule = {},
                   std::unique_ptr<Multigrid> *nested = nullptr)
        : space(space)
        , equation(equation)
        , first_rule(std::move(first_rule))
        , nested(nested)
        , constraints(constraints)
        , ranks(ranks)
        , assembler(space, space, equation)
        , n(equation.form->signature.n_components)
      {
        double size = 0, squares = 0;
        for (unsigned int patch = 0; patch < space.n_patches(); ++patch)
          {
            const double unknowns = n * space.dofs(patch).size();
            size += unknowns;
            squares += unknowns * unknowns;
          }
        prefers_cholesky =
          equation.form->signature.has_energy &&
          size <= largest_of_tiny_patches &&
          squares <= (size <= small_system ? small_patch : tiny_patch) * size;
      }

      ~TunedProblem() override
      {
        if (nested != nullptr)
          *nested = std::move(multigrid);
      }

      Vector
      residual(const Vector &x) override
      {
        Vector f = assembler.residual(x, ranks);
        constrain_rows(constraints, x, f);
        return f;
      }

      double
      energy(const Vector &x) override
      {
        return assembler.energy(x, ranks);
      }

      void
      convexify(const double share) override
      {
        convexity = share;
      }

      void
      linearise(const Vector &x) override
      {
        if (!state.empty() && !first_rule.points.empty())
          {
            first_rule = {};
            multigrid.reset();
          }
        state = x;
        levels_are_current = multigrid_failed = false;
        if (!prefers_cholesky)
          {
            levels();
            return;
          }
        if (!cholesky)
          cholesky.emplace(space, constraints.fixed, n);
        cholesky->linearise(assembler, x, convexity.value_or(0));
      }

      std::optional<Vector>
      solve(const Vector &right_hand_side, const double tolerance) override
      {
        if (!std::isfinite(norm(right_hand_side)))
          return std::nullopt;
        const bool can_factor = right_hand_side.size() <= largest_direct_solve;
        if (!prefers_cholesky && !multigrid_failed)
          {
            const unsigned int digits =
              std::ceil(-std::log10(std::max(tolerance, 1e-16)));
            if (auto solution = levels().solve_iteratively(
                  right_hand_side,
                  tolerance,
                  (can_factor ? spare_cycles : 3 * spare_cycles) +
                    cycles_per_digit * digits))
              return solution;
            if (!first_rule.points.empty())
              {
                linearise(state);
                return solve(right_hand_side, tolerance);
              }
            multigrid_failed = true;
            prefers_cholesky =
              can_factor && equation.form->signature.has_energy;
            if (prefers_cholesky)
              {
                multigrid.reset();
                linearise(state);
              }
          }
        if (prefers_cholesky)
          if (auto solution = cholesky->solve(right_hand_side);
              solution || convexity.value_or(1) < 1)
            return solution;
        if (!can_factor)
          return std::nullopt;
        return levels().solve_directly(right_hand_side);
      }

      std::optional<Vector>
      solve_transposed(const Vector &right_hand_side) override
      {
        if (!multigrid_failed && equation.form->signature.has_energy &&
            right_hand_side.size() > least_iterative_transpose)
          if (auto solution =
                levels().solve_transposed_iteratively(right_hand_side))
            return solution;
        return levels().solve_directly(right_hand_side, true);
      }

    private:
      /** Made and assembled once they are needed. */
      Multigrid &
      levels()
      {
        if (!multigrid)
          {
            Equation integrated = equation;
            if (!first_rule.points.empty())
              integrated.quadrature = first_rule;
            multigrid = std::make_unique<Multigrid>(
              space,
              space,
              integrated,
              constraints.fixed,
              ranks,
              nested != nullptr && !first_rule.points.empty() ?
                std::move(*nested) :
                nullptr);
          }
        if (!std::exchange(levels_are_current, true))
          multigrid->linearise(state, convexity.value_or(0));
        return *multigrid;
      }

      const Space space;
      const Equation equation;
      /** For the first Jacobian alone, if it is not empty. */
      QuadratureRule first_rule;
      std::unique_ptr<Multigrid> *const nested;
      const Constraints constraints;
      const Ranks ranks;
      const TensorAssembler assembler;
      const unsigned int n;
      Vector state;
      std::optional<double> convexity;
      std::unique_ptr<Multigrid> multigrid;
      std::optional<Cholesky> cholesky;
      bool prefers_cholesky;
      bool levels_are_current = false, multigrid_failed = false;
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

  std::unique_ptr<EnergyProblem>
  make_polishing_problem(const Space &space,
                         const Equation &equation,
                         const Constraints &constraints,
                         const Ranks &ranks,
                         std::unique_ptr<Multigrid> *nested)
  {
    start_mpi();
    // Many repeated knots would leave hourglass modes with degree points.
    const unsigned int n_points =
      space.degree() + (space.n_dofs() < 2 * space.n_cells() ? 0 : 1);
    return std::make_unique<TunedProblem>(space,
                                          equation,
                                          constraints,
                                          ranks,
                                          equation.quadrature.points.empty() ?
                                            gauss_rule(n_points) :
                                            QuadratureRule(),
                                          nested);
  }
} // namespace harmap
