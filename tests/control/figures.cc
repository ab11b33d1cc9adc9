// What each control achieves; docs/gallery.md has the figures that this prints.
#include "base/numbers.h"
#include "controlled.h"
#include "support/input_errors.h"

#include <cstdlib>
#include <iomanip>

namespace harmap
{
  namespace
  {
    /** Our three outlines, or the paths in HARMAP_OUTLINES, between colons. */
    std::vector<std::string>
    outlines()
    {
      const char *paths = std::getenv("HARMAP_OUTLINES");
      return split(paths != nullptr ?
                     paths :
                     "prm/screw_rotor.prm:prm/smooth_rotor.prm:prm/star.prm",
                   ":");
    }

    class Figures : public testing::TestWithParam<std::string>
    {
    protected:
      static Controlled
      with(const std::vector<std::string> &controls)
      {
        return controlled(outline(), on_ring(GetParam(), controls));
      }

      static Outline
      outline()
      {
        return read_outline(on_ring(GetParam(), {}).geometry);
      }

      /** Our outlines must take the stage. On others the energy may stand in,
       * if a note says so. */
      static void
      expect_stage(const Controlled &result, const std::string &stage)
      {
        if (std::getenv("HARMAP_OUTLINES") != nullptr &&
            result.report.made_by == "control energy")
          expect_words(result.notes(), {"energy with a barrier"});
        else
          result.by(stage);
      }

      static double
      shown(const std::string &name, const double figure)
      {
        std::cout << "figure: " << GetParam() << ", " << name << ": "
                  << std::setprecision(3) << figure << '\n';
        return figure;
      }
    };

    TEST_P(Figures, InterfaceRemoval)
    {
      const Controlled result = with({"Remove interfaces=true"});
      EXPECT_LE(
        shown("L_Gamma", result.by("smooth interfaces").ratio("L_Gamma")),
        0.15);
      EXPECT_LE(shown("its growth of max/min det J", result.ratio("det_ratio")),
                8);
    }

    TEST_P(Figures, InterfaceRemovalWithoutPolish)
    {
      const Controlled result =
        with({"Remove interfaces=true", "Polish=false"});
      EXPECT_LE(shown("unpolished L_Gamma",
                      result.by("controlled map").ratio("L_Gamma")),
                0.14);
    }

    TEST_P(Figures, CellSize)
    {
      for (const std::string method : {"monitor", "control map"})
        {
          double last = 1;
          for (const int k : {1, 2, 4, 8})
            {
              const Controlled result =
                with({"Cell size method=" + method,
                      concat("Cell size exponent=", k)});
              const double area =
                shown(concat("L_Area by ", method, ", k = ", k),
                      result.ratio("L_Area"));
              EXPECT_LT(area, last);
              expect_stage(result,
                           method == "monitor" ? "controlled map" :
                                                 "coupled system");
              last = area;
              if (k == 8)
                {
                  EXPECT_GE(shown("gain in max/min det J by " + method,
                                  1 / result.ratio("det_ratio")),
                            3);
                }
            }
        }
    }

    TEST_P(Figures, Orthogonality)
    {
      for (const std::string variant : {"t", "q"})
        {
          const Controlled result = with(
            {"Orthogonal boundary=true", "Orthogonality variant=" + variant});
          EXPECT_LE(shown("L_perp by " + variant, result.ratio("L_perp")), 0.2);
          // The polish is left out where the control map has done enough.
          result.by(result.has_run("right angles") ? "right angles" :
                                                     "orthogonality");
        }
    }

    TEST_P(Figures, OrthogonalityWithoutPolish)
    {
      const Controlled result =
        with({"Orthogonal boundary=true", "Polish=false"});
      EXPECT_LE(
        shown("unpolished L_perp", result.by("orthogonality").ratio("L_perp")),
        0.25);
    }

    TEST_P(Figures, OrthogonalLayers)
    {
      for (const double share : {1e-3, 1e-5})
        {
          const double thickness = share * std::sqrt(outline().area());
          const Controlled result =
            with({"Orthogonal boundary=true",
                  "First layer thickness=" + exact_text(thickness)});
          EXPECT_GE(shown(concat("share of the wall at ", share),
                          share_at_distance(result.map, thickness)),
                    0.9);
          EXPECT_NEAR(result.report.after_control.at("first_layer_thickness") /
                        thickness,
                      1,
                      0.02);
          EXPECT_LE(result.by("layers").ratio("L_perp"), 0.2);
        }
    }

    TEST_P(Figures, RingShapedMonitor)
    {
      const Point centre = outline().centre();
      const double size = std::sqrt(outline().area()), radius = 0.27 * size;
      Parameters parameters = on_ring(GetParam(), {"Monitor strength=0"});
      parameters.control.monitor = [=](const Point x) {
        return std::exp(
          -std::pow((norm(x - centre) - radius) / (0.025 * size), 2));
      };
      const Map harmonic = controlled(parameters).map, plain = with({}).map;
      parameters.control.monitor_strength =
        ControlParameters().monitor_strength;
      const Controlled result = controlled(parameters);
      const Map &adapted = result.map;
      // At the star's reflex corners, the weak form closes the cells.
      expect_stage(result,
                   GetParam() == "prm/star.prm" ? "control energy" :
                                                  "controlled map");

      const auto on_the_ring = [&](const Map &map) {
        double sum = 0;
        for (unsigned int k = 0; k < 200; ++k)
          if (const Point x = centre + radius * Point(std::cos(pi * k / 100),
                                                      std::sin(pi * k / 100));
              map.inverse(x))
            sum += cell_area(map, x);
        return sum;
      };
      EXPECT_GE(shown("ring cells, harmonic over adapted",
                      on_the_ring(harmonic) / on_the_ring(adapted)),
                3);
      EXPECT_GE(shown("ring cells, default over adapted",
                      on_the_ring(plain) / on_the_ring(adapted)),
                3);
    }

    TEST_P(Figures, InterfaceRemovalWithCellSize)
    {
      const Controlled result =
        with({"Remove interfaces=true", "Cell size exponent=4"});
      EXPECT_LE(
        shown("both, L_Gamma", result.by("smooth interfaces").ratio("L_Gamma")),
        0.2);
      EXPECT_LT(shown("both, L_Area", result.ratio("L_Area")), 1);
    }

    INSTANTIATE_TEST_SUITE_P(Control, Figures, testing::ValuesIn(outlines()));
  } // namespace
} // namespace harmap
