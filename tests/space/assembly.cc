#include "space/cells/assembly.h"

#include "forms/dg.h"
#include "forms/hessian_recovery.h"
#include "forms/rotation_free.h"
#include "pipeline/schemes/rotation_free.h"
#include "space/boundary.h"
#include "support/scheme_cases.h"

#include <random>

namespace harmap::cases
{
  namespace
  {
    const KnotVector uneven{
      3, {0, 0, 0, 0, 0.1, 0.35, 0.35, 0.6, 0.6, 0.6, 1, 1, 1, 1}};

    Vector
    noise(const std::size_t n, const unsigned int seed)
    {
      std::mt19937 random(seed);
      Vector x(n);
      for (double &entry : x)
        entry = std::uniform_real_distribution(-1., 1.)(random);
      return x;
    }

    /** Two patches side by side, each turned some quarters, on a curved
     * reference map. */
    struct Pair
    {
      static Quadrilaterals
      turned(const unsigned int first, const unsigned int second)
      {
        Quadrilaterals both{{0, 1, 4, 3}, {1, 2, 5, 4}};
        std::rotate(both[0].begin(), both[0].begin() + first, both[0].end());
        std::rotate(both[1].begin(), both[1].begin() + second, both[1].end());
        return both;
      }

      Pair(const Quadrilaterals &patches, const std::vector<KnotVector> &chains)
        : space(topology_of(patches), chains)
      {
        const SharedPatches flat = bilinear(
          {{0, 0}, {1, 0.1}, {2.2, 0}, {0.1, 1}, {0.9, 1.2}, {2, 1}}, patches);
        // Its knots are not those of the space.
        const KnotVector knots = uniform_knots(2, 3);
        const Space other(space.topology(), {knots, knots, knots});
        reference = shared(other.patches(
          other.interpolate([&](const unsigned int patch, const Point at) {
            const Point r = evaluate((*flat)[patch], at).value;
            return r + 0.1 * Point(std::sin(2 * r.y), std::cos(3 * r.x));
          })));
      }

      Space space;
      SharedPatches reference;
    };

    /** A derivative by the reference coordinates, from an element's table. */
    Point
    derivative(const Shapes &shapes,
               const Vector &x,
               const unsigned int k,
               const unsigned int q)
    {
      Point sum;
      for (unsigned int i = 0; i < shapes.dofs.size(); ++i)
        sum += shapes(i, k)[q / Pack::width][q % Pack::width] *
               Point(x[2 * shapes.dofs[i]], x[2 * shapes.dofs[i] + 1]);
      return sum;
    }

    /** The largest difference, on a cell, between the extracted functions and
     * the B-splines, in derivatives by the patch coordinates. */
    double
    cell_error(const Element &cell,
               const Pair &pair,
               const Vector &x,
               const std::vector<Patch> &map)
    {
      double error = 0;
      for (unsigned int q = 0; q < cell.points.size() * Pack::width; ++q)
        {
          const Points &points = cell.points[q / Pack::width];
          const Point at(points.local[0][q % Pack::width],
                         points.local[1][q % Pack::width]);
          const PatchPoint y = evaluate(map[points.patch], at, 2),
                           r = evaluate((*pair.reference)[points.patch], at, 2);
          const auto d = [&](const unsigned int k) {
            return derivative(cell.shapes[0], x, k, q);
          };
          const auto first = [&](const Point a) {
            return a.x * d(1) + a.y * d(2);
          };
          const auto second = [&](const Point a, const Point b) {
            return a.x * b.x * d(3) + (a.x * b.y + a.y * b.x) * d(4) +
                   a.y * b.y * d(5);
          };
          for (const Point difference :
               {1e3 * (d(0) - y.value),
                30 * (first(r.du) - y.du),
                30 * (first(r.dv) - y.dv),
                second(r.du, r.du) + first(r.duu) - y.duu,
                second(r.du, r.dv) + first(r.duv) - y.duv,
                second(r.dv, r.dv) + first(r.dvv) - y.dvv})
            error = std::max(error, norm(difference));
        }
      return error;
    }

    /** The largest jump of the value and of the derivative along a face. */
    double
    face_error(const Element &face, const Vector &x)
    {
      double error = 0;
      for (unsigned int q = 0; q < face.points.size() * Pack::width; ++q)
        {
          const auto jump = [&](const unsigned int k) {
            return derivative(face.shapes[0], x, k, q) -
                   derivative(face.shapes[1], x, k, q);
          };
          const Vector2<Pack> &n = face.points[q / Pack::width].normal;
          error = std::max({error,
                            norm(jump(0)),
                            norm(n[1][q % Pack::width] * jump(1) -
                                 n[0][q % Pack::width] * jump(2))});
        }
      return error;
    }

