#include "base/numbers.h"
#include "parameters/parameter_file.h"
#include "spline/patch.h"
#include "support/cell_measures.h"
#include "support/input_errors.h"

#include <harmap/io/files.h>
#include <harmap/map/certificate.h>
#include <harmap/map/quality.h>
#include <harmap/parameterise.h>

#include <random>

using namespace harmap;
using Curves = std::vector<BoundaryCurve>;
using Scheme = SolverParameters::Scheme;
using Type = LayoutParameters::Type;

namespace
{
  /** Four cubic sides, out of order and in both directions. */
  Curves
  cushion()
  {
    const KnotVector one{3, {0, 0, 0, 0, 1, 1, 1, 1}},
      two{3, {2, 2, 2, 2, 3, 5, 5, 5, 5}};
    return {{{two, {{0, 0}, {4, -3}, {10, 3}, {16, 2}, {20, 0}}}, 1},
            {{one, {{-2, 13}, {6, 17}, {12, 11}, {22, 15}}}, 2},
            {{one, {{22, 15}, {19, 10}, {23, 5}, {20, 0}}}, 3},
            {{one, {{0, 0}, {2, 4}, {1, 9}, {-2, 13}}}, 4}};
  }

  /** One closed, unclamped cubic with three lobes. */
  BoundaryCurve
  trefoil()
  {
    Curve curve{{3, {}}, {}};
    for (unsigned int i = 0; i < 16; ++i)
      curve.basis.knots.push_back(i);
    for (unsigned int i = 0; i < 12; ++i)
      {
        const double angle = 2 * pi * (i % 9) / 9;
        curve.points.push_back((1 + 0.3 * std::cos(3 * angle + 0.4)) *
                               Point(1.3 * std::cos(angle), std::sin(angle)));
      }
    return {curve};
  }

