#include "layout/fitted/samples.h"

#include "base/assert.h"
#include "base/numbers.h"
#include "layout/chain_knots.h"
#include "layout/exact/weighted_paths.h"

#include <algorithm>
#include <numeric>

namespace harmap::meshing
{
  namespace
  {
    /** A milder corner may lie inside a patch side, as a C0 knot line. */
    constexpr double least_corner = 38 * pi / 180;

    /** What a bend needs for an error of about 1e-3. */
    constexpr double spans_per_radian = 1.5;

    /** Positions closer than this fraction of the loop are one. */
    constexpr double same_position = 1e-9;

    /** The most that a tangent leans from the chord between two samples, which
     * gives a circle about 60 places for vertices. */
    constexpr double sample_lean = 0.06;

    /** Headings closer than this are equal, so that round-off picks no probe.
     */
    constexpr double same_heading = 1e-8;

    /** A stretch that turns right by more than this is a dent. Arc::probes has
     * room for so many, beside two probes in each of so many parts. */
    constexpr double least_dent = 0.25;
    constexpr unsigned int most_dents = 4, most_parts = 4;

    /** Drops the last digits, so that the unit and the origin of a drawing do
     * not steer the search. */
    double
    rounded(const double x)
    {
      return std::round(x * 0x1p32) * 0x1p-32;
    }

    Point
    rounded(const Point p)
    {
      return {rounded(p.x), rounded(p.y)};
    }

    /** Appends a, and positions up to b between which the path is nearly
     * straight. */
    void
    bisect(const LoopPath &path,
           const double a,
           const double b,
           std::vector<double> &positions)
    {
      const Point chord = path.point(b) - path.point(a);
      const auto leans = [&](const double u) {
        return std::abs(angle_between(chord, path.tangent(a + u * (b - a)))) >
               sample_lean;
      };
      if (b - a > 1e-6 * path.length() &&
          (leans(0) || leans(0.5) || leans(0.99)))
        {
          bisect(path, a, (a + b) / 2, positions);
          bisect(path, (a + b) / 2, b, positions);
        }
      else
        positions.push_back(a);
    }
  } // namespace

  Samples::Samples(const Outline &outline, const FittedOptions &options)
    : outline(&outline)
    , wall_ids(options.wall_ids)
    , degree(options.degree > 0 ? options.degree : natural_degree(outline))
    , arcs(options.arcs)
    , resolution(options.cell_size > 0 ? 1 / options.cell_size : 0)
    , speeds(outline.curves().size())
    , positions(outline.loops().size())
  {
    for (unsigned int loop = 0; loop < positions.size(); ++loop)
      {
        const LoopPath &path = paths.emplace_back(outline, loop);
        const std::vector<LoopPath::Knot> &knots = path.knots();
        auto link = outline.loops()[loop].links.begin();
        double joint = 0;
        for (std::size_t k = 0; k < knots.size(); ++k)
          {
            const bool is_last = k + 1 == knots.size();
            const double end = is_last ? path.length() : knots[k + 1].position;
            if (end - knots[k].position > same_position * path.length())
              bisect(path, knots[k].position, end, positions[loop]);
            if (is_last || knots[k + 1].is_joint)
              {
                const KnotVector &basis =
                  outline.curves()[link->curve].curve.basis;
                speeds[(link++)->curve] =
                  (end - joint) / (basis.back() - basis.front());
                joint = end;
              }
          }
      }
    mirrors = mirrors_of(outline, paths);
    add(std::vector<std::vector<double>>(paths.size()));
  }

