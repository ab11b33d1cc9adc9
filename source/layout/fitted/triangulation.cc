#include "layout/fitted/triangulation.h"

#include "geometry/delaunay.h"

#include <algorithm>

namespace harmap::meshing
{
  namespace
  {
    /** Bounds the time and memory that a narrow gap can take. */
    constexpr std::size_t most_nodes = 400000;

    /** The shortest segment, as shares of the outline's size and of its loop:
     * well above the grid of Delaunay and the slack of Samples. */
    constexpr double least_of_size = 1e-7, least_of_loop = 3e-8;

    /** Each round halves the segments that are too curved. */
    constexpr unsigned int most_rounds = 12;

    /** The turn between the first nodes, at which a circle starts as a polygon
     * of 12 or 13 sides. */
    constexpr double seed_turn = 0.5;

    /** The samples on each segment, on which its ends can slide later. */
    constexpr unsigned int samples_per_segment = 8;

    /** A split moves to a knot within this share of its room, which saves a
     * sliver span. */
    constexpr double knot_reach = 0.02;

    /** A vertex encroaches on a segment that it sees under more than 112
     * degrees, of which this is the cosine. Ruppert's 90 degrees would make
     * more triangles. */
    constexpr double encroaching_cosine = -0.38;

    /** The greatest ratio of neighbouring segments. It lies off a power of two,
     * where halving would leave the decision to round-off. */
    constexpr double steepest_grading = 4.3;

    /** The share of a triangle's angle that its curved edge may take; under a
     * half, so that two such edges leave it open. */
    constexpr double greatest_lean = 0.45;

    /** The greatest circumradius over the shortest edge: an angle of 18
     * degrees, for which the refinement is known to end. */
    constexpr double greatest_radius = 1.6;

    /** Delaunay refinement after Ruppert, with segments split on the curves. */
    class Refinement
    {
    public:
      Refinement(const Outline &outline, const Samples &samples)
        : samples(samples)
        , shortest(least_of_size * outline.size())
        , delaunay(outline.centre(), outline.size())
        , nodes(3)
      {}

      /** Whether all segments have become edges. */
      bool
      run()
      {
        for (unsigned int loop = 0; loop < samples.loops().size(); ++loop)
          if (!seed(loop))
            return false;
        for (unsigned int round = 0; round < most_rounds; ++round)
          {
            while (split_each(&Refinement::encroached))
              ;
            if (!conforms())
              return false;
            while (insert_circumcentres())
              ;
            if (!split_each(&Refinement::too_curved))
              break;
          }
        while (split_each(&Refinement::encroached))
          ;
        return conforms();
      }

      /** For each loop, its nodes and the points that divide its segments
       * evenly. */
      std::vector<std::vector<double>>
      positions() const
      {
        std::vector<std::vector<double>> result(samples.loops().size());
        for (const Node &node : nodes)
          if (node.next != no_index)
            for (unsigned int i = 0; i < samples_per_segment; ++i)
              result[node.loop].push_back(
                node.position + length(node) * i / samples_per_segment);
        return result;
      }

      /** Once the samples have the positions(). */
      Mesh
      mesh() const
      {
        Mesh mesh(samples);
        for (const Node &node : nodes)
          if (node.next == no_index)
            mesh.add_inner_vertex(node.point);
          else
            mesh.add_boundary_vertex(
              samples.shifted(samples.find(node.loop, node.position), 0));
        for (unsigned int v = 0; v < nodes.size(); ++v)
          if (nodes[v].next != no_index)
            mesh.link(v, nodes[v].next);
        for (const unsigned int t : inside())
          {
            const auto &v = delaunay.triangles()[t].vertices;
            mesh.add_face({3, {v[0], v[1], v[2], no_index}});
          }
        mesh.compact();
        return mesh;
      }

    private:
      /** A vertex; on the boundary, also the segment that starts there. */
      struct Node
      {
        Point point;
        unsigned int loop = no_index;
        double position = 0;
        bool is_fixed = false;
        unsigned int next = no_index, previous = no_index;
      };

      double
      length(const Node &node) const
      {
        const double difference = nodes[node.next].position - node.position;
        return difference > 0 ?
                 difference :
                 difference + samples.loops()[node.loop].length();
      }