  BoundaryCurve
  circle(const Point centre, const double radius)
  {
    Curve curve{{2, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}}, {}};
    for (unsigned int i = 0; i < 9; ++i)
      {
        const double weight = i % 2 == 0 ? 1 : std::sqrt(0.5),
                     angle = pi / 4 * (i % 8);
        curve.points.push_back(
          centre + radius / weight * Point(std::cos(angle), std::sin(angle)));
        curve.weights.push_back(weight);
      }
    return {curve, 9};
  }

  /** A smooth motion, whose largest vector is the outline's size. */
  ControlVectors
  bending(const Outline &outline)
  {
    ControlVectors motion;
    double largest = 0;
    for (const BoundaryCurve &given : outline.curves())
      {
        motion.emplace_back();
        for (const Point x : given.curve.points)
          {
            const Point s = (x - outline.centre()) / outline.size();
            motion.back().emplace_back(std::sin(4 * s.y + 2 * s.x),
                                       std::cos(5 * s.x + 1));
            largest = std::max(largest, norm(motion.back().back()));
          }
      }
    for (std::vector<Point> &vectors : motion)
      for (Point &v : vectors)
        v = outline.size() / largest * v;
    return motion;
  }

  Outline
  moved(const Outline &outline, const double by)
  {
    const ControlVectors motion = bending(outline);
    Curves curves = outline.curves();
    for (std::size_t k = 0; k < curves.size(); ++k)
      for (std::size_t i = 0; i < motion[k].size(); ++i)
        curves[k].curve.points[i] += by * motion[k][i];
    return Outline(curves, outline.tolerance());
  }

  ControlVectors
  noise_like(ControlVectors vectors)
  {
    std::mt19937 random(3);
    std::uniform_real_distribution<double> draw(0, 1);
    for (std::vector<Point> &list : vectors)
      for (Point &v : list)
        v = Point{draw(random), draw(random)};
    return vectors;
  }

  double
  inner(const ControlVectors &a, const ControlVectors &b)
  {
    double sum = 0;
    for (std::size_t k = 0; k < a.size(); ++k)
      for (std::size_t i = 0; i < a[k].size(); ++i)
        sum += dot(a[k][i], b.at(k).at(i));
    return sum;
  }

  ControlVectors
  central_difference(const Map &above, const Map &below, const double h)
  {
    ControlVectors quotient(above.patches().size());
    for (std::size_t k = 0; k < quotient.size(); ++k)
      for (std::size_t i = 0; i < above.patches()[k].points.size(); ++i)
        quotient[k].push_back(
          (above.patches()[k].points[i] - below.patches().at(k).points.at(i)) /
          (2 * h));
    return quotient;
  }

  double
  largest_difference(const ControlVectors &a, const ControlVectors &b)
  {
    double largest = 0;
    for (std::size_t k = 0; k < a.size(); ++k)
      for (std::size_t i = 0; i < a[k].size(); ++i)
        largest = std::max(largest, norm(a[k][i] - b.at(k).at(i)));
    return largest;
  }

  Parameters
  choose(const Type layout, std::vector<Scheme> schemes = {})
  {
    Parameters parameters;
    parameters.layout.type = layout;
    parameters.solver.schemes = std::move(schemes);
    return parameters;
  }

  void
  expect_derivatives(const Outline &outline, const Parameters &parameters)
  {
    Parameteriser solver(parameters, {MPI_COMM_WORLD});
    const Map map = solver.solve(outline);
    const ControlVectors motion = bending(outline),
                         tangent = solver.tangent(motion),
                         weights = noise_like(tangent),
                         gradient = solver.adjoint(weights);
    // Noise also pulls the curves apart at their joints.
    const ControlVectors noise = noise_like(motion);
    const double duality = std::abs(
      inner(solver.tangent(noise), weights) / inner(gradient, noise) - 1);
    EXPECT_LT(duality, 1e-10);

    const double h = 1e-5;
    const Map above = solver.solve_moved(moved(outline, h)),
              below = solver.solve_moved(moved(outline, -h));
    const ControlVectors quotient = central_difference(above, below, h);
    const double tangent_error =
                   largest_difference(tangent, quotient) / outline.size(),
                 adjoint_error = std::abs(
                   inner(gradient, motion) / inner(weights, quotient) - 1);
    EXPECT_LT(tangent_error, 1e-6);
    EXPECT_LT(adjoint_error, 1e-6);

    const Map back = solver.solve_moved(outline);
    EXPECT_LT(largest_difference(central_difference(back, map, 0.5),
                                 central_difference(map, map, 1)),
              1e-10 * outline.size());
    const Outline further = moved(outline, 0.01);
    const Map warm = solver.solve_moved(further);
    const unsigned int steps = solver.report().stages.at(0).iterations;
    EXPECT_LE(steps, 3U);
    EXPECT_EQ(certify(warm).verdict, Certificate::Verdict::valid);
    EXPECT_NEAR(
      measure_quality(warm).area / further.area(), 1, 10 * outline.tolerance());
    std::cout << solver.report().layout << " on the "
              << solver.report().reference_domain << ": tangent "
              << tangent_error << ", adjoint " << adjoint_error << ", duality "
              << duality << ", steps " << steps << std::endl;
  }
} // namespace

TEST(Derivatives, OfTheDefaultMap)
{
  expect_derivatives(Outline(cushion()), {});
  expect_derivatives(Outline({trefoil()}), {});
}

TEST(Derivatives, OfARefinedMap)
{
  Parameters parameters = choose(Type::leaf);
  parameters.space.refinements = 2;
  expect_derivatives(Outline(cushion()), parameters);
}

TEST(Derivatives, OfAMapThatHasNotConverged)
{
  Parameters parameters = choose(Type::leaf);
  parameters.solver.tolerance = 1e-3;
  expect_derivatives(Outline(cushion()), parameters);
}

TEST(Derivatives, UnderControls)
{
  Parameters parameters = choose(Type::ring, {Scheme::dg, Scheme::weak});
  parameters.control.monitor_function = "exp(-((x - 8)^2 + (y - 7)^2) / 40)";
  parameters.control.monitor_strength = 2;
  expect_derivatives(Outline(cushion()), parameters);

  Curves curves = cushion();
  curves.push_back(circle({10, 7}, 2));
  const Outline outline(curves, 1e-4);
  parameters = {};
  parameters.control.cell_size_exponent = 1;
  expect_derivatives(outline, parameters);

  parameters = {};
  parameters.control.first_layer_thickness = 0.01;
  parameters.control.wall_boundary_ids = {9};
  expect_derivatives(outline, parameters);
}

