#include "coupling/cell_parts.h"
#include "coupling/mapping_values.h"

#include <harmap/coupling/mapping.h>

#include <deal.II/hp/q_collection.h>
#include <deal.II/non_matching/immersed_surface_quadrature.h>

namespace harmap
{
  namespace
  {
    using Base = dealii::MappingQ<2>;

    /** MatrixFree and FEPointEvaluation take any MappingQ for a polynomial. At
     * this many degrees more, they see a quarter circle of four cells at
     * round-off. */
    constexpr unsigned int extra_rational_degrees = 8;

    /** From the preimage under that polynomial to the exact one. */
    constexpr unsigned int max_newton_steps = 8;
    /** In the unit cell; the step after it is round-off. */
    constexpr double last_newton_step = 1e-8;

    bool
    is_rational(const Map &map)
    {
      return !map.features().weights.empty();
    }

    /** The map on one cell, in that cell's unit coordinates. */
    class CellMap
    {
    public:
      CellMap(const MapCells &cells, const SplineMapping::Cell &cell)
        : part(part_of(cells, cell))
        , piece(cells.pieces[part.cell])
      {}

      Point
      point(const Point unit) const
      {
        return piece.point(part(unit));
      }

      BezierCell::Derivatives
      derivatives(const Point unit, const unsigned int order) const
      {
        BezierCell::Derivatives x = piece.derivatives(part(unit), order);
        double first = 1;
        for (unsigned int i = 0; i <= order; ++i, first *= part.size.x)
          {
            double both = first;
            for (unsigned int j = 0; i + j <= order; ++j, both *= part.size.y)
              x[i][j] = both * x[i][j];
          }
        return x;
      }

      /** Leaves a point as it is where the method does not converge, which is
       * far outside the cell. */
      void
      polish_preimage(const Point x, dealii::Point<2> &unit) const
      {
        Point at = unit;
        for (unsigned int n = 0; n < max_newton_steps; ++n)
          {
            const BezierCell::Derivatives y = derivatives(at, 1);
            const Point r = x - y[0][0],
                        step = Point(cross(r, y[0][1]), cross(y[1][0], r)) /
                               cross(y[1][0], y[0][1]);
            at += step;
            if (norm(step) < last_newton_step)
              {
                unit = at;
                return;
              }
          }
      }

    private:
      const MapCells::Part part;
      const BezierCell &piece;
    };

    /** A quadrature point in the unit cell. */
    struct Sample
    {
      Point at;
      double weight;
      std::optional<dealii::Tensor<1, 2>> normal;
    };

    template <typename Samples>
    void
    fill(const CellMap &map,
         const unsigned int n_points,
         const Samples &samples,
         const Base::InternalDataBase &base,
         mapping_values::Output<2> &output)
    {
      const auto &data = static_cast<const mapping_values::Data<2> &>(base);
      mapping_values::prepare<2>(data, output, n_points);
      const unsigned int order = mapping_values::needed_order<2>(output);
      for (unsigned int q = 0; q < n_points; ++q)
        {
          const Sample sample = samples(q);
          const BezierCell::Derivatives x = map.derivatives(sample.at, order);
          mapping_values::store<2>(
            [&](const std::array<unsigned int, 2> counts) {
              const Point d = x[counts[0]][counts[1]];
              return dealii::Tensor<1, 2>({d.x, d.y});
            },
            sample.weight,
            sample.normal ? &*sample.normal : nullptr,
            q,
            data,
            output);
        }
    }

    /** On the share of a face that starts at a point of it. All faces of a
     * map's cells have the standard orientation. */
    void
    fill_face(const CellMap &map,
              const unsigned int face,
              const double start,
              const double share,
              const dealii::Quadrature<1> &rule,
              const Base::InternalDataBase &data,
              mapping_values::Output<2> &output)
    {
      const auto sample = [&](const unsigned int q) {
        const unsigned int across = face / 2;
        Point at;
        at[across] = face % 2;
        at[1 - across] = start + share * rule.point(q)[0];
        dealii::Tensor<1, 2> normal;
        normal[across] = face % 2 == 0 ? -1 : 1;
        return Sample{at, share * rule.weight(q), normal};
      };
      fill(map, rule.size(), sample, data, output);
    }
  } // namespace

  SplineMapping::SplineMapping(const Map &map)
    : Base(highest_degree(map) +
           (is_rational(map) ? extra_rational_degrees : 0))
    , rational(is_rational(map))
    , cells(std::make_shared<std::shared_ptr<const MapCells>>(
        std::make_shared<const MapCells>(map)))
  {}

  // MappingQ's copy constructor in deal.II 9.4 leaves out the support points.
  SplineMapping::SplineMapping(const SplineMapping &other)
    : Base(other.polynomial_degree)
    , rational(other.rational)
    , cells(std::make_shared<std::shared_ptr<const MapCells>>(*other.cells))
  {}

  unsigned int
  SplineMapping::get_degree() const
  {
    return polynomial_degree - (rational ? extra_rational_degrees : 0);
  }

  Map::Location
  SplineMapping::locate(const Cell &cell,
                        const dealii::Point<2> &unit_point) const
  {
    return (*cells)->location(part_of(**cells, cell), unit_point);
  }

