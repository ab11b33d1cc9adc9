#include "coupling/map_cells.h"

#include "base/numbers.h"
#include "base/text.h"
#include "spline/knot_insertion.h"
#include "spline/patch.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
    /** Relative to a cell; it admits vertices that were written to a file. */
    constexpr double vertex_tolerance = 1e-6;

    using Lines = std::vector<std::array<std::vector<double>, 2>>;
    using Net = std::vector<BezierCell::Homogeneous>;

    Lines
    knot_lines(const Map &map)
    {
      Lines lines;
      for (const Patch &patch : map.patches())
        lines.push_back({breaks(patch.bases[0]), breaks(patch.bases[1])});
      return lines;
    }

    KnotMesh
    knot_mesh(const Map &map, const Lines &lines)
    {
      std::vector<std::array<unsigned int, 2>> counts(lines.size());
      for (std::size_t k = 0; k < lines.size(); ++k)
        for (const unsigned int d : {0, 1})
          counts[k][d] = lines[k][d].size() - 1;
      std::vector<Map::Interface> periodic;
      for (const Map::PeriodicPair &pair : map.features().periodic_pairs)
        periodic.push_back(pair.sides);
      return {counts, map.interfaces(), periodic};
    }

    /** From the control points of a span to its Bezier points. */
    struct Extraction
    {
      unsigned int first;
      std::vector<double> matrix;
    };

    std::vector<Extraction>
    extractions(const KnotVector &basis)
    {
      std::vector<Extraction> all;
      for (const unsigned int k : spans(basis))
        all.push_back({k - basis.degree, bezier_extraction(basis, k)});
      return all;
    }

    /** The Bezier net of a span of a patch, in the axes of its cell. */
    BezierCell
    piece(const Patch &patch,
          const std::vector<double> &weights,
          const CellFrame &frame,
          const Extraction &u,
          const Extraction &v)
    {
      const std::array<unsigned int, 2> p{patch.bases[0].degree,
                                          patch.bases[1].degree};
      const std::size_t m = p[0] + 1, n = p[1] + 1;
      Net rows(m * n), net(m * n);
      for (std::size_t b = 0; b < n; ++b)
        for (std::size_t a = 0; a < m; ++a)
          {
            const std::size_t k =
              (v.first + b) * patch.bases[0].n_functions() + u.first + a;
            const double w = weights.empty() ? 1 : weights[k];
            for (std::size_t i = 0; i < m; ++i)
              rows[b * m + i].add(u.matrix[i * m + a],
                                  {w * patch.points[k], w});
          }
      for (std::size_t j = 0; j < n; ++j)
        for (std::size_t i = 0; i < m; ++i)
          {
            const std::size_t s = frame.reversed[0] ? p[0] - i : i,
                              t = frame.reversed[1] ? p[1] - j : j;
            for (std::size_t b = 0; b < n; ++b)
              net[frame.axis(0) == 0 ? t * m + s : s * n + t].add(
                v.matrix[j * n + b], rows[b * m + i]);
          }
      return {{p[frame.axis(0)], p[frame.axis(1)]}, net, !weights.empty()};
    }

    std::vector<BezierCell>
    pieces_of(const Map &map, const KnotMesh &mesh)
    {
      const std::vector<double> none;
      const auto &weights = map.features().weights;
      std::vector<BezierCell> pieces;
      for (std::size_t k = 0; k < map.patches().size(); ++k)
        {
          const Patch &patch = map.patches()[k];
          const std::vector<Extraction> along_u = extractions(patch.bases[0]);
          for (const Extraction &v : extractions(patch.bases[1]))
            for (const Extraction &u : along_u)
              pieces.push_back(piece(patch,
                                     weights.empty() ? none : weights[k],
                                     mesh.frames[k],
                                     u,
                                     v));
        }
      return pieces;
    }
  } // namespace

  unsigned int
  highest_degree(const Map &map)
  {
    unsigned int degree = 1;
    for (const Patch &patch : map.patches())
      degree = std::max({degree, patch.bases[0].degree, patch.bases[1].degree});
    return degree;
  }

  MapCells::MapCells(const Map &map)
    : map(map)
    , lines(knot_lines(map))
    , mesh(knot_mesh(map, lines))
    , pieces(pieces_of(map, mesh))
    , boxes(pieces, [](const BezierCell &cell) { return cell.box(); })
    , vertices(mesh.vertices.size())
    , first_cells(lines.size())
  {
    // Backwards, so that the first cell of a vertex or a patch has the say.
    for (std::size_t c = pieces.size(); c-- > 0;)
      {
        first_cells[mesh.cells[c].place.patch] = c;
        for (unsigned int v = 0; v < 4; ++v)
          vertices[mesh.cells[c].vertices[v]] =
            pieces[c].point(Point(v & 1, v >> 1));
      }
  }

  unsigned int
  MapCells::find(const std::array<Point, 4> &corners,
                 const unsigned int guess) const
  {
    const auto distance = [&](const unsigned int c) {
      double sum = 0;
      for (unsigned int v = 0; v < 4; ++v)
        {
          const Point offset = corners[v] - vertices[mesh.cells[c].vertices[v]];
          sum += dot(offset, offset);
        }
      return std::sqrt(sum);
    };
    if (guess < pieces.size() && distance(guess) == 0)
      return guess;

    // A thin cell may be within the tolerance of its neighbours.
    double least = vertex_tolerance * std::max(norm(corners[3] - corners[0]),
                                               norm(corners[2] - corners[1]));
    unsigned int nearest = no_index;
    for (const unsigned int c : boxes.meeting(box_around(corners[0], least)))
      if (const double d = distance(c); d <= least)
        {
          least = d;
          nearest = c;
        }
    if (nearest == no_index)
      throw InputError(concat(
        "The coarse cell at ",
        (corners[0] + corners[1] + corners[2] + corners[3]) / 4,
        " is no knot span of this map. Fill the triangulation with "
        "make_triangulation() from the same map, and move its vertices with "
        "move_triangulation() only."));
    return nearest;
  }

  Map::Location
  MapCells::location(const Part &part, const Point unit) const
  {
    const auto &[patch, index] = mesh.cells[part.cell].place;
    Point at = mesh.frames[patch].to_patch(part(unit));
    for (const unsigned int d : {0, 1})
      {
        const double *t = &lines[patch][d][index[d]];
        at[d] = (1 - at[d]) * t[0] + at[d] * t[1];
      }
    return {patch, at};
  }

  unsigned int
  MapCells::cell_at(const KnotMesh::Place &place) const
  {
    return first_cells[place.patch] +
           place.index[1] * (lines[place.patch][0].size() - 1) + place.index[0];
  }

  std::vector<unsigned int>
  MapCells::cells_along(const unsigned int patch, const unsigned int side) const
  {
    const unsigned int along = direction_along(side);
    KnotMesh::Place place{patch, {}};
    place.index[side / 2] = side % 2 * (lines[patch][side / 2].size() - 2);
    std::vector<unsigned int> cells;
    for (; place.index[along] + 1 < lines[patch][along].size();
         ++place.index[along])
      cells.push_back(cell_at(place));
    return cells;
  }

  std::vector<std::pair<unsigned int, unsigned int>>
  MapCells::faces_of(const Map::BoundarySegment &segment) const
  {
    const std::vector<unsigned int> cells =
      cells_along(segment.patch, segment.side);
    const std::vector<double> &t =
      lines[segment.patch][direction_along(segment.side)];
    std::vector<std::pair<unsigned int, unsigned int>> faces;
    for (std::size_t k = 0; k < cells.size(); ++k)
      if (const double middle = (t[k] + t[k + 1]) / 2;
          segment.begin <= middle && middle < segment.end)
        faces.emplace_back(cells[k],
                           mesh.frames[segment.patch].face(segment.side));
    return faces;
  }
} // namespace harmap
