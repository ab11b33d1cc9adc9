#include "pipeline/layout_search.h"

#include "base/text.h"
#include "layout/chain_knots.h"
#include "layout/custom.h"
#include "layout/fitted/fitted.h"
#include "layout/templates.h"
#include "pipeline/control/needs.h"
#include "pipeline/economy/aim.h"
#include "pipeline/first_space.h"
#include "pipeline/layout_grade.h"
#include "pipeline/weights.h"

#include <iomanip>
#include <utility>

namespace harmap
{
  namespace
  {
    using Type = Layout::Type;
    using Template = Expected<Layout> (*)(const Outline &, ReferenceDomain);

    /** A map of this quality needs no other layout for the sake of its angles.
     */
    constexpr double good_quality = 0.45;

    /** No layout beats one whose price is this near to that of a square. */
    constexpr double unbeatable_price = 1.3;

    /** A template with no more control points costs less to try than to
     * compare. */
    constexpr double cheap_space = 1500;

    /** The search ends after so many valid fitted layouts, or after so much
     * work: steps times control points times (degree + 1)^3. The poorer the
     * angles, the more it may spend. It counts operations and not time, so that
     * every machine finds the same map. */
    constexpr unsigned int most_fitted = 2, most_fitted_at_need = 6;
    constexpr double budget = 1e7;

    /** So little work takes a twentieth of a second, and is worth a small gain.
     */
    constexpr double trifle = 5e5;

    /** The work that it takes to find a fitted layout, for each of its patches.
     */
    constexpr double work_for_a_patch = 2e4;

    /** From so many triangles on, the search takes about a second. */
    constexpr std::size_t slow_search = 1000;

    /** A map with weights cannot refit its boundary, so each joint costs rows
     * of control points, and the price hangs on the luck of the search. That
     * goes on so many times as long if its prices differ by this share. */
    constexpr unsigned int patience = 4;
    constexpr double wide_spread = 0.05;

    /** So many searches for a cheap fitted layout run side by side, whatever
     * the number of threads. Beyond so many triangles one is enough, as its
     * luck evens out. */
    constexpr unsigned int n_rivals = 2;
    constexpr std::size_t most_triangles_for_rivals = 2500;

    struct Candidate
    {
      Type type;
      Layout::Domain domain;
      Expected<Solution> map;
      Grade grade = {};
    };

    /** One search for fitted layouts, with its latest. */
    struct Rival
    {
      FittedLayouts layouts;
      std::optional<Layout> layout = {};
      std::optional<Candidate> candidate = {};
      std::vector<unsigned int> trouble = {};
      /** What it has to report, once its turn has come. */
      std::vector<Report::Stage> stages = {};
      std::vector<std::string> lines = {};
    };

    /** Keeps the best of the attempts. */
    class Search
    {
    public:
      Search(Task &task, const std::vector<Operation> &steps)
        : task(task)
        , steps(steps)
        , is_harmonic(!task.parameters.solver.schemes.empty())
        , seeks_economy(!is_harmonic && !wants_control(task.parameters.control))
        , is_patient(seeks_economy && arcs_of(task) != Arcs::fitted)
      {}

      /** Takes the layout that the user has chosen. */
      void
      take(Expected<Layout> layout)
      {
        best = layout ? attempt(task, std::move(layout.value())) :
                        Candidate{task.parameters.layout.type,
                                  Layout::Domain::polygon,
                                  layout.setback()};
      }

      /** Tries a template if the outline admits it; true if the search can end.
       */
      bool
      try_template(const Template make)
      {
        Expected<Layout> layout =
          make(task.outline, task.parameters.layout.reference_domain);
        if (!layout || !suits_controls(task, layout.value()) ||
            !is_promising(layout.value()))
          return false;
        task.is_trial = true;
        keep_if_best(graded(task, attempt(task, std::move(layout.value()))));
        task.is_trial = false;
        return is_done();
      }