  Sample
  Samples::sample_at(const unsigned int loop, const double position) const
  {
    const LoopPath &path = paths[loop];
    const double slack = same_position * path.length() / 2;
    const auto knot = std::partition_point(
      path.knots().begin(), path.knots().end(), [&](const LoopPath::Knot &k) {
        return k.position < position - slack;
      });
    const auto id = [&](const double at) {
      return outline->curves()[path.pieces(at, at + slack).front().curve]
        .boundary_id;
    };
    const auto is_wall = [&](const unsigned int id) {
      return std::count(wall_ids.begin(), wall_ids.end(), id) > 0;
    };

    Sample sample;
    sample.loop = loop;
    sample.position = position;
    sample.is_knot =
      knot != path.knots().end() && knot->position < position + slack;
    sample.turn = sample.is_knot ? rounded(knot->turn) : 0;
    sample.point = rounded(path.point(position));
    sample.out = rounded(path.tangent(position));
    sample.in = std::cos(sample.turn) * sample.out -
                std::sin(sample.turn) * left_of(sample.out);
    const unsigned int after = id(position),
                       before =
                         sample.is_knot ? id(position - 2 * slack) : after;
    sample.is_fixed = std::abs(sample.turn) > least_corner || before != after;
    if (sample.is_knot && arcs == Arcs::merged)
      sample.is_knot =
        !is_seamless(*outline,
                     path.pieces(position - 2 * slack, position).back(),
                     path.pieces(position, position + 2 * slack).front());
    sample.wall_before = is_wall(before);
    sample.wall_after = is_wall(after);
    return sample;
  }

  void
  Samples::append_loop(const unsigned int loop)
  {
    const std::size_t n = positions[loop].size();
    samples.push_back(sample_at(loop, positions[loop][0]));
    for (std::size_t i = 1; i < 2 * n; ++i)
      {
        const Sample last = samples.back();
        Sample next = i < n ? sample_at(loop, positions[loop][i]) :
                              samples[samples.size() - n];
        if (i >= n)
          next.position += paths[loop].length();
        next.heading =
          last.heading + angle_between(last.out, next.in) + next.turn;
        next.parameter = last.parameter;
        const std::vector<Piece> pieces =
          paths[loop].pieces(last.position, next.position);
        next.n_knots =
          last.n_knots + rounded(knots_needed(last, next, pieces.front()));
        next.n_spans =
          last.n_spans +
          (resolution > 0 ?
             rounded(std::hypot(resolution * (next.position - last.position),
                                spans_per_radian *
                                  (next.heading - next.turn - last.heading))) :
             0);
        for (const Piece &piece : pieces)
          next.parameter += std::max(rounded(parameter_length(piece)), 1e-12);
        samples.push_back(next);
      }
    starts.push_back(samples.size());
  }

  void
  Samples::add(const std::vector<std::vector<double>> &more)
  {
    samples.clear();
    starts = {0};
    for (unsigned int loop = 0; loop < paths.size(); ++loop)
      {
        std::vector<double> &all = positions[loop], fresh;
        const double length = paths[loop].length(),
                     slack = same_position * length;
        for (const double position : more[loop])
          {
            const double s = std::fmod(position, length);
            const auto near =
              std::lower_bound(all.begin(), all.end(), s - slack);
            if ((near == all.end() ? length : *near) > s + slack)
              fresh.push_back(s);
          }
        all.insert(all.end(), fresh.begin(), fresh.end());
        std::sort(all.begin(), all.end());
        all.erase(std::unique(all.begin(),
                              all.end(),
                              [&](const double a, const double b) {
                                return b - a < slack;
                              }),
                  all.end());
      }
    for (const Mirror &mirror : mirrors)
      mirror.match(paths, same_position, positions);
    for (unsigned int loop = 0; loop < paths.size(); ++loop)
      append_loop(loop);
    link_mirrors();

    shortcuts.assign(samples.size(), no_index);
    for (unsigned int i = samples.size(); i-- > 0;)
      shortcuts[shortcut_of(samples[i].loop, samples[i].parameter)] = i;
    for (std::size_t k = samples.size() - 1; k-- > 0;)
      shortcuts[k] = std::min(shortcuts[k], shortcuts[k + 1]);

    for (unsigned int side = 0; side < 2; ++side)
      {
        auto &table = extremes[side];
        table.assign(1, std::vector<unsigned int>(samples.size()));
        std::iota(table[0].begin(), table[0].end(), 0);
        for (std::size_t width = 1; 2 * width <= samples.size(); width *= 2)
          {
            std::vector<unsigned int> row(samples.size() - 2 * width + 1);
            for (std::size_t i = 0; i < row.size(); ++i)
              {
                const unsigned int a = table.back()[i],
                                   b = table.back()[i + width];
                row[i] = lean(side, b) > lean(side, a) + same_heading ? b : a;
              }
            table.push_back(std::move(row));
          }
      }
  }

