// Solves Poisson's equation with MFEM on a NURBS mesh, for compare.py.
//   poisson_mfem FILE WAVE_NUMBER LEVELS
// Prints the area of each attribute, and the L2 error on each level.
#include <mfem.hpp>

#include <iomanip>
#include <iostream>

int
main(int argc, char **argv)
{
  if (argc != 4)
    return 2;
  const double k = std::stod(argv[2]);
  mfem::FunctionCoefficient exact([&](const mfem::Vector &x) {
    return std::sin(k * x[0] + 0.3) * std::cos(k * x[1]);
  });
  mfem::ProductCoefficient source(2 * k * k, exact);
  mfem::Mesh mesh(argv[1]);
  const int degree = mesh.GetNodes()->FESpace()->GetMaxElementOrder();
  const auto rule = [](const int geometry, const int order) {
    return &mfem::IntRules.Get(geometry, order);
  };
  const mfem::IntegrationRule *fine =
    rule(mfem::Geometry::SQUARE, 2 * degree + 20);

  std::vector<double> areas(mesh.attributes.Max());
  for (int e = 0; e < mesh.GetNE(); ++e)
    for (int q = 0; q < fine->GetNPoints(); ++q)
      {
        mfem::ElementTransformation &cell = *mesh.GetElementTransformation(e);
        cell.SetIntPoint(&fine->IntPoint(q));
        areas[mesh.GetAttribute(e) - 1] +=
          fine->IntPoint(q).weight * cell.Weight();
      }
  std::cout << std::setprecision(17) << "areas";
  for (const double area : areas)
    std::cout << ' ' << area;
  std::cout << "\nerrors";

  for (int level = 0; level < std::stoi(argv[3]); ++level)
    {
      if (level > 0)
        mesh.UniformRefinement();
      mfem::FiniteElementSpace space(&mesh, mesh.GetNodes()->OwnFEC());
      mfem::Array<int> fixed;
      space.GetBoundaryTrueDofs(fixed);

      // The boundary values are an L2 projection.
      mfem::BilinearForm mass(&space);
      const auto *on_edges = rule(mfem::Geometry::SEGMENT, 2 * degree + 4);
      mass.AddBoundaryIntegrator(new mfem::MassIntegrator(on_edges));
      mass.Assemble();
      for (int i = 0; i < space.GetNDofs(); ++i)
        if (mass.SpMat().RowIsEmpty(i))
          mass.SpMat().Add(i, i, 1);
      mass.Finalize();
      mfem::LinearForm values(&space);
      values.AddBoundaryIntegrator(new mfem::BoundaryLFIntegrator(exact));
      values.GetBLFI()->Last()->SetIntRule(on_edges);

      values.Assemble();
      mfem::GridFunction u(&space);
      u = 0;
      mfem::GSSmoother sweeps(mass.SpMat());
      mfem::PCG(mass.SpMat(), sweeps, values, u, -1, 10000, 1e-28, 0);

      mfem::BilinearForm stiffness(&space);
      stiffness.AddDomainIntegrator(new mfem::DiffusionIntegrator(
        rule(mfem::Geometry::SQUARE, 2 * degree + 2)));
      stiffness.Assemble();
      mfem::LinearForm load(&space);
      load.AddDomainIntegrator(new mfem::DomainLFIntegrator(source, 2, 2));
      load.Assemble();
      mfem::SparseMatrix matrix;
      mfem::Vector x, b;
      stiffness.FormLinearSystem(fixed, u, load, matrix, x, b);
      mfem::GSSmoother smoother(matrix);
      mfem::PCG(matrix, smoother, b, x, -1, 10000, 1e-28, 0);
      stiffness.RecoverFEMSolution(x, load, u);
      std::cout << ' ' << u.ComputeL2Error(exact);
    }
  std::cout << std::endl;
}