      bool
      insert_on_boundary(const Node &node, const unsigned int near)
      {
        const auto cavity =
          delaunay.cavity(node.point, delaunay.locate(node.point, near));
        if (cavity.empty())
          return false;
        delaunay.insert(node.point, cavity);
        nodes.push_back(node);
        return true;
      }

      void
      link(const unsigned int a, const unsigned int b)
      {
        nodes[a].next = b;
        nodes[b].previous = a;
      }

      /** Puts nodes at a loop's corners and after each seed_turn. */
      bool
      seed(const unsigned int loop)
      {
        const unsigned int first = nodes.size();
        double heading = 0;
        for (unsigned int i = 0; i < samples.count(loop); ++i)
          {
            const Sample &s = samples[samples.first(loop) + i];
            if ((i == 0 || s.is_fixed ||
                 std::abs(s.heading - heading) > seed_turn) &&
                insert_on_boundary({s.point, loop, s.position, s.is_fixed},
                                   nodes.size() - 1))
              heading = s.heading;
          }
        const unsigned int end = nodes.size();
        for (unsigned int v = first; v < end; ++v)
          link(v, v + 1 < end ? v + 1 : first);
        if (end - first < 3)
          for (unsigned int v = first; v < end; ++v)
            split(v, 0.5);
        return nodes.size() - first >= 3;
      }

      /** Splits a segment near a fraction of its length; at a knot if one is
       * close. */
      bool
      split(const unsigned int a, const double fraction)
      {
        const Node from = nodes[a];
        const LoopPath &path = samples.loops()[from.loop];
        const double room = std::min(fraction, 1 - fraction) * length(from);
        if (room < std::max(shortest, least_of_loop * path.length()) ||
            nodes.size() > most_nodes)
          return false;
        double position = from.position + fraction * length(from);
        if (const Sample &near =
              samples[samples.find(from.loop, position - knot_reach * room)];
            near.is_knot &&
            std::abs(near.position - position) < knot_reach * room)
          position = near.position;
        position = std::fmod(position, path.length());
        if (!insert_on_boundary({path.point(position), from.loop, position}, a))
          return false;
        link(a, nodes.size() - 1);
        link(nodes.size() - 1, from.next);
        return true;
      }

      /** Splits each segment at the fraction that a rule gives, unless that is
       * 0. */
      bool
      split_each(double (Refinement::*rule)(unsigned int) const)
      {
        bool any = false;
        for (unsigned int a = 0, end = nodes.size(); a < end; ++a)
          if (nodes[a].next != no_index)
            if (const double fraction = (this->*rule)(a); fraction > 0)
              any = split(a, fraction) || any;
        return any;
      }

      /** About a half; next to a corner, at a power of two from it, so that its
       * two sides match. */
      double
      half(const Node &a) const
      {
        if (a.is_fixed == nodes[a.next].is_fixed)
          return 0.5;
        const double shell =
          std::exp2(std::round(std::log2(0.49 * length(a)))) / length(a);
        return a.is_fixed ? shell : 1 - shell;
      }

      bool
      encroaches(const Point point, const Node &a) const
      {
        const Point p = a.point - point, q = nodes[a.next].point - point;
        return dot(p, q) < encroaching_cosine * norm(p) * norm(q);
      }

      /** The rule for a segment that is no edge, has a vertex too near, or
       * dwarfs its neighbour. */
      double
      encroached(const unsigned int v) const
      {
        const Node &a = nodes[v], &b = nodes[a.next];
        const unsigned int apex = delaunay.left_of(v, a.next).second;
        if (apex == no_index || apex < 3)
          return half(a);
        if (encroaches(nodes[apex].point, a))
          {
            const Point chord = b.point - a.point;
            return std::clamp(dot(nodes[apex].point - a.point, chord) /
                                dot(chord, chord),
                              0.1,
                              0.9);
          }
        return length(a) > steepest_grading *
                             std::min(length(b), length(nodes[a.previous])) ?
                 half(a) :
                 0;
      }

