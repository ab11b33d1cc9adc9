#include "io/import/contacts.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    /** A short, nearly straight stretch of a curve. */
    struct Chord
    {
      std::size_t curve;
      double begin, end;
      Point from, to;
      /** A bound on the distance between the stretch and its chord. */
      double slack;
      Box box;
    };

    std::vector<Chord>
    chords_of(const Curves &curves, const double tolerance)
    {
      std::vector<Chord> chords;
      for (std::size_t c = 0; c < curves.size(); ++c)
        {
          const Curve &curve = curves[c].curve;
          const std::vector<double> ts = sample_parameters(
            curve,
            curve.basis.degree == 1 ? 1 : (curve.points.size() > 50 ? 3 : 12));
          for (std::size_t i = 1; i < ts.size(); ++i)
            {
              const Point a = evaluate(curve, ts[i - 1]).value,
                          b = evaluate(curve, ts[i]).value;
              double slack = tolerance;
              for (const double s : {1 / 3., 2 / 3.})
                slack += norm(
                  evaluate(curve, ts[i - 1] + s * (ts[i] - ts[i - 1])).value -
                  (a + s * (b - a)));
              const Box box =
                united(box_around(a, slack), box_around(b, slack));
              chords.push_back({c, ts[i - 1], ts[i], a, b, slack, box});
            }
        }
      return chords;
    }

    /** Whether b lies wholly to one side of the line through a. */
    bool
    is_beside(const Chord &a, const Chord &b)
    {
      const Point along = a.to - a.from;
      const double margin = (a.slack + b.slack) * norm(along);
      const auto [low, high] = std::minmax(
        {cross(along, b.from - a.from), cross(along, b.to - a.from)});
      return low > margin || high < -margin;
    }

    /** Sweeps from left to right over the pairs of chords that may meet. */
    template <typename Visit>
    void
    for_near_pairs(std::vector<Chord> chords,
                   const Source &source,
                   const Visit &visit)
    {
      std::sort(
        chords.begin(), chords.end(), [](const Chord &a, const Chord &b) {
          return a.box.low.x < b.box.low.x;
        });
      // Bounds the time for a heap of curves; a visit costs some 300 tests.
      double work = 1e9 + 1000. * chords.size();
      for (auto a = chords.begin(); a != chords.end(); ++a)
        for (auto b = a + 1; b != chords.end() && b->box.low.x <= a->box.high.x;
             ++b)
          {
            if (--work < 0)
              reject_as_tangled(source);
            if (a->box.meets(b->box) && !is_beside(*a, *b) &&
                !is_beside(*b, *a))
              {
                work -= 300;
                visit(*a, *b);
              }
          }
    }

    bool
    is_inside(const Curve &curve, const Point point, const double tolerance)
    {
      return norm(point - curve.points.front()) > tolerance &&
             norm(point - curve.points.back()) > tolerance;
    }

    /** Newton's method for a(s) = b(t); fails where the curves are parallel. */
    bool
    intersect(const Curve &a,
              const Curve &b,
              double &s,
              double &t,
              const double accuracy)
    {
      for (unsigned int step = 0; step < 16; ++step)
        {
          const CurvePoint p = evaluate(a, s), q = evaluate(b, t);
          const double det = cross(p.tangent, q.tangent);
          if (!(std::abs(det) > 1e-6 * norm(p.tangent) * norm(q.tangent)))
            return false;
          const Point gap = q.value - p.value;
          if (norm(gap) <= accuracy)
            return true;
          s = std::clamp(
            s + cross(gap, q.tangent) / det, a.basis.front(), a.basis.back());
          t = std::clamp(
            t + cross(gap, p.tangent) / det, b.basis.front(), b.basis.back());
        }
      return false;
    }
  } // namespace

  std::vector<Contact>
  end_contacts(const Curves &curves,
               const double tolerance,
               const Source &source)
  {
    std::vector<Contact> contacts;
    const auto test = [&](const Chord &end, const Chord &other) {
      const KnotVector &basis = curves[end.curve].curve.basis;
      const Curve &curve = curves[other.curve].curve;
      for (const auto &[is_end, point] :
           {std::pair(end.begin == basis.front(), end.from),
            std::pair(end.end == basis.back(), end.to)})
        if (is_end && other.box.meets(box_around(point)) &&
            is_inside(curve, point, tolerance))
          {
            const double t =
              foot_point(curve, point, (other.begin + other.end) / 2);
            if (norm(evaluate(curve, t).value - point) <= tolerance)
              contacts.push_back({other.curve, t});
          }
    };
    for_near_pairs(chords_of(curves, tolerance),
                   source,
                   [&](const Chord &a, const Chord &b) {
                     test(a, b);
                     test(b, a);
                   });
    return contacts;
  }

  std::vector<Contact>
  crossings(const Curves &curves, const double tolerance, const Source &source)
  {
    std::vector<Contact> contacts;
    const auto test = [&](const Chord &a, const Chord &b) {
      if (a.curve == b.curve && (a.end == b.begin || b.end == a.begin))
        return;
      const Curve &first = curves[a.curve].curve,
                  &second = curves[b.curve].curve;
      // Two curves that leave one point together may cross again close to it.
      for (const double share : {0.1, 0.9})
        {
          double s = a.begin + share * (a.end - a.begin),
                 t = foot_point(
                   second, evaluate(first, s).value, (b.begin + b.end) / 2);
          if (!intersect(first, second, s, t, 1e-3 * tolerance))
            continue;
          const Point point = evaluate(first, s).value;
          if (is_inside(first, point, tolerance))
            contacts.push_back({a.curve, s});
          if (is_inside(second, point, tolerance))
            contacts.push_back({b.curve, t});
        }
    };
    for_near_pairs(chords_of(curves, tolerance), source, test);
    return contacts;
  }

  Curves
  cut(const Curves &curves,
      std::vector<Contact> contacts,
      const double tolerance)
  {
    std::sort(
      contacts.begin(), contacts.end(), [](const Contact a, const Contact b) {
        return std::pair(a.curve, a.parameter) <
               std::pair(b.curve, b.parameter);
      });
    Curves result;
    auto contact = contacts.begin();
    for (std::size_t c = 0; c < curves.size(); ++c)
      {
        const Curve &curve = curves[c].curve;
        std::vector<double> parameters;
        for (; contact != contacts.end() && contact->curve == c; ++contact)
          if (parameters.empty() ||
              arc_length(curve, parameters.back(), contact->parameter) >
                tolerance)
            parameters.push_back(contact->parameter);
        for (Curve &piece : cut(curve, parameters))
          result.push_back(
            {std::move(piece), curves[c].boundary_id, curves[c].name});
      }
    return result;
  }

  void
  reject_as_tangled(const Source &source)
  {
    reject(source.path,
           "too many curves lie across each other to be sorted out. Save the "
           "outline alone, or choose it with Geometry/Layers.");
  }
} // namespace harmap::drawing
