#include "space/cells/assembly.h"

#include "base/assert.h"
#include "space/cells/integrator.h"

namespace harmap
{
  namespace
  {
    /** Runs the assembly loop with one of the integrator's tasks. */
    template <typename Task>
    void
    integrate(const Mesh &mesh,
              const Terms &terms,
              const Task &task,
              const Mesh::Copier &copier)
    {
      mesh.loop(
        {true, terms.interface != nullptr, terms.boundary != nullptr},
        [&](const Element &element,
            std::vector<Pack> &work,
            Mesh::Contributions &result) {
          task(Integrator(mesh, terms, element, work, result));
        },
        copier);
    }
  } // namespace

  std::size_t
  n_unknowns(const Mesh &mesh, const Terms &terms)
  {
    const std::size_t n = terms.cell->signature.n_components;
    return (n - 1) * mesh.space.n_dofs() +
           (terms.has_multiplier ? mesh.content.subspace.value() : mesh.space)
             .n_dofs();
  }

  Vector
  assemble_residual(const Mesh &mesh, const Terms &terms, const Vector &x)
  {
    Vector residual(n_unknowns(mesh, terms));
    Assert(x.empty() || x.size() == residual.size(),
           ExcMessage("Every rank holds all coefficients, or none for zero."));
    integrate(
      mesh,
      terms,
      [&](Integrator integrator) { integrator.residual(x); },
      [&](const Mesh::Contributions &local) {
        for (std::size_t i = 0; i < local.indices.size(); ++i)
          residual[local.indices[i]] += local.values[i];
      });
    mesh.ranks.sum(residual);
    return residual;
  }

  double
  assemble_energy(const Mesh &mesh, const Terms &terms, const Vector &x)
  {
    double energy = 0;
    integrate(
      mesh,
      terms,
      [&](Integrator integrator) { integrator.energy(x); },
      [&](const Mesh::Contributions &local) {
        for (const double part : local.values)
          energy += part;
      });
    return mesh.ranks.sum(energy);
  }

  double
  least_density(const Mesh &mesh, const Terms &terms, const Vector &x)
  {
    double least = HUGE_VAL;
    integrate(
      mesh,
      terms,
      [&](Integrator integrator) { integrator.densities(x); },
      [&](const Mesh::Contributions &local) {
        for (const double density : local.values)
          least = std::min(least, density);
      });
    return mesh.ranks.min(least);
  }

  SystemMatrix
  make_matrix(const Mesh &mesh,
              const Terms &terms,
              const std::vector<bool> &fixed)
  {
    Mesh::Contributions all;
    integrate(
      mesh,
      terms,
      [](const Integrator &) {},
      [&](const Mesh::Contributions &local) {
        all.sizes.insert(
          all.sizes.end(), local.sizes.begin(), local.sizes.end());
        all.indices.insert(
          all.indices.end(), local.indices.begin(), local.indices.end());
      });
    std::vector<bool> fixed_rows(n_unknowns(mesh, terms));
    const std::size_t n =
      terms.cell->signature.n_components - terms.has_multiplier;
    for (std::size_t i = 0; i < n * fixed.size(); ++i)
      fixed_rows[i] = fixed[i / n];
    return {all, std::move(fixed_rows), mesh.ranks};
  }

  void
  assemble_jacobian(const Mesh &mesh,
                    const Terms &terms,
                    const Vector &x,
                    SystemMatrix &matrix)
  {
    matrix.clear();
    integrate(
      mesh,
      terms,
      [&](Integrator integrator) { integrator.jacobian(x); },
      [&](const Mesh::Contributions &local) { matrix.add(local); });
  }

} // namespace harmap
