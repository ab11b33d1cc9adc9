#include "solver/linear/multigrid.h"

#include "space/vectors.h"

namespace harmap
{
  namespace
  {
    /** Up to this many basis functions, incomplete LU is nearly exact. */
    constexpr unsigned int small_space = 120;

    /** Sets the fixed rows of a vector to zero. */
    void
    clear_fixed(const std::vector<bool> &fixed, Vector &v)
    {
      const std::size_t n = v.size() / fixed.size();
      for (std::size_t dof = 0; dof < fixed.size(); ++dof)
        if (fixed[dof])
          std::fill_n(&v[dof * n], n, 0.);
    }

    /** The coarse functions that are made of some fixed fine one. */
    std::vector<bool>
    fixed_below(const Prolongation &prolongation,
                const std::vector<bool> &fixed)
    {
      const Vector shares =
        prolongation.apply_transposed(Vector(fixed.begin(), fixed.end()));
      std::vector<bool> result(shares.size());
      std::transform(shares.begin(),
                     shares.end(),
                     result.begin(),
                     [](const double share) { return share > 1e-12; });
      return result;
    }
  } // namespace

  Multigrid::Multigrid(const Space &space,
                       const Space &state_space,
                       const Equation &equation,
                       std::vector<bool> fixed_dofs,
                       const Ranks &ranks)
    : space(space)
    , fixed(std::move(fixed_dofs))
    , integrals(space, state_space, equation)
    , matrix(space, fixed, equation.form->signature.n_components, ranks)
    , defect(matrix.size())
  {
    if (space.n_dofs() <= small_space)
      return;
    if (const std::optional<Space> below = space.coarsened())
      {
        prolongation.emplace(*below, space);
        coarser = std::make_unique<Multigrid>(*below,
                                              state_space,
                                              equation,
                                              fixed_below(*prolongation, fixed),
                                              ranks);
      }
  }

  void
  Multigrid::linearise(const Vector &x, const double convexity)
  {
    matrix.assemble(integrals, x, convexity);
    factors_are_current = false;
    if (coarser)
      coarser->linearise(x, convexity);
  }

  void
  Multigrid::add_coarse_correction(double *x)
  {
    Vector coarse_defect = prolongation->apply_transposed(defect),
           correction(coarse_defect.size());
    clear_fixed(coarser->fixed, coarse_defect);
    coarser->cycle(coarse_defect.data(), correction.data(), false);
    const Vector prolonged = prolongation->apply(correction);
    std::transform(prolonged.begin(), prolonged.end(), x, x, std::plus<>());
  }

  void
  Multigrid::cycle(const double *b, double *x, const bool is_finest)
  {
    std::fill_n(x, defect.size(), 0.);
    defect.assign(b, b + defect.size());
    if (!coarser && space.n_dofs() > small_space)
      {
        if (const std::optional<Vector> solution = solve_directly(defect))
          std::copy(solution->begin(), solution->end(), x);
        return;
      }
    // On the finest level, a second GMRES step gains more than a second sweep.
    if (!is_finest || !coarser)
      {
        matrix.smooth(b, x);
        if (coarser)
          matrix.multiply(x, b, defect.data());
      }
    if (coarser)
      add_coarse_correction(x);
    matrix.multiply(x, b, defect.data());
    matrix.smooth(defect.data(), x);
  }

  std::optional<Vector>
  Multigrid::solve_iteratively(const Vector &right_hand_side,
                               const double tolerance,
                               const unsigned int max_iterations)
  {
    Vector free_part = right_hand_side, fixed_part = right_hand_side;
    clear_fixed(fixed, free_part);
    add(fixed_part, -1, free_part);
    if (max_norm(fixed_part) > 0)
      matrix.multiply(
        fixed_part.data(), right_hand_side.data(), free_part.data());
    std::optional<Vector> solution =
      gmres([&](const double *x, double *y) { matrix.multiply(x, nullptr, y); },
            [&](const double *b, double *x) { cycle(b, x, true); },
            std::move(free_part),
            tolerance,
            max_iterations);
    if (solution)
      {
        clear_fixed(fixed, *solution);
        add(*solution, 1, fixed_part);
      }
    return solution;
  }

  std::optional<Vector>
  Multigrid::solve_directly(const Vector &right_hand_side,
                            const bool transposed)
  {
    if (!factors)
      factors.emplace(matrix);
    else if (!factors_are_current)
      factors->refactor();
    factors_are_current = true;
    return factors->solve(right_hand_side, transposed);
  }
} // namespace harmap