      /** The rule for a segment whose curve leans too far for its triangle. */
      double
      too_curved(const unsigned int v) const
      {
        const Node &a = nodes[v], &b = nodes[a.next];
        const unsigned int apex = delaunay.left_of(v, a.next).second;
        if (apex == no_index)
          return 0;
        const LoopPath &path = samples.loops()[a.loop];
        const Point chord = b.point - a.point, c = nodes[apex].point;
        const auto lean = [&](const Point t) {
          return std::abs(angle_between(chord, t));
        };
        const double end = a.position + 0.999 * length(a);
        double most =
          std::max(lean(path.tangent(a.position)), lean(path.tangent(end)));
        for (unsigned int i = samples.find(a.loop, a.position);
             samples[i].position < end;
             ++i)
          most = std::max(most, lean(samples[i].out));
        return most > greatest_lean *
                        std::min(lean(c - a.point), lean(b.point - c)) ?
                 half(a) :
                 0;
      }

      bool
      conforms() const
      {
        for (unsigned int v = 0; v < nodes.size(); ++v)
          if (nodes[v].next != no_index &&
              delaunay.left_of(v, nodes[v].next).first == no_index)
            return false;
        return !inside().empty();
      }

      /** The triangles of the region; none if the segments do not enclose one.
       */
      std::vector<unsigned int>
      inside() const
      {
        std::vector<bool> seen(delaunay.triangles().size());
        std::vector<unsigned int> found;
        const auto visit = [&](const unsigned int t) {
          if (!seen[t])
            found.push_back(t);
          seen[t] = true;
        };
        for (unsigned int v = 0; v < nodes.size(); ++v)
          if (nodes[v].next != no_index)
            visit(delaunay.left_of(v, nodes[v].next).first);
        for (std::size_t done = 0; done < found.size();)
          {
            const Delaunay::Triangle &t = delaunay.triangles()[found[done++]];
            if (*std::min_element(t.vertices.begin(), t.vertices.end()) < 3)
              return {};
            for (unsigned int i = 0; i < 3; ++i)
              if (nodes[t.vertices[i]].next != t.vertices[(i + 1) % 3])
                visit(t.neighbours[i]);
          }
        return found;
      }

      /** Whether a new vertex would break or crowd a segment of a triangle. */
      bool
      disturbs(const Point point, const unsigned int t) const
      {
        const auto &v = delaunay.triangles()[t].vertices;
        for (unsigned int i = 0; i < 3; ++i)
          {
            const Node &node = nodes[v[i]];
            if (node.previous == v[(i + 1) % 3] ||
                (node.next == v[(i + 1) % 3] && encroaches(point, node)))
              return true;
          }
        return false;
      }

      /** Removes the thin triangles, as far as the segments allow. */
      bool
      insert_circumcentres()
      {
        bool any = false;
        for (const unsigned int t : inside())
          {
            const Delaunay::Triangle triangle = delaunay.triangles()[t];
            const Point a = nodes[triangle.vertices[0]].point,
                        b = nodes[triangle.vertices[1]].point - a,
                        c = nodes[triangle.vertices[2]].point - a,
                        d = dot(b, b) * c - dot(c, c) * b,
                        radius = Point(d.y, -d.x) / (2 * cross(b, c));
            if (!triangle.is_alive || nodes.size() > most_nodes ||
                norm(radius) <
                  greatest_radius *
                    std::max(shortest,
                             std::min({norm(b), norm(c), norm(c - b)})))
              continue;
            const auto cavity = delaunay.cavity(a + radius, t);
            if (cavity.empty() ||
                std::any_of(
                  cavity.begin(), cavity.end(), [&](const unsigned int other) {
                    return disturbs(a + radius, other);
                  }))
              continue;
            delaunay.insert(a + radius, cavity);
            nodes.push_back({a + radius});
            any = true;
          }
        return any;
      }

      const Samples &samples;
      double shortest;
      Delaunay delaunay;
      std::vector<Node> nodes;
    };
  } // namespace

  std::optional<Mesh>
  triangulate(const Outline &outline, Samples &samples)
  {
    Refinement refinement(outline, samples);
    if (!refinement.run())
      return {};
    samples.add(refinement.positions());
    return refinement.mesh();
  }
} // namespace harmap::meshing
