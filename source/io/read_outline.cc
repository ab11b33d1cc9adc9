#include "base/text.h"
#include "io/gismo_file.h"
#include "io/import/import.h"
#include "io/text_file.h"
#include "outline/declare.h"
#include "outline/patch_outline.h"

#include <harmap/io/files.h>

#include <algorithm>
#include <map>

namespace harmap
{
  namespace
  {
    /** What the sources of an outline add up to. */
    struct Collection
    {
      std::vector<BoundaryCurve> curves;
      /** The curves that came without a boundary id, and got one each. */
      std::vector<unsigned int> unlabelled;
      std::vector<Patch> patches;
      /** Whether the curves are just the outline of the patches. */
      bool patches_are_all = true;
      std::vector<std::string> notes;

      void
      add_unlabelled(std::vector<BoundaryCurve> more)
      {
        unsigned int id = next_boundary_id(curves);
        for (BoundaryCurve &curve : more)
          {
            unlabelled.push_back(curves.size());
            curve.boundary_id = id++;
            curves.push_back(std::move(curve));
          }
      }

      void
      add_curves(const std::vector<Curve> &given)
      {
        std::vector<BoundaryCurve> named;
        named.reserve(given.size());
        for (const Curve &curve : given)
          named.push_back({curve, 0, inline_curve_name(named.size())});
        patches_are_all &= named.empty();
        add_unlabelled(std::move(named));
      }

      void
      add_gismo_file(GismoFile file, const double tolerance)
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
            patches_are_all &= given.weights.empty();
            patches.push_back(std::move(given.patch));
          }
        sides = uncovered_sides(std::move(sides), tolerance);
        if (sides.empty())
          throw InputError(
            file.path + ": the patches have no outline, as each side lies on "
                        "another. Remove duplicate and collapsed patches.");
        add_unlabelled(std::move(sides));
      }

      void
      add_file(const std::string &path, const GeometryParameters &geometry)
      {
        const auto drawing = import_curves(
          path, geometry.import, geometry.tolerance, next_boundary_id(curves));
        if (!drawing)
          return add_gismo_file(GismoFile(read_text_file(path), path),
                                geometry.tolerance);
        curves.insert(
          curves.end(), drawing->curves.begin(), drawing->curves.end());
        notes.insert(notes.end(), drawing->notes.begin(), drawing->notes.end());
        patches_are_all = false;
      }

      /** A fault may come from something that was skipped, so its message
       * repeats the notes. */
      Outline
      outline(const double tolerance)
      {
        try
          {
            return Outline(std::move(curves),
                           tolerance,
                           patches_are_all ? std::move(patches) :
                                             std::vector<Patch>());
          }
        catch (const InputError &error)
          {
            std::string message = error.what();
            for (const std::string &note : notes)
              message += "\n  " + note;
            throw InputError(message);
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
        throw InputError(concat(
          "Geometry/New boundary ids has ",
          new_ids.size(),
          " entries, but the outline has ",
          ids.size(),
          " boundary ids. Give one entry for each; Geometry/Boundary ids "
          "= per curve gives every curve an id of its own."));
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
    Collection all;
    all.add_curves(geometry.curves);
    for (const std::string &path : geometry.files)
      all.add_file(path, geometry);
    const std::size_t n_own = all.curves.size();
    add_far_field(all.curves, geometry.import);
    all.patches_are_all &= all.curves.size() == n_own;

    Outline outline = all.outline(geometry.tolerance);
    if (outline.loops().size() > 1 &&
        geometry.import.boundary_ids == ImportParameters::BoundaryIds::per_loop)
      merge_ids_by_loop(outline, all.unlabelled);
    renumber_ids(outline, geometry.new_boundary_ids);
    if (note)
      std::for_each(all.notes.begin(), all.notes.end(), note);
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