  std::unique_ptr<dealii::Mapping<2>>
  SplineMapping::clone() const
  {
    auto copy = std::make_unique<SplineMapping>(*this);
    copy->cells = cells;
    return copy;
  }

#if DEAL_II_VERSION_GTE(9, 8, 0)
  void
  SplineMapping::compute_mapping_support_points(const Cell &cell,
                                                SupportPoints &points) const
  {
    points = support_points(cell);
  }
#else
  SplineMapping::SupportPoints
  SplineMapping::compute_mapping_support_points(const Cell &cell) const
  {
    return support_points(cell);
  }
#endif

  SplineMapping::SupportPoints
  SplineMapping::support_points(const Cell &cell) const
  {
    const CellMap map(**cells, cell);
    SupportPoints points(unit_cell_support_points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = map.point(unit_cell_support_points[i]);
    return points;
  }

  dealii::Point<2>
  SplineMapping::transform_unit_to_real_cell(const Cell &cell,
                                             const dealii::Point<2> &unit) const
  {
    return CellMap(**cells, cell).point(unit);
  }

  dealii::Point<2>
  SplineMapping::transform_real_to_unit_cell(const Cell &cell,
                                             const dealii::Point<2> &x) const
  {
    dealii::Point<2> unit = Base::transform_real_to_unit_cell(cell, x);
    if (rational)
      CellMap(**cells, cell).polish_preimage(x, unit);
    return unit;
  }

  void
  SplineMapping::transform_points_real_to_unit_cell(
    const Cell &cell,
    const dealii::ArrayView<const dealii::Point<2>> &points,
    const dealii::ArrayView<dealii::Point<2>> &units) const
  {
    Base::transform_points_real_to_unit_cell(cell, points, units);
    if (!rational)
      return;
    const CellMap map(**cells, cell);
    for (std::size_t i = 0; i < points.size(); ++i)
      map.polish_preimage(points[i], units[i]);
  }

  std::unique_ptr<Base::InternalDataBase>
  SplineMapping::rational_data(const dealii::UpdateFlags flags) const
  {
    return mapping_values::make_data<2>(polynomial_degree,
                                        requires_update_flags(flags));
  }

  std::unique_ptr<Base::InternalDataBase>
  SplineMapping::get_data(const dealii::UpdateFlags flags,
                          const dealii::Quadrature<2> &rule) const
  {
    return rational ? rational_data(flags) : Base::get_data(flags, rule);
  }

  std::unique_ptr<Base::InternalDataBase>
  SplineMapping::get_face_data(const dealii::UpdateFlags flags,
                               const dealii::hp::QCollection<1> &rules) const
  {
    return rational ? rational_data(flags) : Base::get_face_data(flags, rules);
  }

  std::unique_ptr<Base::InternalDataBase>
  SplineMapping::get_subface_data(const dealii::UpdateFlags flags,
                                  const dealii::Quadrature<1> &rule) const
  {
    return rational ? rational_data(flags) :
                      Base::get_subface_data(flags, rule);
  }

  dealii::CellSimilarity::Similarity
  SplineMapping::fill_fe_values(
    const Cell &cell,
    const dealii::CellSimilarity::Similarity similarity,
    const dealii::Quadrature<2> &rule,
    const InternalDataBase &data,
    Output &output) const
  {
    if (!rational)
      return Base::fill_fe_values(cell, similarity, rule, data, output);
    const auto sample = [&](const unsigned int q) {
      return Sample{rule.point(q), rule.weight(q), {}};
    };
    fill(CellMap(**cells, cell), rule.size(), sample, data, output);
    return dealii::CellSimilarity::none;
  }

  void
  SplineMapping::fill_fe_face_values(const Cell &cell,
                                     const unsigned int face,
                                     const dealii::hp::QCollection<1> &rules,
                                     const InternalDataBase &data,
                                     Output &output) const
  {
    if (!rational)
      return Base::fill_fe_face_values(cell, face, rules, data, output);
    const dealii::Quadrature<1> &rule = rules[rules.size() == 1 ? 0 : face];
    fill_face(CellMap(**cells, cell), face, 0, 1, rule, data, output);
  }

  void
  SplineMapping::fill_fe_subface_values(const Cell &cell,
                                        const unsigned int face,
                                        const unsigned int half,
                                        const dealii::Quadrature<1> &rule,
                                        const InternalDataBase &data,
                                        Output &output) const
  {
    if (!rational)
      return Base::fill_fe_subface_values(cell, face, half, rule, data, output);
    fill_face(CellMap(**cells, cell), face, half / 2., 0.5, rule, data, output);
  }

  void
  SplineMapping::fill_fe_immersed_surface_values(
    const Cell &cell,
    const dealii::NonMatching::ImmersedSurfaceQuadrature<2> &rule,
    const InternalDataBase &data,
    Output &output) const
  {
    if (!rational)
      return Base::fill_fe_immersed_surface_values(cell, rule, data, output);
    const auto sample = [&](const unsigned int q) {
      return Sample{rule.point(q), rule.weight(q), rule.normal_vector(q)};
    };
    fill(CellMap(**cells, cell), rule.size(), sample, data, output);
  }
} // namespace harmap
