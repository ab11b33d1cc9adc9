#include "control/user_diffusivity.h"

#include "base/expression.h"
#include "base/text.h"
#include "spline/patch.h"

#include <harmap/exceptions.h>

#include <algorithm>

namespace harmap
{
  namespace
  {
    bool
    is_positive_definite(const std::array<double, 3> &d)
    {
      return std::isfinite(d[0] + d[2]) && d[0] > 0 && d[2] > 0 &&
             std::abs(d[1]) < std::sqrt(d[0]) * std::sqrt(d[2]);
    }
  } // namespace

  UserDiffusivity::UserDiffusivity(const Diffusivity &given,
                                   std::string path,
                                   const std::string &letter,
                                   const Units units)
    : function(given.function)
    , path(std::move(path))
    , units(units)
  {
    if (function)
      return;
    const auto formulas =
      std::make_shared<const std::vector<Expression>>(tensor_expressions(
        given.expression, {"x", "y", letter + "1", letter + "2"}));
    depends_on_x = std::any_of(
      formulas->begin(), formulas->end(), [](const Expression &formula) {
        return formula.reads("x") || formula.reads("y");
      });
    function = [formulas](const Point x,
                          const Point r) -> std::array<double, 3> {
      const auto entry = [&](const std::size_t k) {
        return (*formulas)[k]({x.x, x.y, r.x, r.y});
      };
      const double first = entry(0);
      if (formulas->size() == 1)
        return {first, 0, first};
      return {first, entry(1), entry(2)};
    };
  }

  std::array<double, 3>
  UserDiffusivity::entries(const Point x, const Point reference) const
  {
    // A trial step may leave the region, and an exception on one rank would
    // leave the others waiting.
    try
      {
        const std::array<double, 3> d = function(units.to_user(x), reference);
        if (is_positive_definite(d))
          return d;
      }
    catch (const std::exception &)
      {}
    return {NAN, NAN, NAN};
  }

  Matrix2<Pack>
  UserDiffusivity::value(const std::array<Pack, 4> &arguments) const
  {
    const std::lock_guard lock(one_at_a_time);
    Matrix2<Pack> tensor;
    for (unsigned int lane = 0; lane < Pack::width; ++lane)
      {
        const std::array<double, 3> d =
          entries({arguments[0][lane], arguments[1][lane]},
                  {arguments[2][lane], arguments[3][lane]});
        for (unsigned int i = 0; i < 2; ++i)
          for (unsigned int j = 0; j < 2; ++j)
            tensor[i][j].set(lane, d[i + j]);
      }
    return tensor;
  }

  Matrix2<Pack>
  UserDiffusivity::slope(std::array<Pack, 4> arguments,
                         const unsigned int k) const
  {
    if (k < 2 && !depends_on_x)
      return {0., 0., 0., 0.};
    // Balances truncation against round-off, in coordinates of order one.
    const double step = 1e-6;
    arguments[k] += step;
    Matrix2<Pack> quotient = value(arguments);
    arguments[k] -= 2 * step;
    quotient =
      scaled(Pack(0.5 / step), quotient + scaled(Pack(-1.), value(arguments)));
    for (Vector2<Pack> &row : quotient.rows)
      for (Pack &entry : row)
        entry = where_positive(entry * entry, entry, 0.);
    return quotient;
  }

  void
  UserDiffusivity::check(const std::vector<Patch> &x,
                         const std::vector<Patch> &reference) const
  {
    const auto samples = [](const KnotVector &basis) {
      std::vector<double> points;
      for (const unsigned int k : spans(basis))
        for (const double t : {0.05, 0.5, 0.95})
          points.push_back((1 - t) * basis.knots[k] + t * basis.knots[k + 1]);
      return points;
    };
    for (std::size_t patch = 0; patch < x.size(); ++patch)
      for (const double v : samples(x[patch].bases[1]))
        for (const double u : samples(x[patch].bases[0]))
          {
            const Point at = units.to_user(evaluate(x[patch], {u, v}, 0).value);
            const std::array<double, 3> d =
              function(at, evaluate(reference[patch], {u, v}, 0).value);
            if (!is_positive_definite(d))
              throw InputError(concat(
                path,
                " is ",
                d[0],
                "; ",
                d[1],
                "; ",
                d[2],
                " at ",
                at,
                ". Make it finite and positive definite in the whole region."));
          }
  }
} // namespace harmap
