#include "base/text.h"
#include "coupling/mapping_values.h"
#include "coupling/volume/volume_cells.h"

#include <harmap/coupling/volume.h>

#include <deal.II/base/qprojector.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>
#include <deal.II/hp/q_collection.h>
#include <deal.II/non_matching/immersed_surface_quadrature.h>

namespace harmap
{
  namespace
  {
    using Base = dealii::MappingQ<3>;
    using Part = VolumeCells::Part;
    using Projector = dealii::QProjector<3>;

    /** MatrixFree and FEPointEvaluation take any MappingQ for a polynomial.
     * With this many degrees more, that of a quadratic turn by 30 degrees is
     * within 1e-8. */
    constexpr unsigned int extra_rational_degrees = 4;

    /** From the preimage under that polynomial, two steps reach round-off. */
    constexpr unsigned int newton_steps = 4;
    /** In the unit cube. A longer step means that the point is far outside the
     * cell. */
    constexpr double longest_newton_step = 1e-2;

    /** Relative to a span; it admits vertices that were written to a file. */
    constexpr double level_tolerance = 1e-6;

    Map
    map_of(const NurbsPatch &nurbs)
    {
      Map::Features features;
      if (!nurbs.weights.empty())
        features.weights = {nurbs.weights};
      return {{nurbs.patch}, {}, {}, features};
    }

    bool
    has_weights(const Map &section, const Sweep &sweep)
    {
      return !section.features().weights.empty() || !sweep.turn.weights.empty();
    }

    bool
    has_weights(const VolumeCells &cells)
    {
      return has_weights(cells.section.map, cells.sweep);
    }

    /** With the quadrature points of all faces or subfaces in the unit cube. */
    struct RationalData : mapping_values::Data<3>
    {
      RationalData(const dealii::UpdateFlags flags,
                   dealii::Quadrature<3> projected = dealii::Quadrature<3>())
        : mapping_values::Data<3>(1)
        , projected(std::move(projected))
      {
        update_each = flags;
      }

      const dealii::Quadrature<3> projected;
    };

    /** Takes n points from a rule, with their weights times a share. Unless it
     * is null, normal(q) gives the normal in the unit cube. */
    void
    fill(const VolumeCells &cells,
         const VolumeMapping::Cell &cell,
         const dealii::Point<3> *points,
         const std::vector<double> &weights,
         const double share,
         const std::function<dealii::Tensor<1, 3>(unsigned int)> &normal,
         const Base::InternalDataBase &base,
         mapping_values::Output<3> &output)
    {
      const auto &data = static_cast<const RationalData &>(base);
      mapping_values::prepare<3>(data, output, weights.size());
      const Part part = cells.part_of(cell);
      const unsigned int order = mapping_values::needed_order<3>(output);
      for (unsigned int q = 0; q < weights.size(); ++q)
        {
          const dealii::Tensor<1, 3> across =
            normal ? normal(q) : dealii::Tensor<1, 3>();
          mapping_values::store<3>(
            VolumeCells::Derivatives(cells, part, points[q], order),
            share * weights[q],
            normal ? &across : nullptr,
            q,
            data,
            output);
        }
    }

    void
    fill_face(const VolumeCells &cells,
              const VolumeMapping::Cell &cell,
              const unsigned int face,
              const unsigned int first,
              const dealii::Quadrature<2> &rule,
              const double share,
              const Base::InternalDataBase &data,
              mapping_values::Output<3> &output)
    {
      fill(
        cells,
        cell,
        &static_cast<const RationalData &>(data).projected.point(first),
        rule.get_weights(),
        share,
        [&](unsigned int) {
          return dealii::GeometryInfo<3>::unit_normal_vector[face];
        },
        data,
        output);
    }

    void
    polish_preimage(const VolumeCells &cells,
                    const Part &part,
                    const dealii::Point<3> &x,
                    dealii::Point<3> &unit)
    {
      for (unsigned int n = 0; n < newton_steps; ++n)
        {
          const VolumeCells::Derivatives y(cells, part, unit, 1);
          dealii::Tensor<2, 3> rows;
          rows[0] = y({1, 0, 0});
          rows[1] = y({0, 1, 0});
          rows[2] = y({0, 0, 1});
          const dealii::Tensor<1, 3> step = (x - y({})) * invert(rows);
          if (!(step.norm() < longest_newton_step))
            return;
          unit += step;
        }
    }
  } // namespace

  VolumeCells::VolumeCells(const Volume &volume)
    : sweep(volume.sweep())
    , section(volume.section())
    , turn(map_of(sweep.turn_as_patch()))
  {}