TEST(Derivatives, OfEveryKindUnderControls)
{
  for (const std::vector<std::string> &controls :
       std::vector<std::vector<std::string>>{
         {"Remove interfaces=true"},
         {"Orthogonal boundary=true"},
         {"Orthogonal boundary=true", "Polish=false"},
         {"Orthogonal boundary=true",
          "Remove interfaces=true",
          "First layer thickness=0.01"},
         {"Cell size exponent=2", "Cell size method=control map"},
         {"Control map diffusivity=1 + x / 20"},
         {"Radial layer exponent=2"}})
    {
      SCOPED_TRACE(controls.back());
      Parameters parameters = choose(Type::ring);
      parameters.space.knot_spans = 5;
      for (const std::string &control : controls)
        set_parameter(parameters, "Control/" + control);
      expect_derivatives(Outline(cushion()), parameters);
    }
}

TEST(Derivatives, OfAnAirfoilWithLayers)
{
  const Parameters parameters = read_parameters("prm/control/airfoil.prm");
  expect_derivatives(read_outline(parameters.geometry), parameters);
}

TEST(MovedBoundary, KeepsTheLayersOfAnAirfoil)
{
  const Parameters parameters = read_parameters("prm/control/airfoil.prm");
  const Outline outline = read_outline(parameters.geometry);
  Parameteriser solver(parameters);
  const Map first = solver.solve(outline);

  // The camber grows by 1% of the chord, and the thickness by as much.
  Curves curves = outline.curves();
  std::vector<unsigned int> wall;
  for (const Outline::Loop &loop : outline.loops())
    for (const Outline::Link link : loop.links)
      if (loop.is_hole)
        {
          wall.push_back(curves[link.curve].boundary_id);
          for (Point &x : curves[link.curve].curve.points)
            x.y += 0.04 * x.x * (1 - x.x) + x.y / 12;
        }
  const Map map = solver.solve_moved(Outline(curves, outline.tolerance()));
  EXPECT_EQ(certify(map).verdict, Certificate::Verdict::valid);
  EXPECT_GE(share_at_distance(map, 1e-5, wall), 0.98);
  EXPECT_GE(measure_quality(map).min_scaled_jacobian,
            0.8 * measure_quality(first).min_scaled_jacobian);
  double turn = 0;
  for (const Map::BoundarySegment &segment : map.boundary())
    if (segment.boundary_id == wall[0])
      for (const double share : {0.1, 0.3, 0.5, 0.7, 0.9})
        {
          const auto cosine = [&](const Map &of) {
            const auto [u, v] = of.jacobian(
              {segment.patch,
               point_on_side(segment.side,
                             segment.begin +
                               share * (segment.end - segment.begin))});
            return dot(u, v) / (norm(u) * norm(v));
          };
          turn = std::max(turn, std::abs(cosine(map) - cosine(first)));
        }
  EXPECT_LT(turn, 0.01);
  std::cout << "share " << share_at_distance(map, 1e-5, wall) << ", turn "
            << turn << ", steps " << solver.report().stages.at(0).iterations
            << std::endl;
}

TEST(Derivatives, OfEachScheme)
{
  for (const Scheme scheme :
       {Scheme::dg, Scheme::hessian_recovery, Scheme::weak, Scheme::winslow})
    expect_derivatives(Outline(cushion()),
                       choose(Type::ring, {Scheme::dg, scheme}));

  Parameters parameters = choose(Type::leaf, {Scheme::dg});
  parameters.solver.iteration = SolverParameters::Iteration::anderson;
  expect_derivatives(Outline(cushion()), parameters);
  parameters.solver.schemes = {Scheme::rotation_free};
  Parameteriser solver(parameters);
  solver.solve(Outline(cushion()));
  expect_input_error([&] { solver.tangent(bending(Outline(cushion()))); },
                     {"rotation free"});
}

TEST(Derivatives, OnADiscWithARationalCurve)
{
  Parameters parameters = choose(Type::ring, {Scheme::dg, Scheme::weak});
  parameters.layout.reference_domain = LayoutParameters::ReferenceDomain::disc;
  expect_derivatives(Outline({circle({3, 4}, 0.01)}, 1e-4), parameters);
}

TEST(Derivatives, OnAFittedLayoutWithHoles)
{
  Curves curves = cushion();
  curves.push_back(circle({6, 8}, 2));
  curves.push_back(circle({15, 7}, 2.5));
  expect_derivatives(Outline(curves, 1e-4), {});
}

