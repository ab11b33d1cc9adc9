#include "solver/linear/multigrid.h"

#include "space/vectors.h"

#include <utility>

namespace harmap
{
  namespace
  {
    /** Up to this many basis functions, incomplete LU is nearly exact. */
    constexpr unsigned int small_space = 120;

    /** See solve_by_krylov(). Stable smoothers leave far less after these
     * steps. */
    constexpr unsigned int n_first_steps = 3;
    constexpr double poor_reduction = 0.05;

    /** What a matrix in single precision reaches at any usual condition. */
    constexpr double single_tolerance = 1e-3;

    /** For a solve to round-off, which takes some 25 cycles. */
    constexpr double round_off = 1e-13;
    constexpr unsigned int most_cycles = 100;

    /** Sets the fixed rows of a vector to zero. */
    void
    clear_fixed(const std::vector<bool> &fixed, Vector &v)
    {
      const std::size_t n = v.size() / fixed.size();
      for (std::size_t dof = 0; dof < fixed.size(); ++dof)
        if (fixed[dof])
          std::fill_n(&v[dof * n], n, 0.);
    }

    /**
     * Most solves end within three cycles, where GMRES would spend a further
     * one on forming its solution. So these come first, as conjugate residual
     * steps, and GMRES takes what is left. If they gain little, it calls
     * stabilise() first.
     */
    std::optional<Vector>
    solve_by_krylov(const LinearMap &matrix,
                    const LinearMap &cycle,
                    const std::function<void()> &stabilise,
                    Vector defect,
                    const double tolerance,
                    const unsigned int max_iterations)
    {
      const double start = norm(defect), goal = tolerance * start;
      Vector solution(defect.size());
      std::vector<std::pair<Vector, Vector>> steps;
      while (steps.size() < n_first_steps && norm(defect) > goal)
        {
          Vector step(defect.size()), image(defect.size());
          cycle(defect.data(), step.data());
          matrix(step.data(), image.data());
          for (const auto &[earlier, its_image] : steps)
            {
              const double share =
                dot(image, its_image) / dot(its_image, its_image);
              add(step, -share, earlier);
              add(image, -share, its_image);
            }
          const double length = dot(defect, image) / dot(image, image);
          add(solution, length, step);
          add(defect, -length, image);
          steps.emplace_back(std::move(step), std::move(image));
        }
      const double left = norm(defect);
      if (left <= goal)
        return solution;
      if (left > poor_reduction * start)
        stabilise();
      std::optional<Vector> rest = gmres(matrix,
                                         cycle,
                                         std::move(defect),
                                         goal / left,
                                         max_iterations - n_first_steps);
      if (rest)
        add(*rest, 1, solution);
      return rest;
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
                       const Ranks &ranks,
                       std::unique_ptr<Multigrid> ready)
    : space(space)
    , fixed(std::move(fixed_dofs))
    , block_size(equation.form->signature.n_components)
    , ranks(ranks)
    , integrals(space, state_space, equation)
    , defect(block_size * space.n_dofs())
  {
    if (space.n_dofs() <= small_space)
      return;
    if (const std::optional<Space> below = space.coarsened())
      {
        prolongation.emplace(*below, space);
        std::vector<bool> coarse_fixed = fixed_below(*prolongation, fixed);
        coarser_is_frozen = ready && ready->fixed == coarse_fixed;
        coarser =
          coarser_is_frozen ?
            std::move(ready) :
            std::make_unique<Multigrid>(
              *below, state_space, equation, std::move(coarse_fixed), ranks);
      }
  }

  void
  Multigrid::linearise(const Vector &x, const double share)
  {
    linearise(std::make_shared<const Vector>(x), share);
  }

  void
  Multigrid::linearise(const std::shared_ptr<const Vector> &x,
                       const double share)
  {
    state = x;
    convexity = share;
    single.is_current = full.is_current = factors_are_current = false;
    if (coarser && !coarser_is_frozen)
      coarser->linearise(state, convexity);
  }

  void
  Multigrid::stabilise()
  {
    if (!is_factored())
      jacobian(Precision::single).stabilise();
    if (coarser)
      coarser->stabilise();
  }

  SplitMatrix &
  Multigrid::jacobian(const Precision precision)
  {
    auto &[matrix, is_current] = precision == Precision::single ? single : full;
    if (!matrix)
      matrix.emplace(space, fixed, block_size, ranks, precision);
    if (!std::exchange(is_current, true))
      matrix->assemble(integrals, *state, convexity);
    return *matrix;
  }

  bool
  Multigrid::is_factored() const
  {
    return !coarser && space.n_dofs() > small_space;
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
    if (is_factored())
      {
        if (const std::optional<Vector> solution = solve_directly(defect))
          std::copy(solution->begin(), solution->end(), x);
        return;
      }
    SplitMatrix &matrix = jacobian(Precision::single);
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
    const SplitMatrix &matrix = jacobian(
      tolerance >= single_tolerance && !is_factored() ? Precision::single :
                                                        Precision::full);

    Vector free_part = right_hand_side, fixed_part = right_hand_side;
    clear_fixed(fixed, free_part);
    add(fixed_part, -1, free_part);
    if (max_norm(fixed_part) > 0)
      matrix.multiply(
        fixed_part.data(), right_hand_side.data(), free_part.data());
    std::optional<Vector> solution = solve_by_krylov(
      [&](const double *x, double *y) { matrix.multiply(x, nullptr, y); },
      [&](const double *b, double *x) { cycle(b, x, true); },
      [&] { stabilise(); },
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
  Multigrid::solve_transposed_iteratively(const Vector &right_hand_side)
  {
    const SplitMatrix &matrix = jacobian(Precision::full);
    const auto free_part = [&](const double *x) {
      Vector part(x, x + matrix.size());
      clear_fixed(fixed, part);
      return part;
    };
    std::optional<Vector> solution = solve_by_krylov(
      [&](const double *x, double *y) {
        const Vector image =
          free_part(matrix.multiply_transposed(free_part(x)).data());
        std::copy(image.begin(), image.end(), y);
      },
      [&](const double *b, double *x) { cycle(b, x, true); },
      [&] { stabilise(); },
      free_part(right_hand_side.data()),
      round_off,
      most_cycles);
    if (!solution)
      return std::nullopt;
    // The fixed entries take up what the free ones leave of their equations.
    clear_fixed(fixed, *solution);
    Vector rest = right_hand_side;
    add(rest, -1, matrix.multiply_transposed(*solution));
    add(rest, -1, free_part(rest.data()));
    add(*solution, 1, rest);
    return solution;
  }

  std::optional<Vector>
  Multigrid::solve_directly(const Vector &right_hand_side,
                            const bool transposed)
  {
    const SplitMatrix &matrix = jacobian(Precision::full);
    if (!factors)
      factors.emplace(matrix);
    else if (!factors_are_current)
      factors->refactor();
    factors_are_current = true;
    return factors->solve(right_hand_side, transposed);
  }
} // namespace harmap