  void
  Samples::link_mirrors()
  {
    for (const Mirror &mirror : mirrors)
      {
        const auto &[one, other] = mirror.sides;
        const unsigned int begin = find(one.loop, one.begin),
                           end = find(other.loop, other.end);
        const int n = find(one.loop, one.end) - begin;
        Assert(end == find(other.loop, other.begin) + n,
               ExcMessage("Both sides of a seam have the same samples."));
        for (int k = 0; k < n; ++k)
          {
            const unsigned int a = shifted(begin, k), b = shifted(begin, k + 1),
                               c = shifted(end, -k - 1), d = shifted(end, -k);
            samples[a].across_out = d;
            samples[b].across_in = c;
            samples[c].across_out = b;
            samples[d].across_in = a;
          }
      }
    for (unsigned int i = 0; i < samples.size(); ++i)
      if (Sample &sample = samples[i]; sample.is_on_seam())
        sample.is_fixed =
          sample.is_fixed || sample.across_in != sample.across_out ||
          sample.across_in == i || samples[sample.across_in].is_fixed;
  }

  double
  Samples::parameter_length(const Piece &piece) const
  {
    return std::abs(piece.end - piece.begin) * speeds[piece.curve];
  }

  double
  Samples::knots_needed(const Sample &from,
                        const Sample &to,
                        const Piece &piece) const
  {
    const Curve &curve = outline->curves()[piece.curve].curve;
    double n = 0;
    if (from.is_knot)
      n = std::min<double>(degree,
                           degree + multiplicity(curve.basis, piece.begin) -
                             std::min(degree, curve.basis.degree));
    if (is_rational(curve) &&
        (arcs == Arcs::fitted || !needs_weights(curve, degree)))
      {
        // A spline with spans of angle h misses a circle by about r (h /
        // 3)^(degree + 2).
        const double angle = std::abs(to.heading - to.turn - from.heading),
                     radius = (to.position - from.position) / (angle + 1e-9);
        n += angle / 3 *
             std::pow(radius / (outline->tolerance() * outline->size()),
                      1. / (degree + 2));
      }
    return n;
  }

  double
  Samples::lean(const unsigned int side, const unsigned int i) const
  {
    const Sample &s = samples[i];
    return side == 1 ? s.heading - std::min(s.turn, 0.) :
                       std::max(s.turn, 0.) - s.heading;
  }

  unsigned int
  Samples::extreme(const unsigned int side,
                   const unsigned int i,
                   const unsigned int j) const
  {
    const unsigned int k = 31 - __builtin_clz(j - i + 1);
    const unsigned int a = extremes[side][k][i],
                       b = extremes[side][k][j + 1 - (1U << k)];
    return lean(side, b) > lean(side, a) + same_heading ? b : a;
  }

  unsigned int
  Samples::bottom(unsigned int i, unsigned int j) const
  {
    const double halfway = (samples[i].heading + samples[j].heading) / 2;
    const unsigned int first = i + 1;
    while (j > i + 1)
      (samples[(i + j) / 2].heading > halfway ? i : j) = (i + j) / 2;
    return std::max(i, first);
  }

  unsigned int
  Samples::find(const unsigned int loop, const double position) const
  {
    const double least = position - 1.5 * same_position * paths[loop].length();
    return std::partition_point(
             samples.begin() + starts[loop],
             samples.begin() + starts[loop + 1] - 1,
             [&](const Sample &s) { return s.position < least; }) -
           samples.begin();
  }

  unsigned int
  Samples::shifted(const unsigned int a, const int steps) const
  {
    const unsigned int loop = samples[a].loop;
    return first(loop) + (a - first(loop) + count(loop) + steps) % count(loop);
  }

  unsigned int
  Samples::shortcut_of(const unsigned int loop, const double parameter) const
  {
    const unsigned int last = starts[loop + 1] - 1;
    return starts[loop] + static_cast<unsigned int>(
                            std::min(parameter / samples[last].parameter, 1.) *
                            (last - starts[loop]));
  }