TEST(Derivatives, OfMapsWithWeights)
{
  Parameters parameters = choose(Type::ring, {Scheme::dg, Scheme::weak});
  parameters.space.rational = true;
  expect_derivatives(Outline({circle({3, 4}, 0.01)}, 1e-12), parameters);

  Curves curves = cushion();
  curves.push_back(circle({6, 8}, 2));
  const Outline outline(curves, 1e-12);
  parameters = {};
  parameters.space.rational = true;
  parameters.space.refinements = 1;
  parameters.space.graded_layers = 2;
  parameters.space.graded_points = {{8, 8}};
  expect_derivatives(outline, parameters);

  // Without knots at its joints, a map could not follow the circle's points.
  parameters.space.curves = SpaceParameters::Curves::refit;
  Parameteriser solver(parameters);
  solver.solve(outline);
  expect_input_error([&] { solver.tangent(bending(outline)); }, {"refit"});
}

TEST(Derivatives, OnOnePatchAreThoseOfSolvingAfresh)
{
  for (const Parameters &parameters :
       {choose(Type::single),
        choose(Type::single, {Scheme::dg}),
        choose(Type::single, {Scheme::dg, Scheme::weak})})
    {
      const Outline outline(cushion());
      Parameteriser solver(parameters);
      solver.solve(outline);
      const double h = 1e-5;
      EXPECT_LT(
        largest_difference(
          solver.tangent(bending(outline)),
          central_difference(parameterise(moved(outline, h), parameters),
                             parameterise(moved(outline, -h), parameters),
                             h)),
        1e-6 * outline.size());
    }
}

TEST(Derivatives, KeepJointsAndSeamsClosed)
{
  Parameteriser solver(choose(Type::ring, {Scheme::dg, Scheme::weak}));
  const auto gradient = [&](const Outline &outline) {
    solver.solve(outline);
    return solver.adjoint(noise_like(solver.tangent(bending(outline))));
  };
  const ControlVectors sides = gradient(Outline(cushion())),
                       loop = gradient(Outline({trefoil()}));
  EXPECT_EQ(sides[0].back(), sides[2].back());
  EXPECT_EQ(sides[1].back(), sides[2].front());
  for (unsigned int i = 0; i < 3; ++i)
    EXPECT_EQ(loop[0][i], loop[0][9 + i]);
}

TEST(MovedBoundary, FollowsALongMoveAndSurvivesAnImpossibleOne)
{
  const Outline outline(cushion());
  Parameteriser solver(choose(Type::single), {MPI_COMM_WORLD});
  const Map first = solver.solve(outline),
            far = solver.solve_moved(moved(outline, 0.12));
  EXPECT_EQ(certify(far).verdict, Certificate::Verdict::valid);
  EXPECT_EQ(far.patches()[0].bases[0].knots, first.patches()[0].bases[0].knots);
  const ControlVectors tangent = solver.tangent(bending(outline));

  // One patch cannot have a reflex corner.
  Curves reflex = cushion();
  reflex[0].curve.points[0] = reflex[3].curve.points[0] = {5, 3};
  reflex[0].curve.points[1] = {5, -3};
  reflex[3].curve.points[1] = {-2, 3};
  EXPECT_THROW(solver.solve_moved(Outline(reflex)), NoCertificate);
  EXPECT_FALSE(solver.report().stages.at(0).succeeded);
  EXPECT_EQ(solver.tangent(bending(outline)), tangent);
}

TEST(Derivatives, SayWhatIsNotCovered)
{
  const Outline outline(cushion());
  ControlVectors motion = bending(outline);
  Parameteriser solver(choose(Type::single));
  expect_input_error([&] { solver.tangent(motion); }, {"solve() first"});
  expect_input_error([&] { solver.solve_moved(outline); }, {"solve() first"});
  solver.solve(outline);
  expect_input_error([&] { solver.adjoint(motion); }, {"4 lists", "patch"});
  expect_input_error([&] { solver.solve_moved(Outline({trefoil()})); },
                     {"1 curves instead of 4"});
  Curves other = cushion();
  other[0].curve.basis.knots[4] = 4;
  expect_input_error([&] { solver.solve_moved(Outline(other)); },
                     {"curve 0", "knots"});
  motion[1][2].y = std::nan("");
  expect_input_error([&] { solver.tangent(motion); },
                     {"control point 2 of curve 1"});
  motion[1].pop_back();
  expect_input_error([&] { solver.tangent(motion); },
                     {"3 vectors for curve 1"});
}
