#include "pipeline/schemes/non_divergence.h"

#include "base/text.h"
#include "forms/dg.h"
#include "pipeline/schemes/hessian_recovery.h"
#include "pipeline/schemes/rotation_free.h"
#include "pipeline/schemes/schemes.h"
#include "solver/assembled_problem.h"

#include <harmap/exceptions.h>

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** The number of earlier steps that are combined. Older ones belong to
     * another linearisation, and add little. */
    unsigned int
    anderson_depth(const Iteration iteration)
    {
      return iteration == Iteration::anderson ? 5 : 0;
    }

    Outcome
    solve_rotation_free(RotationFree scheme,
                        const Stopping &stopping,
                        const unsigned int depth,
                        Vector &x)
    {
      std::optional<Vector> jacobian = scheme.jacobian_of(x);
      if (!jacobian)
        return {};
      const Outcome outcome =
        fixed_point([&](const Vector &J) { return scheme.update(J); },
                    *jacobian,
                    stopping,
                    depth);
      const std::optional<Vector> map = scheme.map_of(*jacobian);
      x = map.value_or(x);
      return {outcome.converged && map,
              outcome.iterations,
              scheme.cells().n_visited_cells()};
    }

    std::shared_ptr<const Mesh>
    mesh_with_hessians(const Space &space,
                       const SharedPatches &reference,
                       const Ranks &ranks)
    {
      return std::make_shared<const Mesh>(
        space,
        Mesh::Content{reference, gauss_rule(space.degree() + 2), true},
        ranks);
    }

    std::unique_ptr<Problem>
    problem_on(const std::shared_ptr<const Mesh> &mesh,
               const Scheme scheme,
               const SolverParameters &parameters,
               const Constraints &constraints,
               const bool exact_jacobian)
    {
      if (scheme == Scheme::rotation_free)
        throw InputError("Solver/Schemes: 'rotation free' has no Jacobian, so "
                         "it offers neither "
                         "Newton's method nor derivatives of the map. Solve it "
                         "by 'fixed point' "
                         "or 'anderson', and for derivatives end the list with "
                         "another scheme.");
      const Coefficients coefficients(parameters, exact_jacobian);
      if (scheme == Scheme::hessian_recovery)
        return make_hessian_recovery(mesh, coefficients, constraints);
      std::optional<Terms> frozen;
      if (coefficients.are_frozen)
        frozen = frozen_dg_terms(coefficients.linearised, parameters.dg_eta);
      return std::make_unique<AssembledProblem>(
        mesh,
        dg_terms(coefficients.residual, parameters.dg_eta),
        constraints,
        frozen);
    }
  } // namespace

  void
  check_iteration(const SolverParameters &parameters)
  {
    const std::vector<Scheme> &schemes = parameters.schemes;
    const auto reject = [&](const Scheme scheme) {
      throw InputError(concat(
        "Solver/Iteration: the scheme '",
        name_of(scheme),
        "' has no '",
        iteration_names()[static_cast<std::size_t>(parameters.iteration)],
        "' iteration. Choose one that exists: 'dg' and 'hessian recovery' "
        "have 'newton', 'fixed point' and 'anderson'; 'rotation free' has "
        "'fixed point' and 'anderson'; 'weak' and 'winslow' have 'newton'."));
    };
    if (parameters.iteration == Iteration::newton)
      {
        if (std::count(schemes.begin(), schemes.end(), Scheme::rotation_free))
          reject(Scheme::rotation_free);
      }
    else if (!schemes.empty() &&
             std::none_of(schemes.begin(), schemes.end(), is_non_divergence))
      reject(schemes.front());
  }

  std::unique_ptr<Problem>
  make_non_divergence_problem(const Scheme scheme,
                              const SolverParameters &parameters,
                              const Space &space,
                              const SharedPatches &reference,
                              const Constraints &constraints,
                              const Ranks &ranks,
                              const bool exact_jacobian)
  {
    return problem_on(mesh_with_hessians(space, reference, ranks),
                      scheme,
                      parameters,
                      constraints,
                      exact_jacobian);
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
    const bool by_newton = parameters.iteration == Iteration::newton;
    const unsigned int depth = anderson_depth(parameters.iteration);
    if (scheme == Scheme::rotation_free && !by_newton)
      return solve_rotation_free(
        {parameters, space, reference, constraints, ranks}, stopping, depth, x);
    const auto mesh = mesh_with_hessians(space, reference, ranks);
    const auto problem =
      problem_on(mesh, scheme, parameters, constraints, false);
    Outcome outcome = by_newton ? newton(*problem, x, stopping) :
                                  fixed_point(*problem, x, stopping, depth);
    outcome.mesh_loop_cells = mesh->n_visited_cells();
    return outcome;
  }
} // namespace harmap
