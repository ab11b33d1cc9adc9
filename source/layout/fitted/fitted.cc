#include "layout/fitted/fitted.h"

#include "layout/fitted/annealing.h"
#include "layout/fitted/joints.h"
#include "layout/fitted/relaxation.h"
#include "layout/fitted/triangulation.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    using namespace meshing;

    /** One of the attempts, which pay more and more for good angles. */
    struct Attempt
    {
      enum class Kind
      {
        /** Search from the triangulation. */
        fresh,
        /** Go on from the last layout, around its trouble. */
        local,
        /** Cut the triangulation into quadrilaterals and keep them all. */
        fine
      } kind;
      double distortion_price;
    };

    constexpr std::array<Attempt, 7> attempts{{{Attempt::Kind::fresh, 0.3},
                                               {Attempt::Kind::local, 0},
                                               {Attempt::Kind::fresh, 1.5},
                                               {Attempt::Kind::local, 0},
                                               {Attempt::Kind::fresh, 8},
                                               {Attempt::Kind::local, 0},
                                               {Attempt::Kind::fine, 8}}};

    Layout
    as_layout(const Outline &outline, Mesh mesh)
    {
      snap_to_knots(mesh);
      Layout layout;
      layout.name = "fitted";
      layout.domain = Layout::Domain::region;
      const Samples &samples = mesh.samples();
      for (const Vertex &vertex : mesh.vertices())
        if (vertex.at_boundary())
          {
            const Sample &sample = samples[vertex.sample];
            layout.boundary.push_back(
              {static_cast<unsigned int>(layout.vertices.size()),
               vertex.next,
               samples.path(vertex.sample,
                            mesh.vertices()[vertex.next].sample)});
            layout.vertices.push_back(
              samples.loops()[sample.loop].point(sample.position));
          }
        else
          layout.vertices.push_back(vertex.point);
      for (const Face &face : mesh.faces())
        layout.quadrilaterals.push_back(face.vertices);
      align_joints(outline, layout);
      return layout;
    }

    /** From a point to the polygon through a face's corners and probes; 0
     * inside. */
    double
    distance(const Mesh &mesh, const Face &face, const Point point)
    {
      double least = HUGE_VAL, winding = 0;
      Point last = mesh.vertices()[face[0]].point - point;
      const auto line_to = [&](const Point next) {
        const Point side = next - last;
        least = std::min(
          least,
          norm(last -
               std::clamp(dot(last, side) / dot(side, side), -1., 0.) * side));
        winding += angle_between(last, next);
        last = next;
      };
      for (unsigned int i = 0; i < face.size; ++i)
        {
          const Vertex &a = mesh.vertices()[face[i]],
                       &b = mesh.vertices()[face[i + 1]];
          for (unsigned int k = 0; a.next == face[i + 1] && k < a.arc.n_probes;
               ++k)
            line_to(a.point + a.arc.probes[k].u * (b.point - a.point) +
                    a.arc.probes[k].bulge - point);
          line_to(b.point - point);
        }
      return winding > pi ? 0 : least;
    }

    /** Raises the price of distortion around the faces that are nearest to some
     * points. */
    void
    emphasise(Mesh &mesh, const std::vector<Point> &points)
    {
      std::vector<bool> is_near(mesh.vertices().size());
      for (const Point point : points)
        for (const unsigned int v :
             std::min_element(mesh.faces().begin(),
                              mesh.faces().end(),
                              [&](const Face &a, const Face &b) {
                                return distance(mesh, a, point) <
                                       distance(mesh, b, point);
                              })
               ->vertices)
          is_near[v] = true;
      for (unsigned int v = 0; v < is_near.size(); ++v)
        mesh.emphasise(v, is_near[v] ? 8 : 1);
      mesh.set_prices(mesh.prices());
    }
  } // namespace

  struct FittedLayouts::State
  {
    State(const Outline &outline, FittedOptions given)
      : outline(outline)
      , options(std::move(given))
      , samples(outline, options.wall_ids)
      , triangles(triangulate(outline, samples))
    {}

    /** Updates the last mesh; false if the attempt does not apply. */
    bool
    make(const Attempt attempt, const std::vector<Point> &trouble)
    {
      if (attempt.kind == Attempt::Kind::local)
        {
          if (trouble.empty())
            return false;
          emphasise(*last, trouble);
          anneal(*last, random, true);
          return true;
        }
      last = triangles;
      last->set_prices({attempt.distortion_price, 1, options.convex});
      if (attempt.kind == Attempt::Kind::fresh)
        coarsen(*last, random);
      make_quadrilaterals(*last, !options.wall_ids.empty());
      if (attempt.kind == Attempt::Kind::fresh)
        anneal(*last, random, false);
      return true;
    }

    const Outline &outline;
    FittedOptions options;
    Samples samples;
    std::optional<Mesh> triangles, last;
    Random random{1};
    std::size_t n_made = 0;
  };

  FittedLayouts::FittedLayouts(const Outline &outline, FittedOptions options)
    : state(std::make_unique<State>(outline, std::move(options)))
  {}

  FittedLayouts::~FittedLayouts() = default;

  std::optional<Layout>
  FittedLayouts::next(const std::vector<Point> &trouble)
  {
    while (state->triangles && state->n_made < attempts.size())
      if (state->make(attempts[state->n_made++], trouble) &&
          !(state->options.convex && state->last->is_folded()))
        return as_layout(state->outline, *state->last);
    return {};
  }
} // namespace harmap