  Part
  VolumeCells::part_of(dealii::Triangulation<3>::cell_iterator cell) const
  {
    std::array<dealii::Point<3>, 2> ends{{{0, 0, 0}, {1, 1, 1}}};
    for (; cell->level() > 0; cell = cell->parent())
      {
        const auto parent = cell->parent();
        unsigned int child = 0;
        while (parent->child_index(child) != cell->index())
          ++child;
        for (dealii::Point<3> &end : ends)
          end = dealii::GeometryInfo<3>::child_to_cell_coordinates(
            end, child, parent->refinement_case());
      }

    // The coarse cell is known by its vertices, whatever its number.
    const auto origin = [&](const unsigned int v) {
      const dealii::Point<3> &x = cell->vertex(v);
      return sweep.origin({x[0], x[1], x[2]});
    };
    const Sweep::Origin first = origin(0);
    const std::vector<double> &levels = turn.lines[0][0];
    const unsigned int n = levels.size() - 1;
    const double layer = std::round(first.w * n);
    if (!(std::abs(first.w * n - layer) <= level_tolerance) ||
        (layer == n && !sweep.is_closed) ||
        !(std::abs(std::remainder(origin(4).w * n - layer - 1,
                                  sweep.is_closed ? n : HUGE_VAL)) <=
          level_tolerance))
      throw InputError(
        concat("The coarse cell at (",
               cell->center(),
               ") is no knot span of this volume. Fill the triangulation with "
               "make_triangulation() from the same volume, and do not move its "
               "vertices."));
    const dealii::Point<3> &low = ends[0];
    const dealii::Tensor<1, 3> size = ends[1] - low;
    return {{section.find({first.x, origin(1).x, origin(2).x, origin(3).x},
                          cell->index() % section.pieces.size()),
             {low[0], low[1]},
             {size[0], size[1]}},
            {static_cast<unsigned int>(layer) % n, {low[2], 0}, {size[2], 1}}};
  }

  VolumeCells::Derivatives::Derivatives(const VolumeCells &cells,
                                        const Part &part,
                                        const dealii::Point<3> &unit,
                                        const unsigned int order)
    : sweep(cells.sweep)
    , size{part.below.size.x, part.below.size.y, part.along.size.x}
    , x(cells.section.pieces[part.below.cell].derivatives(
        part.below({unit[0], unit[1]}), order))
    , c(cells.turn.pieces[part.along.cell].derivatives(part.along({unit[2], 0}),
                                                       order))
    , w(cells.level(part, unit[2]))
    , span(1. / cells.turn.pieces.size())
  {}

  dealii::Tensor<1, 3>
  VolumeCells::Derivatives::operator()(
    const std::array<unsigned int, 3> &counts) const
  {
    const auto [i, j, k] = counts;
    const double level = i + j > 0 || k > 1 ? 0 : k == 0 ? w : span;
    const SpacePoint y = k == 0 ? sweep.place(x[i][j], c[0][0], level) :
                                  sweep.place_derived(x[i][j], c[k][0], level);
    dealii::Tensor<1, 3> result({y[0], y[1], y[2]});
    for (unsigned int d = 0; d < 3; ++d)
      for (unsigned int times = 0; times < counts[d]; ++times)
        result *= size[d];
    return result;
  }

  VolumeMapping::VolumeMapping(const Volume &volume)
    : Base(std::max(highest_degree(volume.section()), volume.basis().degree) +
           (has_weights(volume.section(), volume.sweep()) ?
              extra_rational_degrees :
              0))
    , cells(std::make_shared<const VolumeCells>(volume))
  {}

  // MappingQ's copy constructor in deal.II 9.4 leaves out the support points.
  VolumeMapping::VolumeMapping(const VolumeMapping &other)
    : Base(other.get_degree())
    , cells(other.cells)
  {}

  std::pair<Map::Location, double>
  VolumeMapping::locate(const Cell &cell, const dealii::Point<3> &unit) const
  {
    const Part part = cells->part_of(cell);
    return {cells->section.location(part.below, {unit[0], unit[1]}),
            cells->level(part, unit[2])};
  }

  std::unique_ptr<dealii::Mapping<3>>
  VolumeMapping::clone() const
  {
    return std::make_unique<VolumeMapping>(*this);
  }

  VolumeMapping::Nodes
  VolumeMapping::nodes_of(const Cell &cell) const
  {
    // The nodes are products of few points of the section and of the turn.
    const Part part = cells->part_of(cell);
    const std::size_t n = get_degree() + 1;
    std::vector<double> line(n);
    for (std::size_t i = 0; i < n; ++i)
      line[i] =
        unit_cell_support_points[renumber_lexicographic_to_hierarchic[i]][0];
    std::vector<Point> points, turns;
    std::vector<double> levels;
    for (const double t : line)
      {
        for (const double s : line)
          points.push_back(
            cells->section.pieces[part.below.cell].point(part.below({s, t})));
        turns.push_back(
          cells->turn.pieces[part.along.cell].point(part.along({t, 0})));
        levels.push_back(cells->level(part, t));
      }
    Nodes nodes(n * n * n);
    for (std::size_t i = 0; i < nodes.size(); ++i)
      {
        const auto [x, y, z] = cells->sweep.place(
          points[i % (n * n)], turns[i / (n * n)], levels[i / (n * n)]);
        nodes[renumber_lexicographic_to_hierarchic[i]] = {x, y, z};
      }
    return nodes;
  }

  dealii::Point<3>
  VolumeMapping::transform_unit_to_real_cell(const Cell &cell,
                                             const dealii::Point<3> &unit) const
  {
    return dealii::Point<3>(
      VolumeCells::Derivatives(*cells, cells->part_of(cell), unit, 0)({}));
  }

