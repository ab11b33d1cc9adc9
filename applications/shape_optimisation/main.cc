// Finds the cross-section that resists torsion best for its area.
#include "torsion.h"

#include <harmap/io/files.h>
#include <harmap/map/quality.h>

#include <cstdio>

namespace
{
  /** A closed cubic B-spline with three unequal lobes. */
  harmap::Outline
  lobed_outline()
  {
    constexpr unsigned int n = 12, degree = 3;
    harmap::Curve curve{{degree, {}}, {}};
    for (unsigned int i = 0; i <= n + 2 * degree; ++i)
      curve.basis.knots.push_back(i);
    for (unsigned int i = 0; i < n + degree; ++i)
      {
        const double angle = 2 * dealii::numbers::PI * (i % n) / n,
                     radius = 1 + 0.5 * std::cos(3 * angle) +
                              0.15 * std::sin(2 * angle);
        curve.points.emplace_back(1.2 * radius * std::cos(angle),
                                  radius * std::sin(angle));
      }
    return harmap::Outline({{curve}});
  }

  double
  squared_norm(const harmap::ControlVectors &vectors)
  {
    double sum = 0;
    for (const std::vector<harmap::Point> &list : vectors)
      for (const harmap::Point v : list)
        sum += dot(v, v);
    return sum;
  }

  /** Gradient ascent in the outline's control points. */
  class Ascent
  {
  public:
    explicit Ascent(const harmap::Outline &start)
      : curves(start.curves())
      , tolerance(start.tolerance())
      , size(start.size())
    {
      choose_layout();
    }

    /** The slope along the gradient by central differences, over the slope that
     * the adjoint predicts. */
    double
    check_gradient()
    {
      const double slope = squared_norm(gradient),
                   h = 1e-5 * size / std::sqrt(slope);
      return (solve_at(h)->efficiency() - solve_at(-h)->efficiency()) /
             (2 * h * slope);
    }

    /** Halves the step until it gains enough. False if none does. */
    bool
    step()
    {
      const double slope = squared_norm(gradient);
      for (length = std::min(1.5 * length, 0.05 * size / std::sqrt(slope));
           length * slope > 1e-4;
           length /= 2)
        if (std::unique_ptr<Torsion> trial = try_at(length);
            trial &&
            trial->efficiency() >= state->efficiency() + 0.3 * length * slope)
          {
            curves = moved(length);
            state = std::move(trial);
            if (quality() < 0.6 * fresh_quality)
              choose_layout();
            else
              gradient = solver.adjoint(state->gradient());
            return true;
          }
      return false;
    }

    const Torsion &
    current() const
    {
      return *state;
    }

    double
    quality() const
    {
      return harmap::measure_quality(state->map).min_scaled_jacobian;
    }

  private:
    /** Solves afresh: at the start, and when the shape has outgrown its layout.
     */
    void
    choose_layout()
    {
      state = std::make_unique<Torsion>(
        solver.solve(harmap::Outline(curves, tolerance)));
      gradient = solver.adjoint(state->gradient());
      fresh_quality = quality();
    }

    std::vector<harmap::BoundaryCurve>
    moved(const double by) const
    {
      std::vector<harmap::BoundaryCurve> result = curves;
      for (std::size_t k = 0; k < result.size(); ++k)
        for (std::size_t i = 0; i < gradient[k].size(); ++i)
          result[k].curve.points[i] += by * gradient[k][i];
      return result;
    }

    std::unique_ptr<Torsion>
    solve_at(const double by)
    {
      return std::make_unique<Torsion>(
        solver.solve_moved(harmap::Outline(moved(by), tolerance)));
    }

    /** Null if the outline would cross itself, or the map would fold. */
    std::unique_ptr<Torsion>
    try_at(const double by)
    {
      try
        {
          return solve_at(by);
        }
      catch (const harmap::InputError &)
        {}
      catch (const harmap::NoCertificate &)
        {}
      return nullptr;
    }

    harmap::Parameteriser solver;
    std::vector<harmap::BoundaryCurve> curves;
    const double tolerance, size;
    std::unique_ptr<Torsion> state;
    harmap::ControlVectors gradient;
    double length = HUGE_VAL, fresh_quality = 0;
  };

  void
  optimise(const harmap::Outline &start)
  {
    Ascent ascent(start);
    harmap::write_svg(ascent.current().map, "start.svg");
    std::printf("central difference / adjoint: %.7f\n",
                ascent.check_gradient());
    std::puts("step  efficiency  least scaled Jacobian");
    unsigned int step = 0;
    do
      std::printf("%4u  %10.6f  %.3f\n",
                  step,
                  ascent.current().efficiency(),
                  ascent.quality());
    while (++step <= 40 && ascent.step());
    harmap::write_svg(ascent.current().map, "end.svg");
    harmap::write_map(ascent.current().map, "end.xml");
  }
} // namespace

int
main(int argc, char **argv)
{
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  try
    {
      if (argc > 2 || (argc == 2 && argv[1][0] == '-') ||
          dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
        throw harmap::InputError(
          "usage: shape_optimisation [OUTLINE], on one rank");
      optimise(argc == 2 ? harmap::read_outline(argv[1]) : lobed_outline());
      return 0;
    }
  catch (const std::exception &error)
    {
      std::fprintf(stderr, "%s\n", error.what());
      return dynamic_cast<const harmap::InputError *>(&error) != nullptr ? 2 :
                                                                           1;
    }
}