    /** Checks all elements, and gives the number of each kind. */
    std::vector<double>
    check_extraction(const Pair &pair, const double tolerance)
    {
      const Vector x = noise(2 * pair.space.n_dofs(), 1);
      const std::vector<Patch> map = pair.space.patches(x);
      const Mesh mesh(pair.space,
                      {pair.reference, gauss_rule(2), true},
                      Ranks(MPI_COMM_WORLD));
      std::vector<double> counts(3);
      double error = 0;
      mesh.loop(
        {true, true, true},
        [&](const Element &element, auto &, Mesh::Contributions &result) {
          result.indices.push_back(element.kind);
          if (element.kind == Element::cell)
            result.values.push_back(cell_error(element, pair, x, map));
          if (element.kind == Element::interface)
            result.values.push_back(face_error(element, x));
        },
        [&](const Mesh::Contributions &result) {
          for (const unsigned int kind : result.indices)
            ++counts[kind];
          error = std::max(error, max_norm(result.values));
        });
      EXPECT_LT(error, tolerance);
      mesh.ranks.sum(counts);
      return counts;
    }

    TEST(Extraction, MatchesBSplinesForEveryOrientationOfTwoPatches)
    {
      for (unsigned int turns = 0; turns < 16; ++turns)
        {
          SCOPED_TRACE(turns);
          const Pair pair(Pair::turned(turns / 4, turns % 4),
                          {uneven, uneven, uneven});
          // The interface, and the triple knot in each direction of each patch.
          EXPECT_EQ(check_extraction(pair, 1e-9), Vector({32, 4 + 16, 24}));
        }
    }

    TEST(Extraction, MatchesBSplinesOnRefinedCoarseCells)
    {
      const KnotVector knots =
        bisected(bisected(with_knots(uniform_knots(2, 10), {0.13, 0.77})));
      for (unsigned int turns = 1; turns < 4; ++turns)
        EXPECT_EQ(check_extraction(
                    Pair(Pair::turned(0, turns), {knots, knots, knots}), 1e-8),
                  Vector({2 * 48 * 48, 48, 6 * 48}));
    }

    /** Every term of the non-divergence schemes, with the maps it is given. */
    std::vector<Terms>
    all_terms(const Vector &a, const Vector &b, const Vector &c)
    {
      const Coefficient B{0.1, 0.05};
      return {dg_terms(B, 10),
              frozen_dg_terms(B, 10).knowing({&a}),
              hessian_recovery::weak_derivative(1),
              hessian_recovery::equation(B).knowing({&a, &b, &c}),
              hessian_recovery::weighted_mass(B, 1).knowing({&a}),
              hessian_recovery::frozen_sparse_counterpart(B).knowing({&a}),
              rotation_free::system(B, 0.5, 100, 1).knowing({&a, &b, &c}),
              rotation_free::map_recovery(0).knowing({&a, &b})};
    }

    Mesh
    mesh_of(const Pair &pair)
    {
      return {
        pair.space,
        {pair.reference, gauss_rule(3), true, {}, multiplier_space(pair.space)},
        Ranks(MPI_COMM_WORLD)};
    }

    double
    relative_distance(Vector a, const Vector &b)
    {
      add(a, -1, b);
      return max_norm(a) / max_norm(b);
    }

    Vector
    central_difference(const std::function<Vector(const Vector &)> &function,
                       const Vector &x,
                       const Vector &direction)
    {
      const double h = 1e-7;
      Vector ahead = x, behind = x;
      add(ahead, h, direction);
      add(behind, -h, direction);
      Vector change = function(ahead);
      add(change, -1, function(behind));
      return scaled(0.5 / h, change);
    }

    TEST(KeptElements, MatchFreshOnesForEveryOrientationOfTwoPatches)
    {
      for (unsigned int turns = 0; turns < 16; ++turns)
        {
          const Pair pair(Pair::turned(turns / 4, turns % 4),
                          {uneven, uneven, uneven});
          const Mesh used = mesh_of(pair);
          const std::size_t n = 2 * pair.space.n_dofs();
          const Vector a = noise(n, 1), b = noise(n, 2), c = noise(n, 3);
          for (const Terms &terms : all_terms(a, b, c))
            {
              const Vector x = noise(n_unknowns(used, terms), 4);
              EXPECT_LT(
                relative_distance(assemble_residual(used, terms, x),
                                  assemble_residual(mesh_of(pair), terms, x)),
                1e-11)
                << turns;
              EXPECT_EQ(used.n_visited_cells(), pair.space.n_cells());
            }
        }
    }

