#include "coupling/meshes.h"
#include "support/input_errors.h"
#include "support/shapes.h"

#include <harmap/coupling/constraints.h>
#include <harmap/coupling/features.h>
#include <harmap/parameterise.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/numerics/vector_tools_boundary.h>
#include <deal.II/numerics/vector_tools_constraints.h>

using namespace harmap;

namespace
{
  using Index = dealii::types::global_dof_index;
  using Constraints = dealii::AffineConstraints<double>;
  using Values = dealii::FEValues<2>;
  using Field = std::function<double(Point, unsigned int)>;
  /** At shape functions i and j, and point q. */
  using Form = std::function<double(
    const Values &, unsigned int, unsigned int, unsigned int)>;

  class AsFunction : public dealii::Function<2>
  {
  public:
    AsFunction(Field field, const unsigned int n_components)
      : dealii::Function<2>(n_components)
      , field(std::move(field))
    {}

    double
    value(const dealii::Point<2> &x, const unsigned int c) const override
    {
      return field(x, c);
    }

  private:
    Field field;
  };

  /** A space on all ranks. Each rank holds whole vectors and matrices. */
  struct Splines
  {
    Splines(const Map &map,
            const dealii::FiniteElement<2> &fe,
            const unsigned int level)
      : map(map)
      , mapping(map)
      , triangulation(MPI_COMM_WORLD)
      , dofs(triangulation)
    {
      make_triangulation(map, triangulation);
      set_material_ids(map, triangulation);
      if (!map.features().periodic_pairs.empty())
        triangulation.add_periodicity(periodic_faces(map, triangulation));
      triangulation.refine_global(level);
      dofs.distribute_dofs(fe);
      constraints.reinit(dealii::DoFTools::extract_locally_relevant_dofs(dofs));
    }

    template <typename Visitor>
    void
    for_cells(const Visitor &visit) const
    {
      Values values(mapping,
                    dofs.get_fe(),
                    dealii::QGauss<2>(dofs.get_fe().degree + 3),
                    dealii::update_values | dealii::update_gradients |
                      dealii::update_quadrature_points |
                      dealii::update_JxW_values);
      std::vector<Index> indices(values.dofs_per_cell);
      for (const auto &cell : dofs.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            values.reinit(cell);
            cell->get_dof_indices(indices);
            visit(values, indices);
          }
    }

    /** Calls visit(dof, point, component) on this rank's cells. */
    template <typename Visitor>
    void
    for_nodes(const Visitor &visit) const
    {
      const dealii::FiniteElement<2> &fe = dofs.get_fe();
      for_cells([&](const Values &values, const std::vector<Index> &indices) {
        for (unsigned int i = 0; i < indices.size(); ++i)
          visit(indices[i],
                Point(mapping.transform_unit_to_real_cell(
                  values.get_cell(), fe.unit_support_point(i))),
                fe.system_to_component_index(i).first);
      });
    }

    void
    set_boundary(const dealii::types::boundary_id id,
                 const Field &field,
                 const dealii::ComponentMask &mask = {})
    {
      dealii::VectorTools::interpolate_boundary_values(
        mapping,
        dofs,
        id,
        AsFunction(field, dofs.get_fe().n_components()),
        constraints,
        mask);
    }

    /** Prescribes a field at the nodes of a component that a test picks. */
    void
    pin(const unsigned int component,
        const std::function<bool(Point)> &picks,
        const Field &field)
    {
      for_nodes([&](const Index dof, const Point x, const unsigned int c) {
        if (c == component && picks(x) && !constraints.is_constrained(dof))
          {
            constraints.add_line(dof);
            constraints.set_inhomogeneity(dof, field(x, c));
          }
      });
    }

    void
    close()
    {
      make_spline_constraints(map, dofs, constraints);
      constraints.close();
    }

    /** Gives the constrained entries of a whole vector their values. */
    void
    distribute(dealii::Vector<double> &x) const
    {
      dealii::Vector<double> own(x.size());
      for (const Index dof : dofs.locally_owned_dofs())
        if (const auto *entries = constraints.get_constraint_entries(dof))
          {
            own[dof] = constraints.get_inhomogeneity(dof);
            for (const auto &[master, factor] : *entries)
              own[dof] += factor * x[master];
          }
        else
          own[dof] = x[dof];
      dealii::Utilities::MPI::sum(own, MPI_COMM_WORLD, x);
    }

    dealii::Vector<double>
    interpolant(const Field &field) const
    {
      dealii::Vector<double> x(dofs.n_dofs());
      for_nodes([&](const Index dof, const Point at, const unsigned int c) {
        x[dof] = dofs.locally_owned_dofs().is_element(dof) ? field(at, c) : 0;
      });
      dealii::Utilities::MPI::sum(x, MPI_COMM_WORLD, x);
      return x;
    }

