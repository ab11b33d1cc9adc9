#include "space/cells/cells.h"

namespace harmap
{
  namespace
  {
    /** Up to this many cells, setting up a triangulation and FEValues would
     * take about as long as solving. */
    constexpr unsigned int few_cells = 200;

    bool
    is_tabulated(const Space &space, const Mesh::Content &content)
    {
      return !content.plain_path && space.n_cells() <= few_cells;
    }
  } // namespace

  Mesh::Mesh(const Space &space, Content given, const Ranks &ranks)
    : space(space)
    , content(std::move(given))
    , ranks(is_tabulated(space, content) ? Ranks() : ranks)
  {
    start_mpi();
    cells = is_tabulated(space, content) ? tabulated_cells(*this) :
                                           triangulated_cells(*this);
  }

  Mesh::~Mesh() = default;

  void
  Mesh::loop(const std::array<bool, 3> &wanted,
             const Worker &worker,
             const Copier &copier) const
  {
    cells->loop(wanted, worker, copier);
  }
} // namespace harmap
