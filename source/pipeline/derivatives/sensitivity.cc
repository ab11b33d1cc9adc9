#include "pipeline/derivatives/sensitivity.h"

#include "base/text.h"
#include "pipeline/control/needs.h"
#include "pipeline/schemes/non_divergence.h"
#include "space/boundary.h"
#include "space/vectors.h"

namespace harmap
{
  namespace
  {
    void
    require_sizes(const ControlVectors &vectors,
                  const std::vector<std::size_t> &sizes,
                  const char *call,
                  const char *item)
    {
      if (vectors.size() != sizes.size())
        throw InputError(concat(call,
                                " got ",
                                vectors.size(),
                                " lists of vectors. Give ",
                                sizes.size(),
                                ", one for each ",
                                item,
                                "."));
      for (std::size_t k = 0; k < sizes.size(); ++k)
        {
          if (vectors[k].size() != sizes[k])
            throw InputError(concat(call,
                                    " got ",
                                    vectors[k].size(),
                                    " vectors for ",
                                    item,
                                    " ",
                                    k,
                                    ". Give ",
                                    sizes[k],
                                    ", one for each control point."));
          for (std::size_t i = 0; i < sizes[k]; ++i)
            if (!std::isfinite(vectors[k][i].x + vectors[k][i].y))
              throw InputError(concat(call,
                                      " got ",
                                      vectors[k][i],
                                      " for control point ",
                                      i,
                                      " of ",
                                      item,
                                      " ",
                                      k,
                                      ". Give finite numbers."));
        }
    }

    Vector
    regular(std::optional<Vector> solved)
    {
      if (!solved)
        throw std::runtime_error(
          "The map has no derivative here: the Jacobian of its equation is "
          "singular. Try Solver/Schemes = dg, weak.");
      return std::move(*solved);
    }
  } // namespace

  bool
  renormalises(const Task &task)
  {
    return !wants_control(task.parameters.control);
  }

  std::unique_ptr<Problem>
  newton_problem(const Task &task,
                 const Solution &solution,
                 const Constraints &boundary)
  {
    if (!solution.non_divergence)
      return task.problem(solution.space, solution.equation, boundary);
    return make_non_divergence_problem(*solution.non_divergence,
                                       task.parameters.solver,
                                       solution.space,
                                       solution.equation.reference,
                                       boundary,
                                       task.ranks,
                                       true);
  }

  Sensitivity::Sensitivity(const Task &task, const Solution &solution)
    : boundary(task.outline, *solution.layout, solution.space)
    , coefficients(solution.x)
    , on_boundary(solution.x.size())
    , problem(newton_problem(task, solution, boundary_of(task, solution)))
    , handover(solution)
  {
    problem->linearise(solution.x);

    impose({solution.space.on_boundary(), solution.x}, on_boundary);
    if (renormalises(task))
      growth = boundary.area_gradient(task.outline);
    for (std::vector<Point> &vectors : growth)
      for (Point &vector : vectors)
        vector = vector / (2 * task.outline.area());

    const Space &map_space = handover.space();
    for (const BoundaryCurve &given : task.outline.curves())
      curve_sizes.push_back(given.curve.points.size());
    for (unsigned int patch = 0; patch < map_space.n_patches(); ++patch)
      patch_sizes.push_back(map_space.dofs(patch).size());
  }

  ControlVectors
  Sensitivity::tangent(const ControlVectors &motion)
  {
    require_sizes(motion, curve_sizes, "tangent()", "curve");
    double rate = 0;
    for (std::size_t k = 0; k < growth.size(); ++k)
      for (std::size_t i = 0; i < growth[k].size(); ++i)
        rate += dot(growth[k][i], motion[k][i]);
    Vector x = boundary.apply(motion);
    add(x, -rate, on_boundary);
    x = regular(problem->solve(x, 1e-14));
    add(x, rate, coefficients);

    ControlVectors result;
    for (Patch &patch : handover.space().patches(handover.apply(x)))
      result.push_back(std::move(patch.points));
    return result;
  }

  ControlVectors
  Sensitivity::adjoint(const ControlVectors &gradient)
  {
    require_sizes(gradient, patch_sizes, "adjoint()", "patch");
    const Space &map_space = handover.space();
    Vector g(2 * map_space.n_dofs());
    for (unsigned int patch = 0; patch < gradient.size(); ++patch)
      for (std::size_t i = 0; i < gradient[patch].size(); ++i)
        for (const unsigned int c : {0, 1})
          g[2 * map_space.dofs(patch)[i] + c] += gradient[patch][i][c];
    g = handover.apply_transposed(std::move(g));
    const Vector multiplier = regular(problem->solve_transposed(g));
    ControlVectors result = boundary.apply_transposed(multiplier);
    const double by_rate = dot(g, coefficients) - dot(multiplier, on_boundary);
    for (std::size_t k = 0; k < growth.size(); ++k)
      for (std::size_t i = 0; i < growth[k].size(); ++i)
        result[k][i] += by_rate * growth[k][i];
    return result;
  }
} // namespace harmap
