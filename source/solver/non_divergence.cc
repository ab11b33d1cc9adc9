#include "solver/non_divergence.h"

#include "forms/dg.h"
#include "solver/assembled_problem.h"
#include "solver/schemes.h"

namespace harmap
{
  namespace
  {
    using Iteration = SolverParameters::Iteration;

    /** The earlier steps that Anderson acceleration combines. */
    constexpr unsigned int anderson_depth = 5;
  } // namespace

  std::unique_ptr<Problem>
  make_non_divergence_problem(const Scheme,
                              const SolverParameters &parameters,
                              const Space &space,
                              const SharedPatches &reference,
                              const Constraints &constraints,
                              const Ranks &ranks)
  {
    auto mesh = std::make_unique<Mesh>(
      space,
      Mesh::Content{reference, gauss_rule(space.degree() + 2), true},
      ranks);
    const double eta = parameters.dg_eta;
    if (const double mu = parameters.newton_mu;
        parameters.iteration == Iteration::newton)
      return std::make_unique<AssembledProblem>(
        std::move(mesh), dg_terms({mu, mu}, eta), constraints);
    const double mu = parameters.fixed_point_mu;
    return std::make_unique<AssembledProblem>(std::move(mesh),
                                              dg_terms({mu, 0}, eta),
                                              constraints,
                                              frozen_dg_terms({mu, mu}, eta));
  }

  Outcome
  solve_non_divergence(const Scheme scheme,
                       const SolverParameters &parameters,
                       const Space &space,
                       const SharedPatches &reference,
                       const Constraints &constraints,
                       const Ranks &ranks,
                       const Stopping &stopping,
                       Vector &x)
  {
    const auto problem = make_non_divergence_problem(
      scheme, parameters, space, reference, constraints, ranks);
    if (parameters.iteration == Iteration::newton)
      return newton(*problem, x, stopping);
    return fixed_point(
      *problem,
      x,
      stopping,
      parameters.iteration == Iteration::anderson ? anderson_depth : 0);
  }
} // namespace harmap
