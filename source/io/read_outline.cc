#include "base/reject.h"
#include "geometry/arcs.h"
#include "geometry/fitting/refit.h"
#include "io/gismo_file.h"
#include "io/import/tracing.h"
#include "io/text_file.h"
#include "outline/declare.h"
#include "outline/partitioning.h"
#include "outline/patch_outline.h"
#include "spline/checks.h"
#include "spline/knot_insertion.h"

#include <harmap/io/files.h>

#include <algorithm>
#include <list>
#include <map>

namespace harmap
{
  namespace
  {
    /** Control points closer than this share of the size differ by rounding. */
    constexpr double same_point = 1e-9;

    /** Whether a curve comes to a stop at a repeated control point, which is a
     * common way to make a corner. */
    bool
    stops(const Curve &curve, const double least_length)
    {
      const auto coincide = [&](const Point a, const Point b) {
        return norm(a - b) <= least_length;
      };
      std::vector<Arc> arcs;
      return std::adjacent_find(curve.points.begin(),
                                curve.points.end(),
                                coincide) != curve.points.end() &&
             box_around(curve.points).size() > least_length &&
             append_arcs(translation(-curve.points[0])(curve), 0, arcs);
    }

    /** What the sources of an outline add up to. */
    struct Collection
    {
      explicit Collection(const GeometryParameters &geometry)
        : geometry(geometry)
      {}

      const GeometryParameters &geometry;
      std::vector<BoundaryCurve> curves;
      /** The curves that came without a boundary id, and got one each. */
      std::vector<unsigned int> unlabelled;
      std::vector<Patch> patches;
      /** Whether the curves are just the outline of the patches. */
      bool patches_are_all = true;
      std::vector<std::string> notes;
      /** Each with the number of the other curves that come before it. */
      std::list<std::pair<Drawing, std::size_t>> drawings;

      void
      add_unlabelled(std::vector<BoundaryCurve> more)
      {
        Box box;
        for (const BoundaryCurve &given : more)
          box.add(given.curve.points);
        const double least_length = same_point * box.size();
        unsigned int id = next_boundary_id(curves);
        for (BoundaryCurve &given : more)
          {
            given.boundary_id = id++;
            for (BoundaryCurve &piece : stops(given.curve, least_length) ?
                                          refitted(given, box.size()) :
                                          std::vector{given})
              {
                unlabelled.push_back(curves.size());
                curves.push_back(std::move(piece));
              }
          }
      }

      /** The same line with a speed that det J > 0 can follow. */
      std::vector<BoundaryCurve>
      refitted(const BoundaryCurve &given, const double size)
      {
        notes.push_back(
          given.name + ": the curve stops at repeated control points, so it "
                       "was cut there and refitted within Geometry/Tolerance.");
        patches_are_all = false;
        std::vector<BoundaryCurve> pieces;
        for (Stretch &piece :
             with_even_speed({{given.curve}}, geometry.tolerance * size / 2))
          if (box_around(piece.curve.points).size() > same_point * size)
            pieces.push_back(
              {std::move(piece.curve), given.boundary_id, given.name});
        return pieces;
      }

      void
      add_inline_curves()
      {
        std::vector<BoundaryCurve> named;
        for (const Curve &curve : geometry.curves)
          {
            named.push_back({curve, 0, inline_curve_name(named.size())});
            check_curve(named.back().curve, named.back().name);
          }
        patches_are_all &= named.empty();
        add_unlabelled(std::move(named));
      }

      void
      add_gismo_file(GismoFile file)
      {
        notes.insert(notes.end(), file.notes.begin(), file.notes.end());
        patches_are_all &= file.curves.empty();
        add_unlabelled(std::move(file.curves));
        if (file.patches.empty())
          return;

        std::vector<BoundaryCurve> sides;
        for (GismoPatch &given : file.patches)
          {
            for (unsigned int side = 0; side < 4; ++side)
              sides.push_back(
                {given.side(side),
                 0,
                 concat(
                   given.name, ", side ", "uv"[side / 2], " = ", side % 2)});
            // Only a first guess comes from it, which needs no weights.
            patches.push_back(std::move(given.patch));
          }
        if (!has_materials(geometry))
          sides = uncovered_sides(sides, geometry.tolerance);
        if (sides.empty())
          reject(file.path,
                 "the patches have no outline, as each side lies on another. "
                 "Remove duplicate and collapsed patches.");
        add_unlabelled(std::move(sides));
      }

      void
      add_file(const std::string &path)
      {
        std::optional<Drawing> drawing = read_drawing(
          path,
          geometry.import,
          geometry.tolerance,
          has_materials(geometry) ||
            geometry.open_lines != GeometryParameters::OpenLines::drop);
        if (!drawing)
          return add_gismo_file(GismoFile(read_text_file(path), path));
        drawings.emplace_back(std::move(*drawing), curves.size());
        patches_are_all = false;
      }

      std::vector<Drawing *>
      all_drawings()
      {
        std::vector<Drawing *> all;
        for (auto &[drawing, position] : drawings)
          all.push_back(&drawing);
        return all;
      }

