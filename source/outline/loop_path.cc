#include "outline/loop_path.h"

#include "base/numbers.h"
#include "geometry/loops.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Positions between knots only steer the layout, so a few steps do. */
    constexpr unsigned int steps_per_span = 8;
  } // namespace

  LoopPath::LoopPath(const Outline &outline, const unsigned int loop)
    : outline(&outline)
  {
    for (const Outline::Link link : outline.loops()[loop].links)
      {
        const Curve &curve = outline.curves()[link.curve].curve;
        std::vector<unsigned int> order = spans(curve.basis);
        if (link.reversed)
          std::reverse(order.begin(), order.end());
        steps_of_curves[link.curve] = {
          steps.size(), steps.size() + steps_per_span * order.size()};
        for (const unsigned int k : order)
          {
            const double a = curve.basis.knots[k + link.reversed],
                         b = curve.basis.knots[k + !link.reversed];
            const auto at = [&](const unsigned int i) {
              return i == steps_per_span ? b : a + (b - a) * i / steps_per_span;
            };
            all_knots.push_back({total_length, 0, k == order.front()});
            for (unsigned int i = 0; i < steps_per_span; ++i)
              {
                steps.push_back(
                  {total_length, k, {link.curve, at(i), at(i + 1)}});
                total_length += arc_length(curve, at(i), at(i + 1));
              }
          }
      }
    for (std::size_t k = 0; k < all_knots.size(); ++k)
      {
        const Step
          &before =
            steps[(k * steps_per_span + steps.size() - 1) % steps.size()],
          &after = steps[k * steps_per_span];
        const Point in = direction(before, before.piece.end),
                    out = direction(after, after.piece.begin);
        // An outline has no cusps, so a full reversal is a sharp tail.
        const double turn = angle_between(in, out);
        all_knots[k].turn = turn > pi - cusp_angle ? turn - 2 * pi : turn;
      }
  }

  Point
  LoopPath::direction(const Step &step, const double t) const
  {
    const Curve &curve = outline->curves()[step.piece.curve].curve;
    const double middle = (step.piece.begin + step.piece.end) / 2,
                 width = step.piece.end - step.piece.begin;
    Point velocity = evaluate(curve, step.span, t).tangent;
    if (norm(velocity) <
        1e-7 * norm(evaluate(curve, step.span, middle).tangent))
      velocity = evaluate(curve, step.span, t + 1e-3 * (middle - t)).tangent;
    return width < 0 ? -unit(velocity) : unit(velocity);
  }

  std::pair<std::size_t, double>
  LoopPath::locate(double position) const
  {
    const double slack = 1e-10 * total_length;
    position -= total_length * std::floor((position + slack) / total_length);
    const auto next = std::upper_bound(
      steps.begin() + 1,
      steps.end(),
      position + slack,
      [](const double s, const Step &step) { return s < step.position; });
    const Step &step = *(next - 1);
    const double offset = position - step.position;
    return {next - 1 - steps.begin(),
            offset <= slack ?
              step.piece.begin :
              step.piece.begin + (step.piece.end - step.piece.begin) * offset /
                                   width(next - 1 - steps.begin())};
  }

  Point
  LoopPath::point(const double position) const
  {
    const auto [i, t] = locate(position);
    return evaluate(
             outline->curves()[steps[i].piece.curve].curve, steps[i].span, t)
      .value;
  }

  double
  LoopPath::width(const std::size_t step) const
  {
    return (step + 1 < steps.size() ? steps[step + 1].position : total_length) -
           steps[step].position;
  }

  CurvePoint
  LoopPath::at(const double position) const
  {
    const auto [i, t] = locate(position);
    const Piece &piece = steps[i].piece;
    const CurvePoint place =
      evaluate(outline->curves()[piece.curve].curve, steps[i].span, t);
    return {place.value, (piece.end - piece.begin) / width(i) * place.tangent};
  }

  double
  LoopPath::position_of(const unsigned int curve, const double parameter) const
  {
    const auto [first, end] = steps_of_curves.at(curve);
    const auto share = [&](const Step &step) {
      return (parameter - step.piece.begin) /
             (step.piece.end - step.piece.begin);
    };
    const auto step =
      std::partition_point(steps.begin() + first,
                           steps.begin() + end - 1,
                           [&](const Step &s) { return share(s) > 1; });
    return step->position + share(*step) * width(step - steps.begin());
  }

  Point
  LoopPath::tangent(const double position) const
  {
    const auto [i, t] = locate(position);
    return direction(steps[i], t);
  }

  std::vector<Piece>
  LoopPath::pieces(const double from, const double to) const
  {
    const auto [first, begin] = locate(from);
    auto [last, end] = locate(to);
    const Piece &start = steps[first].piece;
    if (last < first ||
        (last == first && (end - begin) * (start.end - start.begin) <= 0))
      last += steps.size();

    std::vector<Piece> result;
    for (std::size_t i = first; i <= last; ++i)
      {
        const Piece &whole = steps[i % steps.size()].piece;
        const Piece part{whole.curve,
                         i == first ? begin : whole.begin,
                         i == last ? end : whole.end};
        if (part.begin == part.end)
          continue;
        if (!result.empty() && result.back().curve == part.curve &&
            result.back().end == part.begin)
          result.back().end = part.end;
        else
          result.push_back(part);
      }
    return result;
  }
} // namespace harmap