  dealii::Point<3>
  VolumeMapping::transform_real_to_unit_cell(const Cell &cell,
                                             const dealii::Point<3> &x) const
  {
    dealii::Point<3> unit = Base::transform_real_to_unit_cell(cell, x);
    polish_preimage(*cells, cells->part_of(cell), x, unit);
    return unit;
  }

  void
  VolumeMapping::transform_points_real_to_unit_cell(
    const Cell &cell,
    const dealii::ArrayView<const dealii::Point<3>> &points,
    const dealii::ArrayView<dealii::Point<3>> &units) const
  {
    Base::transform_points_real_to_unit_cell(cell, points, units);
    const Part part = cells->part_of(cell);
    for (std::size_t i = 0; i < points.size() && has_weights(*cells); ++i)
      polish_preimage(*cells, part, points[i], units[i]);
  }

  VolumeMapping::Data
  VolumeMapping::get_data(const dealii::UpdateFlags flags,
                          const dealii::Quadrature<3> &rule) const
  {
    if (!has_weights(*cells))
      return Base::get_data(flags, rule);
    return std::make_unique<RationalData>(requires_update_flags(flags));
  }

  VolumeMapping::Data
  VolumeMapping::get_face_data(const dealii::UpdateFlags flags,
                               const dealii::hp::QCollection<2> &rules) const
  {
    if (!has_weights(*cells))
      return Base::get_face_data(flags, rules);
    return std::make_unique<RationalData>(
      requires_update_flags(flags),
      Projector::project_to_all_faces(dealii::ReferenceCells::Hexahedron,
                                      rules));
  }

  VolumeMapping::Data
  VolumeMapping::get_subface_data(const dealii::UpdateFlags flags,
                                  const dealii::Quadrature<2> &rule) const
  {
    if (!has_weights(*cells))
      return Base::get_subface_data(flags, rule);
    return std::make_unique<RationalData>(
      requires_update_flags(flags),
      Projector::project_to_all_subfaces(dealii::ReferenceCells::Hexahedron,
                                         rule));
  }

  dealii::CellSimilarity::Similarity
  VolumeMapping::fill_fe_values(
    const Cell &cell,
    const dealii::CellSimilarity::Similarity similarity,
    const dealii::Quadrature<3> &rule,
    const InternalDataBase &data,
    Output &output) const
  {
    if (!has_weights(*cells))
      return Base::fill_fe_values(cell, similarity, rule, data, output);
    fill(*cells,
         cell,
         rule.get_points().data(),
         rule.get_weights(),
         1,
         {},
         data,
         output);
    return dealii::CellSimilarity::none;
  }

  void
  VolumeMapping::fill_fe_face_values(const Cell &cell,
                                     const unsigned int face,
                                     const dealii::hp::QCollection<2> &rules,
                                     const InternalDataBase &data,
                                     Output &output) const
  {
    if (!has_weights(*cells))
      return Base::fill_fe_face_values(cell, face, rules, data, output);
    const unsigned int first =
      Projector::DataSetDescriptor::face(cell->reference_cell(),
                                         face,
#if DEAL_II_VERSION_GTE(9, 6, 0)
                                         cell->combined_face_orientation(face),
#else
                                         cell->face_orientation(face),
                                         cell->face_flip(face),
                                         cell->face_rotation(face),
#endif
                                         rules);
    fill_face(*cells,
              cell,
              face,
              first,
              rules[rules.size() == 1 ? 0 : face],
              1,
              data,
              output);
  }

  void
  VolumeMapping::fill_fe_subface_values(const Cell &cell,
                                        const unsigned int face,
                                        const unsigned int subface,
                                        const dealii::Quadrature<2> &rule,
                                        const InternalDataBase &data,
                                        Output &output) const
  {
    if (!has_weights(*cells))
      return Base::fill_fe_subface_values(
        cell, face, subface, rule, data, output);
    const unsigned int first = Projector::DataSetDescriptor::subface(
      cell->reference_cell(),
      face,
      subface,
#if DEAL_II_VERSION_GTE(9, 6, 0)
      cell->combined_face_orientation(face),
#else
      cell->face_orientation(face),
      cell->face_flip(face),
      cell->face_rotation(face),
#endif
      rule.size(),
      cell->subface_case(face));
    fill_face(
      *cells,
      cell,
      face,
      first,
      rule,
      dealii::GeometryInfo<3>::subface_ratio(cell->subface_case(face), subface),
      data,
      output);
  }

  void
  VolumeMapping::fill_fe_immersed_surface_values(
    const Cell &cell,
    const dealii::NonMatching::ImmersedSurfaceQuadrature<3> &rule,
    const InternalDataBase &data,
    Output &output) const
  {
    if (!has_weights(*cells))
      return Base::fill_fe_immersed_surface_values(cell, rule, data, output);
    fill(
      *cells,
      cell,
      rule.get_points().data(),
      rule.get_weights(),
      1,
      [&](const unsigned int q) { return rule.normal_vector(q); },
      data,
      output);
  }
} // namespace harmap
