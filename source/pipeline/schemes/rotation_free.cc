#include "pipeline/schemes/rotation_free.h"

#include "forms/rotation_free.h"
#include "space/boundary.h"
#include "space/interleaving.h"
#include "space/vectors.h"
#include "spline/knot_vector.h"

namespace harmap
{
  namespace forms = rotation_free;

  Space
  multiplier_space(const Space &space)
  {
    const std::vector<KnotVector> &chains = space.chains();
    const bool can_merge =
      std::all_of(chains.begin(), chains.end(), [](const KnotVector &chain) {
        return spans(chain).size() > 1;
      });
    const unsigned int degree = space.degree() - (can_merge ? 0 : 1);
    std::vector<KnotVector> coarser;
    for (const KnotVector &chain : chains)
      {
        // Of an odd number of spans, the last three are merged.
        const std::vector<double> lines = breaks(chain);
        std::vector<double> kept;
        for (std::size_t k = 2; k + 2 < lines.size(); k += 2)
          kept.insert(kept.end(),
                      std::min(multiplicity(chain, lines[k]), degree),
                      lines[k]);
        coarser.push_back(with_knots(uniform_knots(degree, 1), kept));
      }
    return {space.topology(), std::move(coarser)};
  }

  RotationFree::RotationFree(const SolverParameters &parameters,
                             const Space &space,
                             const SharedPatches &reference,
                             Constraints constraints,
                             const Ranks &ranks)
    : parameters(parameters)
    , constraints(std::move(constraints))
    , mesh(space,
           {reference,
            gauss_rule(space.degree() + 2),
            false,
            {},
            multiplier_space(space)},
           ranks)
    , mean(assemble_residual(mesh, forms::multiplier_mean(), {}))
    , system(mesh)
  {}

  std::optional<Vector>
  RotationFree::jacobian_of(const Vector &x) const
  {
    FactoredMatrix mass(mesh);
    mass.assemble({flux_form(Mass())});
    return mass.solve(
      assemble_residual(mesh, forms::jacobian_moments().knowing({&x}), {}));
  }

  std::optional<Vector>
  RotationFree::update(const Vector &jacobian)
  {
    const Coefficients coefficients(parameters);
    const std::vector<Vector> rows = separate(jacobian, 2, 2);
    const std::vector<const Vector *> given{
      &rows[0], &rows[1], &constraints.values};
    const double epsilon = std::max(
                   0.,
                   least_density(mesh,
                                 forms::cordes_margin(coefficients.linearised)
                                   .knowing(given),
                                 {})),
                 lambda =
                   1 + std::sqrt(parameters.rotation_free_alpha * epsilon) / 2,
                 sigma = std::sqrt(1 - lambda / 2);
    const auto terms = [&](const Coefficient coefficient,
                           const unsigned int row) {
      return forms::system(
               coefficient, sigma, parameters.rotation_free_eta, row)
        .knowing(given);
    };

    // The multipliers start from zero in every step.
    std::vector<Vector> loads;
    for (unsigned int row = 0; row < 2; ++row)
      {
        Vector unknowns = rows[row];
        unknowns.resize(mean.size());
        loads.push_back(
          scaled(-1,
                 assemble_residual(
                   mesh, terms(coefficients.residual, row), unknowns)));
      }
    loads.push_back(mean);
    system.assemble(terms(coefficients.linearised, 0));
    const std::optional<Vector> solutions = system.solve(interleave(loads, 1));
    if (!solutions)
      return std::nullopt;

    // The third solution makes the multipliers' means zero, without a dense
    // row.
    std::vector<Vector> steps = separate(*solutions, 3, 1);
    const Vector response = std::move(steps[2]);
    steps.pop_back();
    for (Vector &step : steps)
      {
        add(step, -dot(mean, step) / dot(mean, response), response);
        step.resize(rows[0].size());
      }
    return interleave(steps, 2);
  }

  std::optional<Vector>
  RotationFree::map_of(const Vector &jacobian) const
  {
    const std::vector<Vector> rows = separate(jacobian, 2, 2);
    const auto terms = [&](const unsigned int row) {
      return forms::map_recovery(row).knowing({&rows[0], &rows[1]});
    };
    // One Newton step from the zero map.
    Vector residual = interleave({assemble_residual(mesh, terms(0), {}),
                                  assemble_residual(mesh, terms(1), {})},
                                 1);
    constrain_rows(constraints, Vector(residual.size()), residual);
    FactoredMatrix laplacian(mesh, constraints.fixed);
    laplacian.assemble(terms(0));
    return laplacian.solve(scaled(-1, residual));
  }
} // namespace harmap
