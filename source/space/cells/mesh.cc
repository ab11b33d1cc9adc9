#include "space/cells/mesh.h"

#include "base/library_lock.h"
#include "space/boundary.h"
#include "space/cells/extraction.h"
#include "space/cells/push_forward.h"
#include "spline/knot_vector.h"

#include <deal.II/base/thread_local_storage.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_interface_values.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/mapping_q_cache.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/meshworker/mesh_loop.h>

#include <atomic>

namespace harmap
{
  namespace
  {
    /** For the elements that one mesh keeps. */
    constexpr std::size_t memory_bound = std::size_t(128) << 20;
    /** Every rank holds all coarse cells, so more are merged if they can be. */
    constexpr unsigned int enough_coarse_cells = 1024;

    using Contributions = Mesh::Contributions;
    using Cell = dealii::DoFHandler<2>::active_cell_iterator;

    /** The global refinements that lead from the coarse cells to the spans. */
    unsigned int
    count_refinements(const Space &space)
    {
      std::size_t all_counts = 0;
      for (const KnotVector &chain : space.chains())
        all_counts |= spans(chain).size();
      unsigned int n = 0;
      while ((all_counts >> n) % 2 == 0 &&
             (space.n_cells() >> 2 * n) > enough_coarse_cells)
        ++n;
      return n;
    }

    /** Copies what FEValues holds into packs. */
    void
    read(const dealii::FEValuesBase<2> &fe,
         const std::vector<unsigned int> &lexicographic,
         PatchValues &values,
         Shapes &shapes)
    {
      const unsigned int n = fe.n_quadrature_points,
                         n_packs = (n + Pack::width - 1) / Pack::width;
      const bool hessians =
        (fe.get_update_flags() & dealii::update_hessians) != 0;
      shapes.n_derivatives = hessians ? 6 : 3;
      shapes.n_packs = n_packs;
      shapes.table.resize(shapes.index(lexicographic.size(), 0));
      values.points.resize(n_packs);
      values.weights.resize(n_packs);
      for (unsigned int slot = 0; slot < n_packs * Pack::width; ++slot)
        {
          const unsigned int q = std::min(slot, n - 1),
                             pack = slot / Pack::width,
                             lane = slot % Pack::width;
          values.weights[pack].set(lane, slot < n ? fe.JxW(q) : 0);
          for (unsigned int d = 0; d < 2; ++d)
            values.points[pack][d].set(
              lane, values.span.lower[d] + fe.quadrature_point(q)[d]);
          for (unsigned int i = 0; i < lexicographic.size(); ++i)
            {
              Pack *const d = &shapes.table[shapes.index(i, 0) + pack];
              d[0].set(lane, fe.shape_value(lexicographic[i], q));
              const auto &gradient = fe.shape_grad(lexicographic[i], q);
              d[n_packs].set(lane, gradient[0]);
              d[2 * n_packs].set(lane, gradient[1]);
              if (!hessians)
                continue;
              const auto &hessian = fe.shape_hessian(lexicographic[i], q);
              d[3 * n_packs].set(lane, hessian[0][0]);
              d[4 * n_packs].set(lane, hessian[0][1]);
              d[5 * n_packs].set(lane, hessian[1][1]);
            }
        }
    }

    /** A thread's own data. The FEValues are made when first needed. */
    struct Scratch
    {

      std::unique_ptr<dealii::FEValues<2>> cell;
      std::unique_ptr<dealii::FEInterfaceValues<2>> face;
      /** The shape functions of FE_Q. */
      Shapes lagrange;
      std::vector<Pack> work;
    };

    /** mesh_loop copies its scratch object anew in every loop, so it gets an
     * empty one, and the mesh keeps each thread's Scratch. */
    struct NoScratch
    {
    };
  } // namespace

  class Mesh::Cells
  {
  public:
    explicit Cells(const Mesh &mesh)
      : mesh(mesh)
      , triangulation(mesh.ranks.communicator())
      , fe(mesh.space.degree())
      , lexicographic(fe.get_poly_space_numbering_inverse())
      // At degree 1, FEValues would reuse the data of cells whose vertices
      // differ by a translation.
      , mapping(2)
    {
      for (unsigned int i = 0; i <= fe.degree; ++i)
        nodes.push_back(fe.unit_support_point(lexicographic[i])[0]);
      std::vector<dealii::Point<1>> points;
      for (const double t : mesh.content.rule.points)
        points.emplace_back(t);
      rule = dealii::Quadrature<1>(points, mesh.content.rule.weights);

      triangulate();
      mapping.initialize(triangulation, [&](const auto &cell) {
        return support_points(cell->is_active() ?
                                knot_spans[cell->active_cell_index()] :
                                knot_spans[0]);
      });
      dof_handler.reinit(triangulation);
      dof_handler.distribute_dofs(fe);
      kept.resize(triangulation.n_active_cells());
    }

