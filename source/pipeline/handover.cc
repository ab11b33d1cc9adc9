#include "pipeline/handover.h"

namespace harmap
{
  Handover::Handover(const Solution &solution, const Knots knots)
    : finest(solution.space)
    , finest_weights(solution.weights)
  {
    const auto refine = [&](const Space &finer) {
      insertions.emplace_back(finest, finer);
      finest = finer;
    };
    if (knots == Knots::finest && solution.finer_space)
      refine(*solution.finer_space);
    for (unsigned int level = 0;
         knots == Knots::finest && level < solution.n_bisections;
         ++level)
      refine(finest.refined());
    if (solution.weights.empty())
      return;

    to_numerator.emplace(solution.space, solution.weights);
    // This way a weight of one stays one, to the last bit.
    for (double &weight : finest_weights)
      weight -= 1;
    for (const Prolongation &insertion : insertions)
      finest_weights = insertion.apply(finest_weights);
    for (double &weight : finest_weights)
      weight += 1;
  }

  std::vector<std::vector<double>>
  Handover::weights() const
  {
    std::vector<std::vector<double>> result(to_numerator ? finest.n_patches() :
                                                           0);
    for (unsigned int patch = 0; patch < result.size(); ++patch)
      for (const unsigned int dof : finest.dofs(patch))
        result[patch].push_back(finest_weights[dof]);
    return result;
  }

  void
  Handover::project(Vector &points) const
  {
    for (std::size_t i = 0; i < 2 * finest_weights.size(); ++i)
      points[i] /= finest_weights[i / 2];
  }

  Vector
  Handover::apply(Vector x) const
  {
    if (to_numerator)
      x = to_numerator->apply(x);
    for (const Prolongation &insertion : insertions)
      x = insertion.apply(x);
    project(x);
    return x;
  }

  Vector
  Handover::apply_transposed(Vector points) const
  {
    project(points);
    for (auto step = insertions.rbegin(); step != insertions.rend(); ++step)
      points = step->apply_transposed(points);
    return to_numerator ? to_numerator->apply_transposed(points) : points;
  }
} // namespace harmap
