#include "base/numbers.h"
#include "controlled.h"
#include "spline/patch.h"
#include "support/input_errors.h"
#include "support/shapes.h"

#include <deal.II/base/function.h>

namespace harmap
{
  namespace
  {
    using Type = LayoutParameters::Type;

    const std::vector<BoundaryCurve> square =
      shapes::polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}});

    Parameters
    with(const std::vector<std::string> &controls,
         const Type layout = Type::automatic,
         const unsigned int n_spans = 4)
    {
      Parameters parameters;
      parameters.layout.type = layout;
      parameters.space.knot_spans = n_spans;
      for (const std::string &assignment : controls)
        set_parameter(parameters, "Control/" + assignment);
      return parameters;
    }

    Map
    on_square(const Parameters &parameters)
    {
      return controlled(Outline(square), parameters).map;
    }

    /** The unit square, on which x = profile(u) and y = v. */
    template <typename Profile>
    Outline
    stretched_square(const Profile &profile)
    {
      std::vector<BoundaryCurve> curves = square;
      for (const unsigned int k : {0, 2})
        curves[k].curve =
          interpolate(uniform_knots(3, 12), [&](const double t) {
            return Point(profile(t), k / 2.);
          });
      return Outline(curves);
    }

    double
    logarithmic(const double u)
    {
      return std::log2(1 + u);
    }

    void
    expect_logarithmic(const Parameters &parameters)
    {
      const Map map = controlled(stretched_square(logarithmic), parameters)
                        .by("controlled map")
                        .map;
      for (const double u : {0.2, 0.5, 0.7})
        EXPECT_LT(norm(map.point({0, {u, 0.4}}) - Point(logarithmic(u), 0.4)),
                  1e-5);
    }

    // s = (2^x - 1, y) solves div(2^-x grad s) = 0.
    TEST(GeneralSystem, MeetsAnExactSolutionForTheMapDiffusivity)
    {
      for (const std::string D : {"2^(-x)", "1 / (1 + s1); 0; 5"})
        expect_logarithmic(with({"Map diffusivity=" + D}, Type::single));
      Parameters parameters = with({}, Type::single);
      parameters.control.map_diffusivity.function = [](const Point x, Point) {
        return std::array<double, 3>{std::exp2(-x.x), 0, 1};
      };
      expect_logarithmic(parameters);
    }

    // The harmonic map of the square is the identity, so x equals s.
    TEST(GeneralSystem, SolvesTheCoupledPairLikeTheDecoupledOne)
    {
      const Parameters by_r =
        with({"Control map diffusivity=1 + r1"}, Type::single, 8);
      const Controlled decoupled = controlled(Outline(square), by_r),
                       coupled = controlled(
                         Outline(square),
                         with({"Control map diffusivity=1 + r1 + 0 * x"},
                              Type::single,
                              8));
      const Map::Location middle{0, {0.5, 0.5}};
      EXPECT_GT(decoupled.map.point(middle).x, 0.53);
      EXPECT_LT(norm(decoupled.map.point(middle) -
                     decoupled.report.control_map->point(middle)),
                1e-7);
      EXPECT_LT(norm(decoupled.map.point(middle) - coupled.map.point(middle)),
                1e-6);
      decoupled.by("controlled map");
      coupled.by("coupled system");
    }

    TEST(Measures, AreExactOnAParallelogram)
    {
      const Controlled result =
        controlled(Outline(shapes::polygon({{0, 0}, {2, 0}, {5, 4}, {3, 4}})),
                   with({"Cell size exponent=1"}, Type::single));
      EXPECT_NEAR(result.report.after_control.at("L_perp"), 2 * 0.6, 1e-8);
      EXPECT_NEAR(result.report.after_control.at("L_Area"), 64, 1e-6);
      EXPECT_NEAR(result.report.after_control.at("det_ratio"), 1, 1e-8);
      EXPECT_EQ(result.report.after_control.at("L_Gamma"), 0);
    }

    class Front : public dealii::Function<2>
    {
    public:
      double
      value(const dealii::Point<2> &x, unsigned int = 0) const override
      {
        return std::tanh(12 * (x[0] - 0.5));
      }
    };

    TEST(Monitor, FollowsTheGradientOfAFunctionOrAnExpression)
    {
      const Front front;
      Parameters parameters =
        with({"Monitor measure=gradient"}, Type::single, 12);
      parameters.control.set_monitor(front);
      const Map map = on_square(parameters);
      EXPECT_LT(cell_area(map, {0.5, 0.5}), 1. / (3 * 144));
      const Map same = on_square(with(
        {"Monitor measure=gradient", "Monitor function=tanh(12 * (x - 0.5))"},
        Type::single,
        12));
      EXPECT_LT(norm(map.point({0, {0.3, 0.4}}) - same.point({0, {0.3, 0.4}})),
                1e-8);
    }

    TEST(Monitor, MayJump)
    {
      const Map map = on_square(
        with({"Monitor function=if(hypot(x - 0.5, y - 0.5) < 0.2, 1, 0)"},
             Type::single,
             12));
      EXPECT_LT(cell_area(map, {0.5, 0.5}), 1. / (2 * 144));
    }

    TEST(InterfaceRemoval, ThePlainKindAlsoMatchesSpeeds)
    {
      const auto jump_in_speed = [](const std::string &kind) {
        const Map s = *controlled(Outline(square),
                                  with({"Remove interfaces=true",
                                        "Interface removal=" + kind,
                                        "Vertex stabilisation=30"},
                                       Type::ring))
                         .report.control_map;
        double sum = 0;
        for (const Map::Interface &interface : s.interfaces())
          {
            const auto speed = [&](const unsigned int k) {
              return norm(
                s.jacobian({interface.patches[k],
                            point_on_side(interface.sides[k],
                                          0.5)})[interface.sides[k] / 2]);
            };
            sum += std::abs(std::log(speed(0) / speed(1)));
          }
        return sum;
      };
      EXPECT_LT(jump_in_speed("plain"), 0.2 * jump_in_speed("normalised"));
    }

    TEST(CellSize, TheAnisotropicMethodLeavesLessSkew)
    {
      const auto by = [](const std::string &method) {
        return controlled(
          on_ring("prm/screw_rotor.prm",
                  {"Cell size exponent=3.5", "Cell size method=" + method}));
      };
      const Controlled isotropic = by("control map"),
                       anisotropic = by("anisotropic");
      EXPECT_LT(anisotropic.by("coupled system").ratio("L_perp"),
                0.7 * isotropic.by("coupled system").ratio("L_perp"));
      EXPECT_NEAR(anisotropic.ratio("L_Area"), isotropic.ratio("L_Area"), 0.05);
    }

    TEST(Layers, GoOnTheChosenWallsOnly)
    {
      Parameters parameters =
        with({"First layer thickness=1e-4", "Wall boundary ids=0"});
      const Map map = controlled(Outline(shapes::wavy_square(1)), parameters)
                        .by("layers")
                        .map;
      EXPECT_GE(share_at_distance(map, 1e-4, {0}), 0.9);
      EXPECT_EQ(share_at_distance(map, 1e-4, {2}), 0);
    }

    TEST(Layers, SurroundAnAirfoilWithASharpTail)
    {
      const auto side = [](const double sign) {
        return interpolate(uniform_knots(3, 8), [=](const double t) {
          return Point(t * t, sign * 0.15 * t * (1 - t * t));
        });
      };
      std::vector<BoundaryCurve> curves =
        shapes::polygon({{-5, -5}, {6, -5}, {6, 5}, {-5, 5}});
      curves.push_back({side(1), 7});
      curves.push_back({side(-1), 7});
      const Controlled result = controlled(Outline(curves),
                                           with({"Orthogonal boundary=true",
                                                 "First layer thickness=1e-5",
                                                 "Wall boundary ids=7"}));
      EXPECT_GE(share_at_distance(result.map, 1e-5, {7}), 0.9);
      EXPECT_LE(result.by("layers").ratio("L_perp"), 0.2);
    }

    TEST(Layers, MayBeThickForASharpTip)
    {
      Parameters parameters = read_parameters("prm/star.prm");
      parameters.control.first_layer_thickness = 0.01;
      EXPECT_GE(
        share_at_distance(controlled(parameters).by("layers").map, 0.01), 0.9);
    }

    TEST(InterfaceRemoval, IsStabilisedWhereNeededAndShowsItsSideEffect)
    {
      const auto removal = [](const std::string &kappa) {
        return controlled(
          on_ring("prm/screw_rotor.prm",
                  {"Remove interfaces=true", "Vertex stabilisation=" + kappa}));
      };
      const Controlled off = removal("0"), chosen = removal("auto");
      EXPECT_LT(chosen.ratio("det_ratio"), 0.3 * off.ratio("det_ratio"));
      expect_words(chosen.notes(), {"stabilised with kappa = 5"});
      expect_words(off.notes(),
                   {"max/min det J from 16.1 to", "Vertex stabilisation"});
      EXPECT_EQ(off.notes().find("stabilised"), std::string::npos);
    }

    TEST(Orthogonality, LeavesTheControlMapsBoundaryAndTheInterfacesInPlace)
    {
      Parameters parameters = on_ring(
        "prm/screw_rotor.prm", {"Orthogonal boundary=true", "Polish=false"});
      parameters.space.knot_spans = 5;
      const Controlled result = controlled(parameters);
      EXPECT_NEAR(result.by("orthogonality").ratio("L_Gamma"), 1, 0.05);
      const Map &s = *result.report.control_map;
      for (const Map::BoundarySegment &segment : s.boundary())
        {
          const auto at = [&](const double t) {
            return s.point({segment.patch, point_on_side(segment.side, t)});
          };
          EXPECT_LT(norm(at(0.3) - 0.7 * at(0) - 0.3 * at(1)), 1e-6);
        }
    }

    TEST(CellSize, KeepsTheAnglesOfAFittedLayout)
    {
      for (const std::string method : {"monitor", "control map"})
        {
          Parameters parameters = read_parameters("prm/fitted/lever.prm");
          parameters.control.cell_size_exponent = 4;
          set_parameter(parameters, "Control/Cell size method=" + method);
          const Controlled result = controlled(parameters);
          EXPECT_EQ(result.report.layout, "fitted");
          EXPECT_LT(result.by("control energy").ratio("det_ratio"), 0.5);
          EXPECT_LT(result.ratio("L_Area"), 0.95);
          EXPECT_GE(result.report.after_control.at("min_scaled_jacobian"), 0.4);
          expect_words(result.notes(), {"energy with a barrier"});
        }
    }

    TEST(Controls, SayHowFarTheyGot)
    {
      try
        {
          on_square(with({"First layer thickness=0.49"}, Type::ring));
          ADD_FAILURE() << "a layer that fills the region was accepted";
        }
      catch (const NoCertificate &error)
        {
          expect_words(error.what(), {"full control", "First layer thickness"});
        }
    }

    TEST(Controls, RefuseWhatCannotWork)
    {
      const auto refuses = [](const std::vector<std::string> &controls,
                              const std::vector<std::string> &words) {
        expect_input_error([&] { on_square(with(controls, Type::single)); },
                           words);
      };
      refuses({"Monitor function=exp(z)"}, {"cannot be read", "x, y"});
      refuses({"Monitor function=sqrt(x - 0.5)"},
              {"Monitor function", "whole region"});
      refuses({"Map diffusivity=1; 2"}, {"give one, or three"});
      refuses({"Map diffusivity=1; 2; 1"}, {"positive definite"});
      refuses({"Orthogonal boundary=true"}, {"ring of patches", "'auto'"});
      refuses({"Orthogonal boundary=true", "Wall boundary ids=9"},
              {"no boundary id 9", "0 1 2 3"});
      refuses({"First layer thickness=3", "Wall boundary ids=0"},
              {"file's units"});
      refuses({"Radial layer exponent=2", "Control map diffusivity=2"},
              {"Use one of them"});
    }
  } // namespace
} // namespace harmap
