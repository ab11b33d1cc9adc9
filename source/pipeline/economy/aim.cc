#include "pipeline/economy/aim.h"

#include "base/expression.h"
#include "base/quoting.h"
#include "base/text.h"
#include "outline/partition.h"

#include <algorithm>

namespace harmap
{
  namespace
  {

    /** The wave number times the cell's edge, for each degree of the splines,
     * at an error of about 1e-3. */
    constexpr double phase_per_degree = 0.7 / 3;

    /** Of each material, or of the whole; infinite where none is given. */
    std::vector<double>
    given_sizes(const Task &task)
    {
      const SpaceParameters &parameters = task.parameters.space;
      const Partition *partition = task.outline.partition();
      const std::vector<std::string> names = partition != nullptr ?
                                               partition->material_names :
                                               std::vector<std::string>();
      std::vector<double> sizes(
        std::max<std::size_t>(names.size(), 1),
        parameters.cell_size > 0 ? parameters.cell_size : HUGE_VAL);
      for (const auto &[name, size] : parameters.material_cell_sizes)
        {
          const auto found = std::find(names.begin(), names.end(), name);
          if (found == names.end())
            throw InputError(concat(
              "Space/Material cell sizes: there is no material ",
              excerpt(name),
              names.empty() ? ". Set Geometry/Materials." :
                              ". Choose among " + comma_list(names) + "."));
          sizes[found - names.begin()] = size;
        }
      return sizes;
    }
  } // namespace

  Aim
  aim_of(const Task &task)
  {
    const SpaceParameters &parameters = task.parameters.space;
    const std::vector<double> sizes = given_sizes(task);
    if (parameters.cell_size_function.empty())
      return {[sizes, &task](const CellShape &, const unsigned int material) {
                return std::isfinite(sizes[material]) ?
                         std::optional(std::min(sizes[material] / task.unit,
                                                task.outline.size())) :
                         std::nullopt;
              },
              std::isfinite(*std::min_element(sizes.begin(), sizes.end())),
              1,
              parameters.knot_spans};

    const auto formula = std::make_shared<const Expression>(
      parameters.cell_size_function, std::vector<std::string>{"x", "y"});
    return {[formula, sizes, &task](const CellShape &shape,
                                    const unsigned int material) {
              double least =
                std::min(sizes[material], task.unit * task.outline.size());
              // The centre has to have a size. The rim of a sketch may lie
              // outside the region.
              for (unsigned int k = 0; k < shape.points.size(); ++k)
                {
                  const Point at = task.in_user_coordinates(shape.points[k]);
                  const double size = (*formula)({at.x, at.y});
                  if (size > 0)
                    least = std::min(least, size);
                  else if (k == shape.points.size() / 2)
                    throw InputError(concat(
                      "Space/Cell size function: its value at ",
                      at,
                      " is ",
                      size,
                      ". Give a length that is positive all over the region."));
                }
              return least / task.unit;
            },
            true,
            1,
            parameters.knot_spans};
  }

  std::vector<Cell>
  cells_of(const Solution &solution, const Aim &aim)
  {
    const Space &space = solution.space;
    const std::vector<Patch> patches = space.patches(solution.x);
    const std::vector<unsigned int> &materials = solution.layout->materials;
    std::vector<LineEnergy::Cuts> cuts = cuts_at_bends(space, solution.x);
    std::vector<Cell> cells;
    cells.reserve(space.n_cells());
    for (unsigned int patch = 0; patch < patches.size(); ++patch)
      {
        const std::array<std::size_t, 2> n{spans(space.bases(patch)[0]).size(),
                                           spans(space.bases(patch)[1]).size()};
        std::size_t k = 0;
        for (const CellShape &shape : cell_shapes(patches[patch]))
          {
            const std::optional<double> given =
              aim.size(shape, materials.empty() ? 0 : materials[patch]);
            const double size = given.value_or(typical_size);
            Cell &cell = cells.emplace_back(
              Cell{patch,
                   {},
                   {},
                   shape,
                   {aim.coarseness * size,
                    std::max(typical_wave_number,
                             phase_per_degree * space.degree() / size)}});
            for (unsigned int d = 0; d < 2; ++d)
              {
                if (given)
                  cell.aim.longest_edges[d] = longest_edge * cell.aim.size;
                const Topology::Strand strand =
                  space.topology().strand(patch, d);
                const std::size_t i = d == 0 ? k % n[0] : k / n[0];
                cell.chains[d] = strand.chain;
                cell.spans[d] = strand.reversed ? n[d] - 1 - i : i;
              }
            cell.aim.cuts = std::move(cuts[cells.size() - 1]);
            ++k;
          }
      }
    return cells;
  }

  std::vector<CellAim>
  aims_of(const std::vector<Cell> &cells)
  {
    std::vector<CellAim> aims(cells.size());
    std::transform(cells.begin(),
                   cells.end(),
                   aims.begin(),
                   [](const Cell &cell) { return cell.aim; });
    return aims;
  }

  double
  n_square_cells(const std::vector<Cell> &cells)
  {
    double sum = 0;
    for (const Cell &cell : cells)
      sum += cell.shape.area / (cell.aim.size * cell.aim.size);
    return sum;
  }
} // namespace harmap
