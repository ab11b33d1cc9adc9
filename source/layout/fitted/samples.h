#pragma once
#include "base/numbers.h"
#include "geometry/plane.h"
#include "layout/fitted/fitted.h"
#include "layout/fitted/mirrors.h"

namespace harmap::meshing
{

  /** A place on the outline where a layout may have a vertex. */
  struct Sample
  {
    unsigned int loop = 0;
    /** As in LoopPath. */
    double position = 0;
    /** The curves' own parameter, scaled to each curve's length and summed
     * along the loop. */
    double parameter = 0;
    /** An estimate of the knots, with repetitions, that a map needs along the
     * loop before here. */
    double n_knots = 0;
    /** The same for the spans that an accurate solution needs. */
    double n_spans = 0;
    Point point;
    /** The unit tangents that arrive and leave. */
    Point in, out;
    /** The angle between the two, and that of the latter, continued along the
     * loop. */
    double turn = 0, heading = 0;
    bool is_knot = false;
    /** Whether every layout has a vertex here: at a corner, or where the
     * boundary id changes. */
    bool is_fixed = false;
    bool wall_before = false, wall_after = false;
    /** The sample across the seam that arrives here, and across the one that
     * leaves. They differ only at a fixed sample, and are set on the first lap
     * only. */
    unsigned int across_in = no_index, across_out = no_index;

    bool
    is_on_seam() const
    {
      return across_in != no_index || across_out != no_index;
    }
  };

  /** What the stretch of the outline between two samples looks like from its
   * chord. */
  struct Arc
  {
    /** A place where the tangent leans furthest to one side, or the bottom of a
     * dent. */
    struct Probe
    {
      /** The parameter, from 0 to 1. */
      double u;
      /** From the chord's point at u to the curve's. */
      Point bulge;
      Point tangent;
    };

    /** The unit tangents at the ends. */
    Point start, end;
    /** The angle from the one to the other. */
    double turn = 0;
    /** None on a straight line of constant speed. */
    unsigned int n_probes = 0;
    std::array<Probe, 12> probes;
  };

  /**
   * Samples of an outline, at its knots and wherever the tangent has turned by
   * a few degrees. The samples of a loop are stored twice in a row, so that
   * every stretch is a range of indices.
   */
  class Samples
  {
  public:
    Samples(const Outline &outline, const FittedOptions &options);

    /** Adds samples at these positions of each loop, which changes all indices.
     */
    void
    add(const std::vector<std::vector<double>> &positions);

    const Sample &
    operator[](const unsigned int i) const
    {
      return samples[i];
    }

    const std::vector<LoopPath> &
    loops() const
    {
      return paths;
    }

    bool
    has_seams() const
    {
      return !mirrors.empty();
    }

    /** With both laps. */
    std::size_t
    size() const
    {
      return samples.size();
    }

    unsigned int
    first(const unsigned int loop) const
    {
      return starts[loop];
    }

    unsigned int
    count(const unsigned int loop) const
    {
      return (starts[loop + 1] - starts[loop]) / 2;
    }

    /** The first sample at or after a position of up to two laps. */
    unsigned int
    find(unsigned int loop, double position) const;

    /** How many samples b lies ahead of a; a whole lap if they are the same. */
    unsigned int
    steps(const unsigned int a, const unsigned int b) const
    {
      return b > a ? b - a : b + count(samples[a].loop) - a;
    }

    double
    n_knots(const unsigned int a, const unsigned int b) const
    {
      return samples[a + steps(a, b)].n_knots - samples[a].n_knots;
    }

    double
    n_spans(const unsigned int a, const unsigned int b) const
    {
      return samples[a + steps(a, b)].n_spans - samples[a].n_spans;
    }

    /** The inverse of FittedOptions::cell_size, or 0. */
    double
    spans_per_length() const
    {
      return resolution;
    }

    /** The sample that lies so many steps, less than a lap, ahead of or behind
     * another. */
    unsigned int
    shifted(unsigned int a, int steps) const;

    /** The sample between a and b that halves the parameter best. There must be
     * one. */
    unsigned int
    middle(unsigned int a, unsigned int b) const;

    Arc
    arc(unsigned int a, unsigned int b) const;

    /** As Arc::Probe::bulge, at any u. */
    Point
    bulge(unsigned int a, unsigned int b, double u) const;

    /** The path from a to b, run through at the speed of Sample::parameter. */
    BoundaryPath
    path(unsigned int a, unsigned int b) const;

  private:
    Sample
    sample_at(unsigned int loop, double position) const;

    void
    append_loop(unsigned int loop);

    /** Tells the samples on the seams of each other. */
    void
    link_mirrors();

    double
    parameter_length(const Piece &piece) const;

    /** The step in Sample::n_knots between neighbours; the piece starts at the
     * first. */
    double
    knots_needed(const Sample &from,
                 const Sample &to,
                 const Piece &piece) const;

    /** The heading at a sample on its side that leans most to the left (1) or
     * right (0), signed to grow that way. */
    double
    lean(unsigned int side, unsigned int i) const;

    /** The sample from i to j, inclusive, that leans most to a side. */
    unsigned int
    extreme(unsigned int side, unsigned int i, unsigned int j) const;

    /** A sample between i and j at which the heading has fallen halfway. */
    unsigned int
    bottom(unsigned int i, unsigned int j) const;

    /** The entry of the shortcuts for a Sample::parameter. */
    unsigned int
    shortcut_of(unsigned int loop, double parameter) const;

    /** The first sample after a, up to a + n, that reaches the fraction u of
     * their parameter range. */
    unsigned int
    reach(unsigned int a, unsigned int n, double u) const;

    const Outline *outline;
    std::vector<unsigned int> wall_ids;
    unsigned int degree;
    Arcs arcs;
    double resolution;
    std::vector<LoopPath> paths;
    std::vector<Mirror> mirrors;
    /** For each curve, its length over that of its parameter range. */
    std::vector<double> speeds;
    std::vector<std::vector<double>> positions;
    std::vector<Sample> samples;
    std::vector<unsigned int> starts;
    /** For equal steps of each loop's parameter, the first sample from there
     * on. */
    std::vector<unsigned int> shortcuts;
    /** Entry [side][k][i] is extreme(side, i, i + 2^k - 1). */
    std::array<std::vector<std::vector<unsigned int>>, 2> extremes;
  };
} // namespace harmap::meshing
