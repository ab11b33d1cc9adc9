#include "layout/seams.h"

#include "base/numbers.h"
#include "layout/boundary_path.h"

#include <boost/pending/disjoint_sets.hpp>

namespace harmap
{
  namespace
  {
    /** For each curve, its seam or no_index. */
    std::vector<unsigned int>
    seams_of_curves(const Outline &outline)
    {
      std::vector<unsigned int> seams(outline.curves().size(), no_index);
      for (unsigned int s = 0; outline.partition() != nullptr &&
                               s < outline.partition()->seams.size();
           ++s)
        for (const unsigned int curve : outline.partition()->seams[s].curves)
          seams[curve] = s;
      return seams;
    }
  } // namespace

  void
  add_seams(const Outline &outline,
            const std::vector<std::array<unsigned int, 2>> &pairs,
            Layout &layout)
  {
    const std::vector<unsigned int> seams = seams_of_curves(outline);
    for (auto edges : pairs)
      {
        const unsigned int curve =
          layout.boundary[edges[0]].path.pieces[0].curve;
        if (outline.partition()->seams[seams[curve]].curves[0] != curve)
          std::swap(edges[0], edges[1]);
        layout.seams.push_back({edges, seams[curve]});
      }
  }

  void
  mirror_paths(const Outline &outline, Layout &layout)
  {
    const std::vector<unsigned int> seams = seams_of_curves(outline);
    for (const Layout::Seam &seam : layout.seams)
      {
        BoundaryPath &path = layout.boundary[seam.edges[1]].path;
        path = reversed(layout.boundary[seam.edges[0]].path);
        for (Piece &piece : path.pieces)
          {
            const auto [first, second] =
              outline.partition()->seams[seams[piece.curve]].curves;
            piece.curve = piece.curve == first ? second : first;
          }
      }
  }

  std::vector<bool>
  inner_edges(const Outline &outline, const Layout &layout)
  {
    std::vector<bool> is_inner(layout.boundary.size());
    for (const auto &[edges, seam] : layout.seams)
      is_inner[edges[0]] = is_inner[edges[1]] =
        outline.partition()->seams[seam].kind !=
        Partition::Seam::Kind::periodic;
    return is_inner;
  }

  std::vector<unsigned int>
  materials_of(const Outline &outline, const Layout &layout)
  {
    if (outline.partition() == nullptr ||
        outline.partition()->materials.empty())
      return {};
    std::vector<unsigned int> of_curve(outline.curves().size()),
      of_face(layout.vertices.size()), of_patch;
    for (const Outline::Loop &loop : outline.loops())
      for (const Outline::Link link : loop.links)
        of_curve[link.curve] = outline.partition()->materials[loop.part];
    boost::disjoint_sets_with_storage<> faces(layout.vertices.size());
    for (const auto &corners : layout.quadrilaterals)
      for (const unsigned int vertex : corners)
        faces.union_set(corners[0], vertex);
    for (const Layout::BoundaryEdge &edge : layout.boundary)
      of_face[faces.find_set(edge.from)] = of_curve[edge.path.pieces[0].curve];
    of_patch.reserve(layout.quadrilaterals.size());
    for (const auto &corners : layout.quadrilaterals)
      of_patch.push_back(of_face[faces.find_set(corners[0])]);
    return of_patch;
  }
} // namespace harmap