  unsigned int
  Samples::reach(const unsigned int a,
                 const unsigned int n,
                 const double u) const
  {
    const double target =
      (1 - u) * samples[a].parameter + u * samples[a + n].parameter;

    unsigned int i = std::clamp<unsigned int>(
      shortcuts[shortcut_of(samples[a].loop, target)], a + 1, a + n);
    while (i < a + n && samples[i].parameter < target)
      ++i;
    return i;
  }

  unsigned int
  Samples::middle(const unsigned int a, const unsigned int b) const
  {
    const unsigned int n = steps(a, b);
    Assert(n > 1, ExcMessage("There must be a sample between the two."));
    // Just under a half, so that round-off does not decide a symmetric case.
    return shifted(a, std::min(reach(a, n, 0.49) - a, n - 1));
  }

  Point
  Samples::bulge(const unsigned int a,
                 const unsigned int b,
                 const double u) const
  {
    const unsigned int n = steps(a, b), i = reach(a, n, u);
    const Sample &from = samples[a], &to = samples[a + n],
                 &low = samples[i - 1], &high = samples[i];
    const double t =
      ((1 - u) * from.parameter + u * to.parameter - low.parameter) /
      (high.parameter - low.parameter);
    return (1 - t) * low.point + t * high.point - (1 - u) * from.point -
           u * to.point;
  }

  Arc
  Samples::arc(const unsigned int a, const unsigned int b) const
  {
    const unsigned int n = steps(a, b);
    const Sample &from = samples[a], &to = samples[a + n];
    const Point chord = to.point - from.point;
    Arc arc;
    arc.start = from.out;
    arc.end = to.in;
    arc.turn = to.heading - to.turn - from.heading;
    if (n < 2)
      return arc;

    bool is_straight = true;
    const auto add_probe = [&](const unsigned int i, const Point tangent) {
      const double u = (samples[i].parameter - from.parameter) /
                       (to.parameter - from.parameter);
      const Point bulge = samples[i].point - from.point - u * chord;
      Assert(arc.n_probes < arc.probes.size(),
             ExcMessage("An arc has too many probes."));
      arc.probes[arc.n_probes++] = {u, bulge, tangent};
      is_straight = is_straight &&
                    dot(bulge, bulge) < 1e-10 * dot(chord, chord) &&
                    dot(tangent, arc.start) > 1 - 1e-6;
    };
    // Between its inflections, a dent may reach the opposite side.
    unsigned int previous = a, n_dents = 0;
    const auto probe_dent = [&](const unsigned int end) {
      if (end > previous + 1 &&
          samples[previous].heading - samples[end].heading > least_dent &&
          n_dents++ < most_dents)
        {
          const unsigned int i = bottom(previous, end);
          add_probe(i, samples[i].out);
        }
    };
    const unsigned int parts = std::min(most_parts, (n + 1) / 2);
    for (unsigned int part = 0; part < parts; ++part)
      {
        const unsigned int i = a + 1 + (n - 2) * part / parts,
                           j = a + 1 + (n - 2) * (part + 1) / parts;
        const std::array<unsigned int, 2> found{extreme(0, i, j),
                                                extreme(1, i, j)};
        for (const bool later : {false, true})
          {
            const bool side = later == (found[0] <= found[1]);
            const Sample &s = samples[found[side]];
            if (found[side] == previous && std::abs(s.turn) < 0.01)
              continue;
            probe_dent(found[side]);
            previous = found[side];
            add_probe(previous, side == (s.turn > 0) ? s.out : s.in);
          }
      }
    if (is_straight)
      arc.n_probes = 0;
    return arc;
  }

  BoundaryPath
  Samples::path(const unsigned int a, const unsigned int b) const
  {
    BoundaryPath path{
      paths[samples[a].loop].pieces(samples[a].position, samples[b].position),
      {0}};
    for (const Piece &piece : path.pieces)
      path.joints.push_back(path.joints.back() + parameter_length(piece));
    const double length = path.joints.back();
    for (double &joint : path.joints)
      joint /= length;
    return path;
  }
} // namespace harmap::meshing
