#include "solver/direct_solver.h"

#include "base/serial_libraries.h"
#include "solver/band_solver.h"
#include "solver/linear/trilinos_solvers.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    bool
    is_finite(const Vector &values)
    {
      return std::all_of(values.begin(), values.end(), [](const double a) {
        return std::isfinite(a);
      });
    }
  } // namespace

  DirectSolver::DirectSolver(const SparseRows &matrix, const Ranks &ranks)
    : matrix(matrix)
    , ranks(ranks)
  {
    if (ranks.size() == 1)
      band = std::make_unique<BandSolver>(matrix);
    if (!band || !band->pays())
      {
        band.reset();
        sparse = std::make_unique<SparseLU>(matrix, ranks);
      }
    refactor();
  }

  DirectSolver::~DirectSolver() = default;

  void
  DirectSolver::refactor()
  {
    const SerialLibraries serial;
    regular = ranks.min(is_finite(matrix.values) ? 1 : 0) == 1 &&
              (band ? band->factor() : sparse->factor());
  }

  std::optional<Vector>
  DirectSolver::solve(Vector vectors, const bool transposed)
  {
    const SerialLibraries serial;
    if (regular && band)
      band->solve(vectors, transposed);
    else if (!regular || !sparse->solve(vectors, transposed))
      return std::nullopt;
    if (!is_finite(vectors))
      return std::nullopt;
    return vectors;
  }
} // namespace harmap