    /** A member of the space with scattered values. */
    dealii::Vector<double>
    any_member() const
    {
      dealii::Vector<double> x(dofs.n_dofs());
      for (Index i = 0; i < x.size(); ++i)
        x[i] = std::sin(1.7 * i);
      distribute(x);
      return x;
    }

    /** Solves a(u, v) = (f, v), with f(values, q, component). */
    template <typename Load>
    dealii::Vector<double>
    solve(const Form &form, const Load &f) const
    {
      dealii::DynamicSparsityPattern own(dofs.n_dofs());
      dealii::DoFTools::make_sparsity_pattern(dofs, own, constraints, false);
      std::vector<Index> entries;
      for (const auto &entry : own)
        entries.insert(entries.end(), {entry.row(), entry.column()});
      for (const auto &part :
           dealii::Utilities::MPI::all_gather(MPI_COMM_WORLD, entries))
        for (std::size_t k = 0; k < part.size(); k += 2)
          own.add(part[k], part[k + 1]);
      dealii::SparsityPattern pattern;
      pattern.copy_from(own);
      dealii::SparseMatrix<double> matrix(pattern);
      dealii::Vector<double> x(dofs.n_dofs());
      for_cells([&](const Values &values, const std::vector<Index> &indices) {
        dealii::FullMatrix<double> block(indices.size());
        dealii::Vector<double> load(indices.size());
        for (const unsigned int q : values.quadrature_point_indices())
          for (const unsigned int i : values.dof_indices())
            {
              load[i] += f(values, q, component(i)) * values.shape_value(i, q) *
                         values.JxW(q);
              for (const unsigned int j : values.dof_indices())
                block(i, j) += form(values, i, j, q) * values.JxW(q);
            }
        constraints.distribute_local_to_global(block, load, indices, matrix, x);
      });
      dealii::Utilities::MPI::sum(matrix, MPI_COMM_WORLD, matrix);
      dealii::Utilities::MPI::sum(x, MPI_COMM_WORLD, x);
      dealii::SparseDirectUMFPACK().solve(matrix, x);
      distribute(x);
      return x;
    }

    unsigned int
    component(const unsigned int i) const
    {
      return dofs.get_fe().system_to_component_index(i).first;
    }

    /** The largest at the nodes of a component. */
    double
    error(const dealii::Vector<double> &u,
          const Field &exact,
          const unsigned int component = 0) const
    {
      double worst = 0;
      for_nodes([&](const Index dof, const Point x, const unsigned int c) {
        if (c == component)
          worst = std::max(worst, std::abs(u[dof] - exact(x, c)));
      });
      return dealii::Utilities::MPI::max(worst, MPI_COMM_WORLD);
    }

    const Map map;
    const SplineMapping mapping;
    Distributed triangulation;
    dealii::DoFHandler<2> dofs;
    Constraints constraints;
  };

  double
  zero(Point, unsigned int)
  {
    return 0;
  }

  Map
  unit_square(const unsigned int degree, const unsigned int n_spans)
  {
    const KnotVector basis = uniform_knots(degree, n_spans);
    return glued(
      {interpolate({basis, basis}, [](const Point s) { return s; })});
  }

  /** The largest defect of some constraints in a vector, on this rank. */
  double
  defect(const Constraints &given, const dealii::Vector<double> &x)
  {
    double worst = 0;
    for (const auto &line : given.get_lines())
      {
        double rest = x[line.index] - line.inhomogeneity;
        for (const auto &[dof, factor] : line.entries)
          rest -= factor * x[dof];
        worst = std::max(worst, std::abs(rest));
      }
    return worst;
  }

  /** Closes the space, and gives what a member misses of the given constraints.
   */
  double
  missed(Splines &space)
  {
    Constraints given;
    given.copy_from(space.constraints);
    space.close();
    return defect(given, space.any_member());
  }
} // namespace

TEST(EveryConstraint, AValueAtAnySingleNodeIsKept)
{
  for (const unsigned int degree : {2, 3, 5})
    {
      Splines space(bent_hexagon(3, 2), dealii::FE_Q<2>(degree), 1);
      const dealii::IndexSet relevant = space.constraints.get_local_lines();
      for (Index dof = 0; dof < space.dofs.n_dofs();
           dof += 4 * degree * degree + 1)
        {
          space.constraints.reinit(relevant);
          if (space.dofs.locally_owned_dofs().is_element(dof))
            {
              space.constraints.add_line(dof);
              space.constraints.set_inhomogeneity(dof, 7);
            }
          space.close();
          // The constant 7 is in the space only if the splines there obey the
          // pin.
          dealii::Vector<double> x(space.dofs.n_dofs());
          x = 7;
          space.distribute(x);
          EXPECT_LT(space.error(x, [](Point, unsigned int) { return 7; }),
                    1e-10);
          EXPECT_EQ(space.any_member()[dof], 7);
        }
    }
}