      /** Tries fitted layouts for as long as that may pay. */
      void
      try_fitted()
      {
        first_fitted();
        double dearest = 0;
        for (unsigned int n_valid = 0;; advance())
          {
            bool goes_on = false;
            for (Rival &rival : rivals)
              if (rival.layout)
                {
                  n_patches_found += rival.layout->quadrilaterals.size();
                  Candidate next = outcome_of(rival);
                  goes_on = next.map || next.map.setback().kind !=
                                          Setback::Kind::unsuitable;
                  n_valid += static_cast<bool>(next.map);
                  rival.trouble = next.grade.poor_patches;
                  if (next.map)
                    dearest = std::max(dearest, next.grade.price);
                  keep_if_best(std::move(next));
                }
            if (!goes_on || is_done())
              return;
            const unsigned int effort =
              is_patient && best->grade.quality >= good_quality &&
                  dearest > (1 + wide_spread) * best->grade.price ?
                patience :
                1;
            if (!can_afford_more(effort) ||
                n_valid >= effort * (best->grade.quality < good_quality ||
                                         work_done() < trifle ?
                                       most_fitted_at_need :
                                       most_fitted))
              return;
          }
      }

      Expected<Solution>
      result()
      {
        if (!best)
          return Setback{
            Setback::Kind::no_certificate,
            "No layout was found: the outline has gaps or features under 1e-7 "
            "of its size. Remove them, or raise Geometry/Tolerance."};
        task.report.layout = name_of(best->type);
        task.report.reference_domain = std::array{
          "polygon", "disc", "region"}[static_cast<std::size_t>(best->domain)];
        return std::move(best->map);
      }

    private:
      Candidate
      attempt(Task &own, Layout layout) const
      {
        return {layout.type,
                layout.domain,
                run(own, empty_map(own, std::move(layout)), steps)};
      }

      Candidate
      graded(const Task &own, Candidate candidate) const
      {
        if (!candidate.map)
          candidate.grade.poor_patches = candidate.map.setback().folded_patches;
        else if (!is_harmonic)
          {
            candidate.grade = grade(candidate.map.value());
            own.say(concat("  cost ",
                           std::setprecision(3),
                           candidate.map.value().cost,
                           ", quality ",
                           std::setprecision(2),
                           candidate.grade.quality));
          }
        return candidate;
      }

      void
      keep_if_best(Candidate next)
      {
        const auto rank = [](const Candidate &candidate) {
          return std::tuple(!candidate.map,
                            candidate.grade.price,
                            candidate.grade.poor_patches.size());
        };
        if (!best || rank(next) < rank(*best))
          best = std::move(next);
        task.price_to_beat = seeks_economy ? best->grade.price : HUGE_VAL;
      }

      /** A list of schemes asks for the harmonic map, whatever its cells, and a
       * control works best on the convex reference domains, which come first.
       */
      bool
      is_done() const
      {
        return best && best->map &&
               (is_harmonic ||
                (best->grade.quality >= good_quality &&
                 (!seeks_economy || best->grade.price <= unbeatable_price)));
      }

      const std::optional<Layout> &
      first_fitted()
      {
        if (rivals.empty())
          {
            rivals.reserve(n_rivals);
            rivals.push_back({FittedLayouts(
              task.outline,
              {ring_ids(task),
               is_harmonic,
               seeks_economy ? task.parameters.space.degree : 0,
               seeks_economy ? typical_size : 0,
               arcs_of(task),
               FittedOptions().n_searches * (is_patient ? patience : 1)})});
            while (seeks_economy && rivals.size() < n_rivals &&
                   rivals[0].layouts.n_triangles() <= most_triangles_for_rivals)
              rivals.push_back({rivals[0].layouts.rival(rivals.size())});
            advance();
          }
        return rivals[0].layout;
      }

      /** Gives each search its next layout. Rivals also map theirs, each on a
       * task of its own that every rank repeats. */
      void
      advance()
      {
        if (const std::size_t n = rivals[0].layouts.n_triangles();
            n > slow_search)
          task.say(concat("searching for a layout, from ", n, " triangles"));
        parallel_for(rivals.size(), [&](const std::size_t k) {
          Rival &rival = rivals[k];
          rival.layout = rival.layouts.next(rival.trouble);
          if (!rival.layout || rivals.size() == 1)
            return;
          Task own = task;
          own.ranks = {};
          own.report.stages.clear();
          own.progress = [&](const std::string &line) {
            rival.lines.push_back(line);
          };
          rival.candidate = graded(own, attempt(own, *rival.layout));
          rival.stages = std::move(own.report.stages);
        });
      }

