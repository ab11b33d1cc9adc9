#include "layout/fitted/fitted.h"

#include "layout/fitted/joints.h"
#include "layout/fitted/search/annealing.h"
#include "layout/fitted/search/relaxation.h"
#include "layout/fitted/triangulation.h"
#include "layout/seams.h"

namespace harmap
{
  namespace
  {
    using namespace meshing;

    enum class Attempt
    {
      /** Search from the triangulation. */
      fresh,
      /** Go on from the last layout, around its trouble. */
      local,
      /** Cut the triangulation into quadrilaterals and keep them all. */
      fine
    };

    /** Each fresh attempt is followed by a local one, and the fine one comes
     * last. */
    Attempt
    attempt_number(const std::size_t n, const FittedOptions &options)
    {
      return n == 2 * options.n_searches ? Attempt::fine :
             n % 2 == 0                  ? Attempt::fresh :
                                           Attempt::local;
    }

    /** After trouble, a fresh attempt pays so many times as much for good
     * angles. */
    constexpr double price_rise = 5;

    /** The factor on the price of distortion around trouble; it outweighs
     * several more patches. */
    constexpr double trouble_emphasis = 20;

    Layout
    as_layout(const Outline &outline, Mesh mesh, const Arcs arcs)
    {
      snap_to_knots(mesh);
      Layout layout;
      layout.type = Layout::Type::fitted;
      layout.domain = Layout::Domain::region;
      const Samples &samples = mesh.samples();
      std::vector<unsigned int> edge_from(mesh.vertices().size());
      std::vector<std::array<unsigned int, 2>> pairs;
      for (const Vertex &vertex : mesh.vertices())
        if (vertex.at_boundary())
          {
            const unsigned int v = layout.vertices.size();
            edge_from[v] = layout.boundary.size();
            if (mesh.twin(v) < v)
              pairs.push_back({edge_from[mesh.twin(v)], edge_from[v]});
            const Sample &sample = samples[vertex.sample];
            layout.boundary.push_back(
              {v,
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
      add_seams(outline, pairs, layout);
      align_joints(outline, layout, arcs);
      mirror_paths(outline, layout);
      return layout;
    }

    /** Raises the price of distortion around some faces. */
    void
    emphasise(Mesh &mesh, const std::vector<unsigned int> &faces)
    {
      std::vector<bool> is_near(mesh.vertices().size());
      for (const unsigned int face : faces)
        for (const unsigned int v : mesh.faces()[face].vertices)
          is_near[v] = true;
      for (unsigned int v = 0; v < is_near.size(); ++v)
        mesh.emphasise(v, is_near[v] ? trouble_emphasis : 1);
      mesh.set_prices(mesh.prices());
    }
  } // namespace

  namespace
  {
    /** What all searches start from. */
    struct Start
    {
      Start(const Outline &outline, const FittedOptions &options)
        : samples(outline, options)
        , triangles(triangulate(outline, samples))
      {}

      Samples samples;
      std::optional<Mesh> triangles;
    };
  } // namespace

  struct FittedLayouts::State
  {
    /** Updates the last mesh; false if the attempt does not apply. */
    bool
    make(const Attempt attempt, const std::vector<unsigned int> &trouble)
    {
      if (attempt == Attempt::local)
        {
          if (trouble.empty())
            return false;
          emphasise(*last, trouble);
          anneal(*last, random, true);
          return true;
        }
      last = *start->triangles;
      last->forget();
      distortion_price *= trouble.empty() || n_made == 1 ? 1 : price_rise;
      last->set_prices({distortion_price, 1, options.convex});
      if (attempt == Attempt::fresh)
        coarsen(*last, random);
      make_quadrilaterals(*last, !options.wall_ids.empty());
      if (attempt == Attempt::fresh)
        anneal(*last, random, false);
      return true;
    }

    const Outline &outline;
    FittedOptions options;
    std::shared_ptr<const Start> start;
    Random random;
    std::optional<Mesh> last = {};
    std::size_t n_made = 0;
    double distortion_price = Prices().distortion;
  };

  FittedLayouts::FittedLayouts(const Outline &outline,
                               const FittedOptions &options)
    : state(std::make_unique<State>(
        State{outline,
              options,
              std::make_shared<const Start>(outline, options),
              Random(1)}))
  {}

  FittedLayouts::FittedLayouts(std::unique_ptr<State> state)
    : state(std::move(state))
  {}

  FittedLayouts::FittedLayouts(FittedLayouts &&) noexcept = default;
  FittedLayouts::~FittedLayouts() = default;

  FittedLayouts
  FittedLayouts::rival(const unsigned int number) const
  {
    return FittedLayouts(std::make_unique<State>(
      State{state->outline, state->options, state->start, Random(1 + number)}));
  }

  std::size_t
  FittedLayouts::n_triangles() const
  {
    return state->start->triangles ? state->start->triangles->faces().size() :
                                     0;
  }

  std::optional<Layout>
  FittedLayouts::next(const std::vector<unsigned int> &trouble)
  {
    while (n_triangles() > 0 && state->n_made <= 2 * state->options.n_searches)
      if (state->make(attempt_number(state->n_made++, state->options),
                      trouble) &&
          !(state->options.convex && state->last->is_folded()))
        return as_layout(state->outline, *state->last, state->options.arcs);
    return {};
  }
} // namespace harmap