TEST(EveryConstraint, HoldsOnAPartOfASideAndOnStraightWalls)
{
  for (const unsigned int degree : {1, 2, 3, 4})
    {
      Splines space(
        unit_square(2, 3), dealii::FESystem<2>(dealii::FE_Q<2>(degree), 2), 2);
      // A parabolic inflow ends within a side, where the splines are smooth.
      for (const unsigned int c : {0, 1})
        space.pin(
          c,
          [](const Point x) { return x.x < 1e-12 && x.y < 0.5 + 1e-12; },
          [](const Point x, const unsigned int k) {
            return k == 0 ? 0 : x.y * x.y;
          });
      dealii::VectorTools::compute_no_normal_flux_constraints(
        space.dofs, 0, {1, 3, 4}, space.constraints, space.mapping);
      EXPECT_LT(missed(space), 1e-9) << "degree " << degree;
    }
}

TEST(EveryConstraint, PeriodicityAndAMeanValueHold)
{
  // The map does not know of this periodicity.
  Splines space(unit_square(3, 2), dealii::FE_Q<2>(3), 0);
  PeriodicFaces<dealii::DoFHandler<2>> pairs;
  dealii::GridTools::collect_periodic_faces(space.dofs, 1, 2, 0, pairs);
  dealii::DoFTools::make_periodicity_constraints<2, 2>(pairs,
                                                       space.constraints);
  const Index first = 10;
  ASSERT_FALSE(space.constraints.is_constrained(first));
  space.constraints.add_line(first);
  for (Index dof = first + 1; dof < space.dofs.n_dofs(); dof += 3)
    space.constraints.add_entry(first, dof, -1);
  EXPECT_LT(missed(space), 1e-12);
}

TEST(EveryConstraint, OneThatNoSplineMeetsIsRefusedByName)
{
  Splines space(unit_square(2, 4), dealii::FE_Q<2>(2), 0);
  space.pin(
    0,
    [](const Point x) { return std::abs(x.y - 0.5) < 1e-12; },
    [](const Point x, unsigned int) { return std::exp(x.x); });
  const Index before = space.constraints.n_constraints();
  expect_input_error([&] { space.close(); },
                     {"degree of freedom", ", 0.5)", "weakly"});
  EXPECT_EQ(space.constraints.n_constraints(), before);
}

TEST(EveryConstraint, AntiperiodicWithAJumpingCoefficientConverges)
{
  // The coefficient is 1 in the core and 4 in the coat.
  const Field exact = [](const Point x, unsigned int) {
    const double r = norm(x) / radii[1];
    return (r < 1 ? r * r : (5 * r * r + 3 / (r * r)) / 8) *
           std::sin(2 * std::atan2(x.y, x.x) + 0.3);
  };
  for (const unsigned int p : {2, 3})
    {
      std::vector<double> errors;
      for (const unsigned int level : {3, 4})
        {
          Splines space(sector(), dealii::FE_Q<2>(p), level);
          dealii::DoFTools::make_periodicity_constraints<2, 2>(
            periodic_faces(space.map, space.dofs),
            space.constraints,
            {},
            {},
            -1.);
          space.set_boundary(1, exact);
          space.set_boundary(2, exact);
          space.close();
          const auto coat = material_id(space.map, "coat");
          const auto form =
            [&](const Values &v, const auto i, const auto j, const auto q) {
              return (v.get_cell()->material_id() == coat ? 4 : 1) *
                     (v.shape_grad(i, q) * v.shape_grad(j, q));
            };
          errors.push_back(space.error(
            space.solve(form, [](const auto &...) { return 0; }), exact));
        }
      EXPECT_GT(std::log2(errors[0] / errors[1]), p + 0.8) << errors[1];
    }
}