      Candidate
      outcome_of(Rival &rival)
      {
        if (!rival.candidate)
          return graded(task, attempt(task, *rival.layout));
        for (const std::string &line : std::exchange(rival.lines, {}))
          task.say(line);
        task.report.stages.insert(
          task.report.stages.end(), rival.stages.begin(), rival.stages.end());
        return *std::exchange(rival.candidate, {});
      }

      /** Its control points; infinite if Space/Refinements takes them past the
       * limit. */
      double
      size_of(const Layout &layout) const
      {
        Expected<Space> space = base_space(task, with_weights(task, layout));
        return space ? space.value().n_dofs() : HUGE_VAL;
      }

      /**
       * Whether a template could beat the first fitted layout. One that fails
       * costs far more than that layout, whose number of patches also tells how
       * far the shape is from a convex one.
       */
      bool
      is_promising(const Layout &layout)
      {
        const double size = size_of(layout);
        if (std::isinf(size) ||
            task.parameters.control.radial_layer_exponent > 0)
          return std::isfinite(size);
        const bool has_fair_corners =
                     !seeks_economy ||
                     quality_bound(task.outline, layout) >= good_quality,
                   is_wanted = !seeks_economy || layout.boundary.size() ==
                                                   task.outline.curves().size();
        if ((size <= cheap_space && has_fair_corners && is_wanted) ||
            !first_fitted())
          return true;
        const std::size_t n = layout.quadrilaterals.size(),
                          n_fitted = first_fitted()->quadrilaterals.size();
        return has_fair_corners &&
               size <= std::max(cheap_space, 1.25 * size_of(*first_fitted())) &&
               (is_wanted || (n <= n_fitted && n_fitted <= 12 + 2 * n));
      }

      double
      work_done() const
      {
        const unsigned int degree =
          std::max(task.parameters.space.degree, natural_degree(task.outline));
        double work = work_for_a_patch * n_patches_found;
        for (const Report::Stage &stage : task.report.stages)
          work +=
            std::pow(degree + 1, 3) * stage.iterations * stage.control_points;
        return work;
      }

      bool
      can_afford_more(const unsigned int effort) const
      {
        // Bounds the budget where there is no map yet, to about a minute.
        constexpr double poorest = 0.06;
        return work_done() *
                 std::pow(
                   std::clamp(best->grade.quality, poorest, good_quality) /
                     good_quality,
                   2) <
               effort * budget;
      }

      Task &task;
      const std::vector<Operation> &steps;
      bool is_harmonic, seeks_economy, is_patient;
      std::vector<Rival> rivals;
      double n_patches_found = 0;
      std::optional<Candidate> best;
    };
  } // namespace

  Expected<Solution>
  search_layouts(Task &task, const std::vector<Operation> &steps)
  {
    const LayoutParameters &parameters = task.parameters.layout;
    task.price_to_beat = HUGE_VAL;
    Search search(task, steps);
    switch (parameters.type)
      {
        case Type::single:
          search.take(single_layout(task.outline, parameters.reference_domain));
          break;
        case Type::leaf:
          search.take(leaf_layout(task.outline, parameters.reference_domain));
          break;
        case Type::ring:
          search.take(ring_layout(task.outline, parameters.reference_domain));
          break;
        case Type::custom:
          search.take(custom_layout(task.outline, parameters));
          break;
        case Type::input:
          search.take(input_layout(task.outline));
          break;
        case Type::fitted:
          search.try_fitted();
          break;
        case Type::automatic:
          if (!search.try_template(single_layout) &&
              !search.try_template(leaf_layout) &&
              !search.try_template(ring_layout) &&
              task.parameters.control.radial_layer_exponent == 0)
            search.try_fitted();
      }
    return search.result();
  }
} // namespace harmap