    void
    loop(const std::array<bool, 3> &wanted,
         const Mesh::Worker &worker,
         const Mesh::Copier &copier)
    {
      namespace MeshWorker = dealii::MeshWorker;
      const auto visit = [&](const Element::Kind kind,
                             const Cell &cell,
                             const unsigned int face,
                             Contributions &result) {
        if (!wanted[kind])
          return;
        Scratch &scratch = scratches.get();
        auto &slot = kept[cell->active_cell_index()][face];
        if (slot)
          return worker(*slot, scratch.work, result);
        Element made = element(kind, cell, face, scratch);
        worker(made, scratch.work, result);
        if (memory >= memory_bound)
          return;
        memory +=
          made.shapes.size() * made.shapes[0].table.size() * sizeof(Pack) +
          made.points.size() * sizeof(FacePoints);
        slot = std::make_unique<Element>(std::move(made));
      };
      n_visited = 0;
      MeshWorker::mesh_loop(
        dof_handler.begin_active(),
        dof_handler.end(),
        [&](const Cell &cell, NoScratch &, Contributions &result) {
          ++n_visited;
          visit(Element::cell, cell, 4, result);
        },
        copier,
        NoScratch(),
        Contributions(),
        MeshWorker::assemble_own_cells | MeshWorker::assemble_boundary_faces |
          MeshWorker::assemble_own_interior_faces_once |
          MeshWorker::assemble_ghost_faces_once,
        [&](const Cell &cell,
            const unsigned int face,
            NoScratch &,
            Contributions &result) {
          visit(Element::boundary, cell, face, result);
        },
        [&](const Cell &cell,
            const unsigned int face,
            unsigned int,
            const Cell &,
            unsigned int,
            unsigned int,
            NoScratch &,
            Contributions &result) {
          if (wanted[Element::interface] && is_interface(cell, face))
            visit(Element::interface, cell, face, result);
        });
    }

    std::atomic<unsigned int> n_visited = 0;

  private:
    void
    triangulate()
    {
      const unsigned int n_refinements = count_refinements(mesh.space);
      std::vector<std::array<std::vector<double>, 2>> lines;
      std::vector<std::array<unsigned int, 2>> sizes;
      for (unsigned int patch = 0; patch < mesh.space.n_patches(); ++patch)
        {
          lines.emplace_back();
          sizes.emplace_back();
          for (unsigned int d = 0; d < 2; ++d)
            {
              lines[patch][d] = breaks(mesh.space.bases(patch)[d]);
              sizes[patch][d] = (lines[patch][d].size() - 1) >> n_refinements;
            }
        }
      const KnotMesh coarse(sizes, interfaces_of(mesh.space.topology()));
      std::vector<dealii::CellData<2>> data(coarse.cells.size());
      for (std::size_t c = 0; c < data.size(); ++c)
        for (unsigned int v = 0; v < 4; ++v)
          data[c].vertices[v] = coarse.cells[c].vertices[v];
      triangulation.create_triangulation(
        std::vector<dealii::Point<2>>(coarse.vertices.size()), data, {});
      triangulation.refine_global(n_refinements);

      for (const auto &cell : triangulation.active_cell_iterators())
        {
          // The cell's centre in its coarse cell.
          Point centre(0.5, 0.5);
          dealii::Triangulation<2>::cell_iterator root = cell;
          for (; root->level() > 0; root = root->parent())
            {
              const int child = root->index() - root->parent()->child_index(0);
              centre = 0.5 * (centre + Point(child & 1, child >> 1));
            }
          const auto &[patch, index] = coarse.cells[root->index()].place;
          KnotSpan span{patch, coarse.frames[patch], {}, {}};
          for (unsigned int d = 0; d < 2; ++d)
            {
              const auto k = static_cast<std::size_t>(std::ldexp(
                index[d] + span.frame.to_patch(centre)[d], n_refinements));
              span.lower[d] = lines[patch][d][k];
              span.upper[d] = lines[patch][d][k + 1];
            }
          knot_spans.push_back(span);
        }
    }