    TEST(Jacobians, OfEachTermMatchFiniteDifferences)
    {
      const Pair pair(Pair::turned(1, 3), {uneven, uneven, uneven});
      const Mesh mesh = mesh_of(pair);
      const std::size_t n = 2 * pair.space.n_dofs();
      const Vector a = noise(n, 1), b = noise(n, 2), c = noise(n, 3);
      for (const Terms &terms : all_terms(a, b, c))
        {
          const Vector x = noise(n_unknowns(mesh, terms), 4),
                       v = noise(x.size(), 5);
          const auto residual = [&](const Vector &y) {
            return assemble_residual(mesh, terms, y);
          };
          SystemMatrix matrix = make_matrix(mesh, terms);
          assemble_jacobian(mesh, terms, x, matrix);
          EXPECT_LT(relative_distance(matrix.multiply(v),
                                      central_difference(residual, x, v)),
                    1e-7);
        }
    }

    /** J^-1 inverts central differences, and J^-T is its transpose. */
    void
    check_jacobian(Problem &problem, const Vector &x)
    {
      const Vector v = noise(x.size(), 2), w = noise(x.size(), 3);
      const Vector slope = central_difference(
        [&](const Vector &y) { return problem.residual(y); }, x, v);
      problem.linearise(x);
      Vector error = problem.solve(slope, 1e-12).value_or(w);
      add(error, -1, v);
      EXPECT_LT(max_norm(error), 1e-6);
      const double product = dot(w, problem.solve(v, 1e-13).value_or(v));
      EXPECT_NEAR(dot(problem.solve_transposed(w).value_or(v), v),
                  product,
                  1e-9 * std::abs(product));
    }

    TEST(Jacobians, OfEachSchemeMatchFiniteDifferences)
    {
      // The second is large enough for the other direct solver.
      for (const KnotVector &knots : {uniform_knots(2, 2), bisected(uneven)})
        {
          Hexagon hexagon(knots, Sector());
          add(hexagon.x, 1e-3, noise(hexagon.x.size(), 4));
          check_jacobian(*hexagon.laplace(0), separate(hexagon.x, 2, 1)[0]);
          for (const auto &form : {weak_form(0.1), winslow_form(0.1)})
            check_jacobian(*hexagon.plain(form), hexagon.x);
          hexagon.parameters.newton_mu = hexagon.parameters.fixed_point_mu =
            0.1;
          for (const Iteration iteration :
               {Iteration::newton, Iteration::fixed_point})
            for (const Scheme scheme : {Scheme::dg, Scheme::hessian_recovery})
              {
                hexagon.parameters.iteration = iteration;
                check_jacobian(*hexagon.problem(scheme), hexagon.x);
              }
        }
    }

    TEST(Jacobians, WinslowsResidualIsTheGradientOfItsEnergy)
    {
      const Hexagon hexagon(uneven, Sector());
      const auto problem = hexagon.plain(winslow_form(0));
      Vector v = noise(hexagon.x.size(), 2);
      impose({hexagon.constraints.fixed, Vector(v.size())}, v);
      Vector x = hexagon.x;
      add(x, 2e-3, v);
      const Vector slope = central_difference(
        [&](const Vector &y) { return Vector{problem->energy(y)}; }, x, v);
      EXPECT_NEAR(slope[0] / dot(problem->residual(x), v), 1, 1e-6);
    }

    /** Half the square of the distance to a known map's Jacobian. */
    struct Distance
    {
      template <typename Number>
      Number
      density(const Points &points, const Matrix2<Number> &J) const
      {
        const Matrix2<Pack> &K = points.known[0].gradient;
        const Matrix2<Number> D =
          J + Matrix2<Number>(-K[0][0], -K[0][1], -K[1][0], -K[1][1]);
        return 0.5 * contract(D, D);
      }
    };

    TEST(PlainProblem, ReadsKnownMapsWithAnyRule)
    {
      Hexagon hexagon(uneven, Sector());
      const Vector target = hexagon.x;
      const auto problem =
        make_plain_problem(hexagon.space,
                           {energy_form(Distance()),
                            hexagon.reference,
                            {shared(hexagon.space.patches(target))},
                            lobatto_rule(5)},
                           hexagon.constraints,
                           hexagon.ranks);
      // The identity differs by diag(1, 1) from a constant.
      Vector x = hexagon.space.interpolate(*hexagon.reference);
      add(x, 1, target);
      EXPECT_NEAR(problem->energy(x), 1.5 * std::sqrt(3.), 1e-12);
      EXPECT_TRUE(newton(*problem, x, {}).converged);
      add(x, -1, target);
      EXPECT_LT(max_norm(x), 1e-12);
    }

    TEST(PlainProblem, WinslowEnergyIsInfiniteAtAFold)
    {
      Hexagon hexagon(uniform_knots(3, 4), bat);
      hexagon.guess_by_laplace();
      EXPECT_EQ(hexagon.plain(winslow_form(0))->energy(hexagon.x), HUGE_VAL);
    }
  } // namespace
} // namespace harmap::cases