TEST(EveryConstraint, TaylorHoodWithSlipAndAPinnedPressureConverges)
{
  // The inner wall turns, and the fluid follows it as a rigid body, since it
  // slips on the outer wall. A force balances the pressure.
  const Field exact = [](const Point x, const unsigned int c) {
    return std::array{-x.y, x.x, std::exp(dot(x, x) / 4)}[c];
  };
  const dealii::FESystem<2> fe(
    dealii::FESystem<2>(dealii::FE_Q<2>(3), 2), 1, dealii::FE_Q<2>(2), 1);
  const dealii::FEValuesExtractors::Vector u(0);
  const dealii::FEValuesExtractors::Scalar p(2);
  std::vector<std::array<double, 2>> errors;
  for (const unsigned int level : {2, 3})
    {
      Splines space(sector(), fe, level);
      dealii::DoFTools::make_periodicity_constraints<2, 2>(
        periodic_faces(space.map, space.dofs, {{}, true}),
        space.constraints,
        {},
        {0});
      space.set_boundary(1, exact, fe.component_mask(u));
      dealii::VectorTools::compute_no_normal_flux_constraints(
        space.dofs, 0, {2}, space.constraints, space.mapping);
      const Point pinned = space.map.point({0, {0.5, 0.5}});
      space.pin(
        2, [&](const Point x) { return norm(x - pinned) < 1e-12; }, exact);
      EXPECT_LT(defect(space.constraints, space.interpolant(exact)), 1e-13);
      space.close();
      const dealii::Vector<double> x = space.solve(
        [&](const Values &v, const auto i, const auto j, const auto q) {
          return v[u].symmetric_gradient(i, q) * v[u].symmetric_gradient(j, q) -
                 v[u].divergence(i, q) * v[p].value(j, q) -
                 v[p].value(i, q) * v[u].divergence(j, q);
        },
        [&](const Values &v, const unsigned int q, const unsigned int c) {
          const Point at = v.quadrature_point(q);
          return c < 2 ? at[c] / 2 * exact(at, 2) : 0;
        });
      errors.push_back({space.error(x, exact, 0), space.error(x, exact, 2)});
    }
  EXPECT_GT(std::log2(errors[0][0] / errors[1][0]), 3.5) << errors[1][0];
  EXPECT_GT(std::log2(errors[0][1] / errors[1][1]), 2.7) << errors[1][1];
}

TEST(SplineConstraints, ServeTheUsualSerialLoop)
{
  const Map map = unit_square(2, 2);
  Triangulation triangulation;
  make_triangulation(map, triangulation);
  dealii::DoFHandler<2> dofs(triangulation);
  Constraints constraints;
  for (const unsigned int n_spans : {2, 4, 8})
    {
      dofs.distribute_dofs(dealii::FE_Q<2>(2));
      constraints.clear();
      dealii::DoFTools::make_zero_boundary_constraints(dofs, constraints);
      make_spline_constraints(map, dofs, constraints);
      constraints.close();
      EXPECT_EQ(dofs.n_dofs() - constraints.n_constraints(), n_spans * n_spans);
      triangulation.refine_global();
    }
}

TEST(RationalSplines, HoldTheCoordinatesAndTheConstants)
{
  for (const unsigned int degree : {1, 2, 4})
    {
      Splines space(sector(), dealii::FE_Q<2>(degree), 2);
      space.close();
      const Field linear = [&](const Point x, unsigned int) {
        return 1 + (degree > 1 ? x.x - 2 * x.y : 0);
      };
      dealii::Vector<double> x = space.interpolant(linear);
      space.distribute(x);
      EXPECT_LT(space.error(x, linear), 1e-12);
    }
}

TEST(RationalSplines, GiveTheFirstEigenvalueOfADisc)
{
  Parameters parameters;
  parameters.space.rational = true;
  const Map map =
    parameterise(Outline(shapes::circle()), parameters, {MPI_COMM_WORLD});
  Splines space(map, dealii::FE_Q<2>(5), 1);
  space.set_boundary(0, zero);
  space.close();

  // One step of inverse iteration from the exact mode, and its Rayleigh
  // quotient.
  const double exact = 5.783185962946785;
  const dealii::Vector<double> mode = space.solve(
    [](const Values &v, const auto i, const auto j, const auto q) {
      return v.shape_grad(i, q) * v.shape_grad(j, q);
    },
    [&](const Values &v, const unsigned int q, unsigned int) {
      return std::cyl_bessel_j(0,
                               std::sqrt(exact) * v.quadrature_point(q).norm());
    });
  double stiffness = 0, mass = 0;
  space.for_cells([&](const Values &v, const std::vector<Index> &indices) {
    for (const unsigned int q : v.quadrature_point_indices())
      {
        double value = 0;
        dealii::Tensor<1, 2> gradient;
        for (const unsigned int i : v.dof_indices())
          {
            value += mode[indices[i]] * v.shape_value(i, q);
            gradient += mode[indices[i]] * v.shape_grad(i, q);
          }
        stiffness += gradient.norm_square() * v.JxW(q);
        mass += value * value * v.JxW(q);
      }
  });
  const double error = dealii::Utilities::MPI::sum(stiffness, MPI_COMM_WORLD) /
                         dealii::Utilities::MPI::sum(mass, MPI_COMM_WORLD) -
                       exact;
  std::cout << "eigenvalue error " << error << std::endl;
  EXPECT_LT(std::abs(error), 1e-11);
}