    /** The mapping leads to the patch coordinates, counted from the span's
     * corner to keep the digits of a short span. */
    static std::vector<dealii::Point<2>>
    support_points(const KnotSpan &span)
    {
      constexpr Point hierarchic[] = {{0, 0},
                                      {1, 0},
                                      {0, 1},
                                      {1, 1},
                                      {0, 0.5},
                                      {1, 0.5},
                                      {0.5, 0},
                                      {0.5, 1},
                                      {0.5, 0.5}};
      const Point size = span.upper - span.lower;
      std::vector<dealii::Point<2>> points;
      points.reserve(std::size(hierarchic));
      for (const Point unit : hierarchic)
        points.emplace_back(size.x * span.frame.to_patch(unit).x,
                            size.y * span.frame.to_patch(unit).y);
      return points;
    }

    bool
    is_interface(const Cell &cell, const unsigned int face) const
    {
      const KnotSpan &span = knot_spans[cell->active_cell_index()];
      return is_only_continuous(mesh.space, span, span.frame.side(face));
    }

    Element
    one_side(const dealii::FEValuesBase<2> &fe_values,
             const Cell &cell,
             const unsigned int face,
             Shapes &lagrange) const
    {
      const KnotSpan &span = knot_spans[cell->active_cell_index()];
      const unsigned int side = face < 4 ? span.frame.side(face) : no_index;
      PatchValues values{span, side, {}, {}, {}};
      read(fe_values, lexicographic, values, lagrange);
      values.shapes.push_back(extract(lagrange, nodes, mesh.space, span, side));
      if (side == no_index && mesh.content.subspace)
        values.shapes.push_back(
          extract(lagrange, nodes, *mesh.content.subspace, span, side));
      return push_forward(std::move(values), mesh.content);
    }

    Element
    element(const Element::Kind kind,
            const Cell &cell,
            const unsigned int face,
            Scratch &scratch) const
    {
      const dealii::UpdateFlags flags =
        dealii::update_values | dealii::update_gradients |
        dealii::update_quadrature_points | dealii::update_JxW_values;
      if (kind == Element::cell)
        {
          if (!scratch.cell)
            scratch.cell = std::make_unique<dealii::FEValues<2>>(
              mapping,
              fe,
              dealii::Quadrature<2>(rule),
              mesh.content.hessians ? flags | dealii::update_hessians : flags);
          scratch.cell->reinit(cell);
          return one_side(*scratch.cell, cell, face, scratch.lagrange);
        }

      if (!scratch.face)
        scratch.face = std::make_unique<dealii::FEInterfaceValues<2>>(
          mapping, fe, rule, flags);
      const auto side =
        [&](const unsigned int k, const Cell &of, const unsigned int number) {
          return one_side(
            scratch.face->get_fe_face_values(k), of, number, scratch.lagrange);
        };
      if (kind == Element::boundary)
        {
          scratch.face->reinit(cell, face);
          return side(0, cell, face);
        }
      const Cell neighbour = cell->neighbor(face);
      const unsigned int back = cell->neighbor_of_neighbor(face),
                         whole = dealii::numbers::invalid_unsigned_int;
      scratch.face->reinit(cell, face, whole, neighbour, back, whole);
      return joined(side(0, cell, face), side(1, neighbour, back));
    }

    const Mesh &mesh;
    dealii::parallel::distributed::Triangulation<2> triangulation;
    const dealii::FE_Q<2> fe;
    const std::vector<unsigned int> lexicographic;
    dealii::MappingQCache<2> mapping;
    dealii::DoFHandler<2> dof_handler;
    dealii::Quadrature<1> rule;
    std::vector<double> nodes;
    /** For each active cell, its place, and the elements of its four faces
     * and of itself. */
    std::vector<KnotSpan> knot_spans;
    std::vector<std::array<std::unique_ptr<Element>, 5>> kept;
    std::atomic<std::size_t> memory = 0;
    dealii::Threads::ThreadLocalStorage<Scratch> scratches;
  };

  Mesh::Mesh(const Space &space, Content content, const Ranks &ranks)
    : space(space)
    , content(std::move(content))
    , ranks(ranks)
  {
    const LibraryLock lock;
    start_mpi();
    cells = std::make_unique<Cells>(*this);
  }

  Mesh::~Mesh()
  {
    const LibraryLock lock;
    cells.reset();
  }

  void
  Mesh::loop(const std::array<bool, 3> &wanted,
             const Worker &worker,
             const Copier &copier) const
  {
    cells->loop(wanted, worker, copier);
  }

  unsigned int
  Mesh::n_visited_cells() const
  {
    return ranks.sum(cells->n_visited);
  }
} // namespace harmap
