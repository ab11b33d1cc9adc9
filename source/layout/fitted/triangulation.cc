#include "layout/fitted/triangulation.h"

#include "geometry/delaunay.h"

#include <algorithm>
#include <map>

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

    /** Nodes within this share of the shortest segment are at one place. */
    constexpr double same_vertex = 0.1;

    /** A node faces a segment if its distance is at most this many times that
     * of its foot from the ends. Any that encroaches does. */
    constexpr double widest_facing = 2.6;
    constexpr unsigned int foot_steps = 4;

    /** Delaunay refinement after Ruppert, with segments split on the curves. */
    class Refinement
    {
    public:
      Refinement(const Outline &outline, const Samples &samples)
        : samples(samples)
        , shortest(least_of_size * outline.size())
        , delaunay(outline.centre(), outline.size())
        , nodes(3)
        , nodes_at{{0}, {1}, {2}}
      {}

      /** Whether all segments have become edges. */
      bool
      run()
      {
        if (!seed())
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
            mesh.add_boundary_vertex(nearest_sample(node));
        for (unsigned int v = 0; v < nodes.size(); ++v)
          if (nodes[v].next != no_index)
            mesh.link(v, nodes[v].next);
        // Where several nodes share a vertex, each has the triangles from its
        // segment to the one before.
        std::map<std::array<unsigned int, 2>, unsigned int> owners;
        for (unsigned int n = 0; n < nodes.size(); ++n)
          if (const Node &node = nodes[n];
              node.next != no_index && nodes_at[node.vertex].size() > 1)
            {
              unsigned int ahead = nodes[node.next].vertex;
              do
                {
                  const auto [t, apex] = delaunay.left_of(node.vertex, ahead);
                  owners[{t, node.vertex}] = n;
                  ahead = apex;
              } while (ahead != nodes[node.previous].vertex);
            }
        for (const unsigned int t : inside())
          {
            Face face{3, {0, 0, 0, no_index}};
            for (unsigned int i = 0; i < 3; ++i)
              {
                const unsigned int v = delaunay.triangles()[t].vertices[i];
                face.vertices[i] =
                  nodes_at[v].size() > 1 ? owners.at({t, v}) : nodes_at[v][0];
              }
            mesh.add_face(face);
          }
        mesh.compact();
        return mesh;
      }

    private:
      /** A vertex as one face sees it; on the boundary, also the segment that
       * starts there. */
      struct Node
      {
        Point point;
        unsigned int loop = no_index;
        double position = 0;
        bool is_fixed = false;
        unsigned int next = no_index, previous = no_index;
        /** Its number in the triangulation. */
        unsigned int vertex = no_index;
        /** Where the segment across a seam starts. */
        unsigned int twin = no_index;
      };

      /** On a seam, the node's own may have given way to one from across. */
      unsigned int
      nearest_sample(const Node &node) const
      {
        const unsigned int i = samples.find(node.loop, node.position);
        const bool is_before = i > samples.first(node.loop) &&
                               node.position - samples[i - 1].position <
                                 samples[i].position - node.position;
        return samples.shifted(i, is_before ? -1 : 0);
      }

      Point
      point_of(const unsigned int vertex) const
      {
        return nodes[nodes_at[vertex][0]].point;
      }

      /** The node that starts a segment between two vertices, or no_index. */
      unsigned int
      segment(const unsigned int from, const unsigned int to) const
      {
        for (const unsigned int n : nodes_at[from])
          if (nodes[n].next != no_index && nodes[nodes[n].next].vertex == to)
            return n;
        return no_index;
      }

      /** As Delaunay::left_of(). */
      std::pair<unsigned int, unsigned int>
      left_of(const Node &a) const
      {
        return delaunay.left_of(a.vertex, nodes[a.next].vertex);
      }

      double
      length(const Node &node) const
      {
        const double difference = nodes[node.next].position - node.position;
        return difference > 0 ?
                 difference :
                 difference + samples.loops()[node.loop].length();
      }

      void
      add(Node node, const unsigned int vertex)
      {
        node.vertex = vertex;
        nodes_at.resize(std::max<std::size_t>(nodes_at.size(), vertex + 1));
        nodes_at[vertex].push_back(nodes.size());
        nodes.push_back(node);
      }

      /** On a seam, a node shares the vertex that is there already. */
      bool
      insert_on_boundary(const Node &node,
                         const unsigned int near,
                         const bool is_on_seam)
      {
        const unsigned int t = delaunay.locate(node.point, near);
        for (const unsigned int v : delaunay.triangles()[t].vertices)
          if (is_on_seam && v >= 3 &&
              norm(point_of(v) - node.point) < same_vertex * shortest)
            {
              add(node, v);
              return true;
            }
        const auto cavity = delaunay.cavity(node.point, t);
        if (cavity.empty())
          return false;
        delaunay.insert(node.point, cavity);
        add(node, nodes_at.size());
        return true;
      }

      void
      link(const unsigned int a, const unsigned int b)
      {
        nodes[a].next = b;
        nodes[b].previous = a;
      }

      /** Marks the corners, and a sample after each seed_turn. On a seam, the
       * side that comes first decides. */
      std::vector<bool>
      seeds() const
      {
        std::vector<bool> is_seed(samples.size());
        for (unsigned int loop = 0; loop < samples.loops().size(); ++loop)
          {
            double heading = 0;
            for (unsigned int i = samples.first(loop);
                 i < samples.first(loop) + samples.count(loop);
                 ++i)
              if (const Sample &s = samples[i];
                  is_seed[i] || s.is_fixed ||
                  (i == samples.first(loop) && !s.is_on_seam()) ||
                  (s.across_out > i &&
                   std::abs(s.heading - heading) > seed_turn))
                {
                  heading = s.heading;
                  is_seed[i] = true;
                  if (s.across_out != no_index)
                    is_seed[s.across_out] = true;
                }
          }
        return is_seed;
      }

      /** Gives each loop at least three nodes. */
      bool
      seed()
      {
        const std::vector<bool> is_seed = seeds();
        std::vector<unsigned int> node_at(samples.size()),
          sample_of(nodes.size()), starts{3};
        for (unsigned int loop = 0; loop < samples.loops().size(); ++loop)
          {
            for (unsigned int i = samples.first(loop);
                 i < samples.first(loop) + samples.count(loop);
                 ++i)
              if (const Sample &s = samples[i]; is_seed[i])
                {
                  node_at[i] = nodes.size();
                  if (insert_on_boundary(
                        {s.point, loop, s.position, s.is_fixed},
                        nodes_at.size() - 1,
                        s.is_on_seam()))
                    sample_of.push_back(i);
                  else if (s.is_on_seam())
                    return false;
                }
            const unsigned int first = starts.back(),
                               end = starts.emplace_back(nodes.size());
            for (unsigned int v = first; v < end; ++v)
              link(v, v + 1 < end ? v + 1 : first);
          }
        for (unsigned int v = starts[0]; v < nodes.size(); ++v)
          if (const unsigned int across =
                samples[sample_of[nodes[v].next]].across_in;
              across != no_index)
            nodes[v].twin = node_at[across];

        const auto is_short = [&](const unsigned int v) {
          return nodes[nodes[v].next].next == v;
        };
        for (std::size_t loop = 0; loop + 1 < starts.size(); ++loop)
          {
            const unsigned int first = starts[loop], end = starts[loop + 1];
            if (first < end && is_short(first))
              for (unsigned int v = first; v < end; ++v)
                split(v, 0.5);
            if (first == end || is_short(first))
              return false;
          }
        return true;
      }

      /** The fraction of a segment that lies across a thin face from another
       * node, so that a split there joins the two by a short edge; else 0. Only
       * at seams, as elsewhere nothing lies behind the face. */
      double
      facing(const Node &a)
      {
        const Node &b = nodes[a.next];
        const LoopPath &path = samples.loops()[a.loop];
        const double whole = length(a);
        const Point middle = path.point(a.position + whole / 2),
                    chord = b.point - a.point;
        std::vector<unsigned int> triangles =
          delaunay.cavity(middle, delaunay.locate(middle, a.vertex));
        triangles.push_back(left_of(a).first);
        std::pair best(widest_facing, 0.);
        for (const unsigned int t : triangles)
          for (unsigned int i = 0; i < 3 && t != no_index; ++i)
            if (const Node &node =
                  nodes[nodes_at[delaunay.triangles()[t].vertices[i]][0]];
                node.next != no_index && node.vertex != a.vertex &&
                node.vertex != b.vertex &&
                (a.twin != no_index || node.twin != no_index ||
                 nodes[node.previous].twin != no_index))
              {
                double along = std::clamp(dot(node.point - a.point, chord) /
                                            dot(chord, chord),
                                          0.,
                                          1.) *
                               whole;
                for (unsigned int step = 0; step < foot_steps; ++step)
                  along = std::clamp(
                    along + dot(node.point - path.point(a.position + along),
                                path.tangent(a.position +
                                             std::min(along, 0.999 * whole))),
                    0.,
                    whole);
                best =
                  std::min(best,
                           {norm(node.point - path.point(a.position + along)) /
                              (std::min(along, whole - along) + 1e-100),
                            along / whole});
              }
        return best.second;
      }

      /** Splits a segment and its twin: where it faces a node, or else near a
       * fraction of its length; at a knot if one is close. */
      bool
      split(const unsigned int a, double fraction)
      {
        const Node from = nodes[a];
        const LoopPath &path = samples.loops()[from.loop];
        const double faced = samples.has_seams() ? facing(from) : 0;
        fraction = faced > 0 ? faced : fraction;
        const double room = std::min(fraction, 1 - fraction) * length(from);
        if (room < std::max(shortest, least_of_loop * path.length()) ||
            nodes.size() > most_nodes)
          return false;
        double position = from.position + fraction * length(from);
        if (const Sample &near =
              samples[samples.find(from.loop, position - knot_reach * room)];
            faced == 0 && near.is_knot &&
            std::abs(near.position - position) < knot_reach * room)
          position = near.position;

        const auto split_at = [&](const unsigned int start, const double at) {
          const Node node = nodes[start];
          const LoopPath &loop = samples.loops()[node.loop];
          const double place = std::fmod(at, loop.length());
          if (!insert_on_boundary(
                {loop.point(place), node.loop, place}, node.vertex, start != a))
            return false;
          link(start, nodes.size() - 1);
          link(nodes.size() - 1, node.next);
          return true;
        };
        if (!split_at(a, position))
          return false;
        if (const unsigned int twin = from.twin; twin != no_index)
          {
            is_torn =
              is_torn || !split_at(twin,
                                   nodes[twin].position + length(nodes[twin]) -
                                     (position - from.position));
            for (const auto &[one, other] : {std::pair(a, nodes[twin].next),
                                             std::pair(twin, nodes[a].next)})
              {
                nodes[one].twin = other;
                nodes[other].twin = one;
              }
          }
        return !is_torn;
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
        const unsigned int apex = left_of(a).second;
        if (apex == no_index || apex < 3)
          return half(a);
        if (encroaches(point_of(apex), a))
          {
            const Point chord = b.point - a.point;
            return std::clamp(dot(point_of(apex) - a.point, chord) /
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
        const unsigned int apex = left_of(a).second;
        if (apex == no_index)
          return 0;
        const LoopPath &path = samples.loops()[a.loop];
        const Point chord = b.point - a.point, c = point_of(apex);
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
          if (nodes[v].next != no_index && left_of(nodes[v]).first == no_index)
            return false;
        return !is_torn && !inside().empty();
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
            visit(left_of(nodes[v]).first);
        for (std::size_t done = 0; done < found.size();)
          {
            const Delaunay::Triangle &t = delaunay.triangles()[found[done++]];
            if (*std::min_element(t.vertices.begin(), t.vertices.end()) < 3)
              return {};
            for (unsigned int i = 0; i < 3; ++i)
              if (segment(t.vertices[i], t.vertices[(i + 1) % 3]) == no_index)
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
            const unsigned int from = v[i], to = v[(i + 1) % 3],
                               own = segment(from, to);
            if ((segment(to, from) != no_index &&
                 (own == no_index || cross(point_of(to) - point_of(from),
                                           point - point_of(from)) <= 0)) ||
                (own != no_index && encroaches(point, nodes[own])))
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
            const Point a = point_of(triangle.vertices[0]),
                        b = point_of(triangle.vertices[1]) - a,
                        c = point_of(triangle.vertices[2]) - a,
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
            add({a + radius}, nodes_at.size());
            any = true;
          }
        return any;
      }

      const Samples &samples;
      double shortest;
      Delaunay delaunay;
      std::vector<Node> nodes;
      /** For each vertex. */
      std::vector<std::vector<unsigned int>> nodes_at;
      /** Whether a segment was split, and its twin could not be. */
      bool is_torn = false;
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