      /** Puts the drawings' curves among the others, with the boundary ids in
       * the order of the files. */
      void
      trace_drawings()
      {
        std::vector<std::vector<BoundaryCurve>> traced =
          trace_outline(all_drawings(), curves);
        for (auto entry = drawings.rbegin(); entry != drawings.rend();
             ++entry, traced.pop_back())
          {
            const std::size_t position = entry->second;
            const unsigned int first_id =
                                 position == 0 ?
                                   0 :
                                   curves[position - 1].boundary_id + 1,
                               n_ids = next_boundary_id(traced.back());
            for (std::size_t c = position; c < curves.size(); ++c)
              curves[c].boundary_id += n_ids;
            for (unsigned int &c : unlabelled)
              c += c >= position ? traced.back().size() : 0;
            for (BoundaryCurve &curve : traced.back())
              curve.boundary_id += first_id;
            curves.insert(curves.begin() + position,
                          traced.back().begin(),
                          traced.back().end());
          }
      }

      /** Materials, periodic sides and slits need one arrangement of all
       * curves. */
      Outline
      partitioned()
      {
        std::vector<BoundaryCurve> with_field = curves;
        for (const auto &[drawing, position] : drawings)
          for (const Stretch &given : drawing.curves)
            with_field.push_back({given.curve});
        const std::size_t n_own = with_field.size();
        add_far_field(with_field, geometry.import);

        const auto as_drawing = [&](const auto first, const auto last) {
          Drawing drawing{{"Geometry", geometry.import, geometry.tolerance},
                          {}};
          for (auto given = first; given != last; ++given)
            drawing.source.add(drawing.curves,
                               segment(given->curve,
                                       given->curve.basis.front(),
                                       given->curve.basis.back()),
                               given->name);
          return drawing;
        };
        if (!curves.empty())
          drawings.emplace_front(as_drawing(curves.begin(), curves.end()), 0);
        if (with_field.size() > n_own)
          drawings.emplace_back(
            as_drawing(with_field.begin() + n_own, with_field.end()), 0);
        return trace_partition(all_drawings(), geometry);
      }

      std::vector<std::string>
      all_notes() const
      {
        std::vector<std::string> all = notes;
        for (const auto &[drawing, position] : drawings)
          for (const std::string &note : drawing.source.notes())
            all.push_back(note);
        return all;
      }

      /** A fault may come from something that was skipped, so its message
       * repeats the notes. */
      Outline
      outline()
      {
        const auto with_notes = [&](const InputError &error) {
          std::string message = error.what();
          for (const std::string &note : all_notes())
            message += "\n  " + note;
          return message;
        };
        try
          {
            if (is_partitioned(geometry))
              return partitioned();
            if (!drawings.empty())
              trace_drawings();
            const std::size_t n_own = curves.size();
            add_far_field(curves, geometry.import);
            if (!patches_are_all || curves.size() > n_own)
              patches.clear();
            return Outline(
              std::move(curves), geometry.tolerance, std::move(patches));
          }
        catch (const UnclearDrawing &error)
          {
            throw UnclearDrawing(with_notes(error), error);
          }
        catch (const InputError &error)
          {
            throw InputError(with_notes(error));
          }
      }
    };

    /** Gives those of the curves that share a loop the least of their ids. */
    void
    merge_ids_by_loop(Outline &outline, const std::vector<unsigned int> &curves)
    {
      for (const Outline::Loop &loop : outline.loops())
        {
          std::vector<unsigned int> members;
          for (const Outline::Link link : loop.links)
            if (std::binary_search(curves.begin(), curves.end(), link.curve))
              members.push_back(link.curve);
          std::sort(members.begin(), members.end());
          for (const unsigned int c : members)
            outline.set_boundary_id(c,
                                    outline.curves()[members[0]].boundary_id);
        }
    }

    /** Numbers the ids in use from 0, or gives them the new ones. */
    void
    renumber_ids(Outline &outline, const std::vector<unsigned int> &new_ids)
    {
      std::map<unsigned int, unsigned int> ids;
      for (const BoundaryCurve &curve : outline.curves())
        ids[curve.boundary_id] = 0;
      if (!new_ids.empty() && new_ids.size() != ids.size())
        throw InputError(
          concat("Geometry/New boundary ids has ",
                 new_ids.size(),
                 " entries, but the outline has ",
                 ids.size(),
                 " boundary ids. Give one entry for each; Geometry/Boundary "
                 "ids = per curve gives every curve an id of its own."));
      unsigned int k = 0;
      for (auto &entry : ids)
        {
          entry.second = new_ids.empty() ? k : new_ids[k];
          ++k;
        }
      for (unsigned int c = 0; c < outline.curves().size(); ++c)
        outline.set_boundary_id(c, ids[outline.curves()[c].boundary_id]);
    }
  } // namespace

  Outline
  read_outline(const GeometryParameters &geometry,
               const std::function<void(const std::string &)> &note)
  {
    if (geometry.files.empty() && geometry.curves.empty())
      throw InputError(
        "There is no outline. Set Geometry/File or Geometry/Curves.");
    Collection all(geometry);
    all.add_inline_curves();
    for (const std::string &path : geometry.files)
      all.add_file(path);

    Outline outline = all.outline();
    if (!is_partitioned(geometry) && outline.loops().size() > 1 &&
        geometry.import.boundary_ids == ImportParameters::BoundaryIds::per_loop)
      merge_ids_by_loop(outline, all.unlabelled);
    renumber_ids(outline, geometry.new_boundary_ids);
    if (note)
      for (const std::string &sentence : all.all_notes())
        note(sentence);
    return outline;
  }

  Outline
  read_outline(const std::string &path)
  {
    GeometryParameters geometry;
    geometry.files = {path};
    return read_outline(geometry);
  }
} // namespace harmap
