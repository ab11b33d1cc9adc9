#include "solver/layout_search.h"

#include "layout/custom.h"
#include "layout/fitted/fitted.h"
#include "layout/templates.h"
#include "solver/control/needs.h"
#include "solver/layout_grade.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
    using Type = LayoutParameters::Type;
    using Template = Layout (*)(const Outline &, ReferenceDomain);

    /** The qualities at which the search ends with a template, and with a
     * fitted layout. */
    constexpr double template_aim = 0.6, fitted_aim = 0.4;

    /** Keeps the best of the attempts. */
    class Search
    {
    public:
      explicit Search(Task &task)
        : task(task)
        , is_harmonic(!task.parameters.solver.schemes.empty())
      {}

      /** Tries a template if the outline admits it; true if the search can end.
       */
      bool
      try_template(const Template make)
      {
        try
          {
            Layout layout =
              make(task.outline, task.parameters.layout.reference_domain);
            if (suits_controls(task, layout))
              consider(std::move(layout));
          }
        catch (const InputError &)
          {}
        return has_reached(template_aim);
      }

      /** Tries fitted layouts until one is good, or finer ones have stopped
       * paying. */
      bool
      try_fitted()
      {
        FittedLayouts layouts(task.outline, {ring_ids(task), is_harmonic});
        std::vector<Point> trouble;
        for (unsigned int n_valid = 0; n_valid < (has_reached(0.15) ? 2 : 4);)
          {
            std::optional<Layout> layout = layouts.next(trouble);
            if (!layout)
              break;
            Grade last = consider(std::move(*layout));
            if (has_reached(fitted_aim))
              break;
            n_valid += last.quality > 0;
            trouble = std::move(last.trouble);
          }
        return has_reached(0);
      }

      Attempt
      result()
      {
        if (!best)
          throw NoCertificate(
            "No layout was found: the outline has gaps or features under 1e-7 "
            "of its size. Remove them, or raise Geometry/Tolerance.");
        return std::move(*best);
      }

    private:
      Grade
      consider(Layout layout)
      {
        Attempt next = attempt(task, std::move(layout));
        Grade next_grade = grade(next, fitted_aim);
        if (!best || next_grade.merit > best_grade.merit)
          {
            best = std::move(next);
            best_grade = next_grade;
          }
        return next_grade;
      }

      /** A list of schemes asks for the harmonic map, whatever its cells. */
      bool
      has_reached(const double aim) const
      {
        return best && best->succeeded &&
               (is_harmonic || best_grade.quality >= aim);
      }

      Task &task;
      bool is_harmonic;
      std::optional<Attempt> best;
      Grade best_grade = {};
    };
  } // namespace

  Attempt
  search_layouts(Task &task)
  {
    const LayoutParameters &parameters = task.parameters.layout;
    Search search(task);
    switch (parameters.type)
      {
        case Type::single:
          return attempt(
            task, single_layout(task.outline, parameters.reference_domain));
        case Type::leaf:
          return attempt(
            task, leaf_layout(task.outline, parameters.reference_domain));
        case Type::ring:
          return attempt(
            task, ring_layout(task.outline, parameters.reference_domain));
        case Type::custom:
          return attempt(task, custom_layout(task.outline, parameters));
        case Type::input:
          return attempt(task, input_layout(task.outline));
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
