#include "pipeline/layout_search.h"

#include "base/text.h"
#include "layout/chain_knots.h"
#include "layout/custom.h"
#include "layout/fitted/fitted.h"
#include "layout/templates.h"
#include "pipeline/cell_quality.h"
#include "pipeline/control/needs.h"
#include "pipeline/first_space.h"
#include "pipeline/layout_grade.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    using Type = LayoutParameters::Type;
    using Template = Expected<Layout> (*)(const Outline &, ReferenceDomain);

    /**
     * The qualities at which the search ends: with a template whose sides are
     * the given curves, with another template, and with a fitted layout.
     */
    constexpr double given_sides_aim = 0.48, template_aim = 0.8,
                     fitted_aim = 0.5;

    /** On a fitted layout that misses its aim, cells under this quality are
     * mended. */
    constexpr double poor_cell = 0.55;

    /** A template is passed over if the corners keep its quality under this. */
    constexpr double least_bound = 0.6;

    /** A template with no more control points costs less to try than to
     * compare. */
    constexpr unsigned int cheap_space = 1500;

    /** Keeps the best of the attempts. */
    class Search
    {
    public:
      Search(Task &task, const std::vector<Step> &steps)
        : task(task)
        , steps(steps)
        , is_harmonic(!task.parameters.solver.schemes.empty())
      {}

      /** Takes the layout that the user has chosen. */
      void
      take(Expected<Layout> layout)
      {
        best = layout ? attempt(std::move(layout.value())) :
                        Candidate{task.parameters.layout.type,
                                  Layout::Domain::polygon,
                                  layout.setback()};
      }

      /** Tries a template if the outline admits it; true if the search can end.
       */
      bool
      try_template(const Template make)
      {
        Expected<Layout> made =
          make(task.outline, task.parameters.layout.reference_domain);
        if (!made)
          return false;
        Layout &layout = made.value();
        const bool has_given_sides =
          layout.boundary.size() == task.outline.curves().size();
        if (!suits_controls(task, layout) ||
            !is_promising(layout, has_given_sides))
          return false;
        task.is_trial = true;
        if (keep_if_best(graded(attempt(std::move(layout)))))
          aim_of_best = has_given_sides || !seeks_quality() ? given_sides_aim :
                                                              template_aim;
        task.is_trial = false;
        return has_reached(aim_of_best);
      }

      /** Tries fitted layouts until one is good, or finer ones have stopped
       * paying. */
      void
      try_fitted()
      {
        std::optional<Layout> layout = first_fitted();
        for (unsigned int n_valid = 0; layout;)
          {
            Candidate next = graded(attempt(std::move(*layout)));
            if (!next.map &&
                next.map.setback().kind == Setback::Kind::unsuitable)
              {
                best = std::move(next);
                return;
              }
            if (next.map && !is_harmonic)
              mend(next);
            n_valid += static_cast<bool>(next.map);
            std::vector<unsigned int> trouble =
              next.map.setback().folded_patches;
            for (const Certificate::Fault &cell : next.grade.poor_cells)
              trouble.push_back(cell.patch);
            const bool is_good = next.grade.quality >= fitted_aim;
            keep_if_best(std::move(next));
            if (is_good || has_reached(fitted_aim) || n_valid == 4 ||
                !can_afford_more(best->grade))
              break;
            layout = fitted->next(trouble);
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
      struct Candidate
      {
        Type type;
        Layout::Domain domain;
        Expected<Solution> map;
        Grade grade = {};
      };

      Candidate
      attempt(Layout layout) const
      {
        return {layout.type,
                layout.domain,
                run(task, empty_map(task, std::move(layout)), steps)};
      }

      Candidate
      graded(Candidate candidate) const
      {
        if (!candidate.map)
          {
            candidate.grade.merit =
              -1. - candidate.map.setback().folded_patches.size();
            return candidate;
          }
        candidate.grade = grade(candidate.map.value(), poor_cell);
        task.say(concat(
          "  quality so far ", std::setprecision(2), candidate.grade.quality));
        return candidate;
      }

      bool
      keep_if_best(Candidate next)
      {
        const bool is_best = !best || next.grade.merit > best->grade.merit;
        if (is_best)
          best = std::move(next);
        return is_best;
      }

      /** Without a list of schemes or a control, both of which work best on a
       * convex reference domain. */
      bool
      seeks_quality() const
      {
        return !is_harmonic && !wants_control(task.parameters.control);
      }

      /** A list of schemes asks for the harmonic map, whatever its cells. */
      bool
      has_reached(const double aim) const
      {
        return best && best->map && (is_harmonic || best->grade.quality >= aim);
      }

      const std::optional<Layout> &
      first_fitted()
      {
        if (!fitted)
          first =
            fitted
              .emplace(task.outline, FittedOptions{ring_ids(task), is_harmonic})
              .next({});
        return first;
      }

      /** Its control points; infinite if Space/Refinements takes them past the
       * limit. */
      double
      size_of(const Layout &layout) const
      {
        Expected<Space> space = base_space(task, layout);
        return space ? space.value().n_dofs() : HUGE_VAL;
      }

      /**
       * Whether a template could beat the first fitted layout. One that fails
       * costs far more than that layout, whose number of patches also tells how
       * far the shape is from a convex one.
       */
      bool
      is_promising(const Layout &layout, const bool has_given_sides)
      {
        const double size = size_of(layout);
        if (std::isinf(size) ||
            task.parameters.control.radial_layer_exponent > 0)
          return std::isfinite(size);
        const double bound =
          seeks_quality() ? quality_bound(task.outline, layout) : 1;
        if ((size <= cheap_space && bound >= least_bound &&
             (has_given_sides || !seeks_quality())) ||
            !first_fitted())
          return true;
        const std::size_t n = layout.quadrilaterals.size(),
                          n_fitted = first->quadrilaterals.size();
        return bound >= least_bound &&
               (size <= cheap_space || size <= 1.25 * size_of(*first)) &&
               (has_given_sides || !seeks_quality() ||
                (n <= n_fitted && n_fitted <= 12 + 2 * n));
      }

      /**
       * The poorer the cells, the more the search may spend, up to about a
       * minute. It counts operations and not time, so that every machine finds
       * the same map.
       */
      bool
      can_afford_more(const Grade &grade) const
      {
        const unsigned int degree =
          std::max(task.parameters.space.degree, natural_degree(task.outline));
        double work = 0;
        for (const Report::Stage &stage : task.report.stages)
          work +=
            std::pow(degree + 1, 3) * stage.iterations * stage.control_points;
        return work * std::pow(std::max(grade.quality, 0.06), 2) < 3e6;
      }

      /** Bisects the spans through the poorest cells, within a limit, and goes
       * on raising the quality while that pays. */
      void
      mend(Candidate &candidate)
      {
        const std::size_t most_dofs =
          1.6 * candidate.map.value().space.n_dofs();
        for (unsigned int round = 0;
             round < 3 && candidate.grade.quality < fitted_aim &&
             can_afford_more(candidate.grade);
             ++round)
          {
            Candidate finer = candidate;
            Solution &solution = finer.map.value();
            // The map stays valid; its poor cells only stand in for faults.
            solution.certificate.faults = candidate.grade.poor_cells;
            insert_knots_at_faults(solution, most_dofs);
            solution.certificate.faults.clear();
            finer.map = rough_in_quality(task, std::move(solution));
            Candidate next = graded(std::move(finer));
            if (next.grade.quality < 1.05 * candidate.grade.quality)
              return;
            candidate = std::move(next);
          }
      }

      Task &task;
      const std::vector<Step> &steps;
      bool is_harmonic;
      std::optional<FittedLayouts> fitted;
      std::optional<Layout> first;
      std::optional<Candidate> best;
      double aim_of_best = template_aim;
    };
  } // namespace

  Expected<Solution>
  search_layouts(Task &task, const std::vector<Step> &steps)
  {
    const LayoutParameters &parameters = task.parameters.layout;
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
