#include "solver/linear/trilinos_solvers.h"

#include "solver/direct_solver.h"
#include "space/vectors.h"

#include <AztecOO.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>

namespace harmap
{
  namespace
  {
    /** A LinearMap for Epetra, which applies a preconditioner through
     * ApplyInverse. */
    class Operator : public Epetra_Operator
    {
    public:
      Operator(const LinearMap &function, const Epetra_Map &map)
        : function(function)
        , map(map)
      {}

      int
      Apply(const Epetra_MultiVector &x, Epetra_MultiVector &y) const override
      {
        // Aztec starts from zero, and may pass one vector as both arguments.
        input.assign(x[0], x[0] + x.MyLength());
        if (std::all_of(input.begin(), input.end(), [](const double a) {
              return a == 0;
            }))
          return y.PutScalar(0);
        function(input.data(), y[0]);
        return 0;
      }

      int
      ApplyInverse(const Epetra_MultiVector &x,
                   Epetra_MultiVector &y) const override
      {
        return Apply(x, y);
      }

      int
      SetUseTranspose(bool) override
      {
        return -1;
      }

      double
      NormInf() const override
      {
        return 0;
      }

      const char *
      Label() const override
      {
        return "harmap";
      }

      bool
      UseTranspose() const override
      {
        return false;
      }

      bool
      HasNormInf() const override
      {
        return false;
      }

      const Epetra_Comm &
      Comm() const override
      {
        return map.Comm();
      }

      const Epetra_Map &
      OperatorDomainMap() const override
      {
        return map;
      }

      const Epetra_Map &
      OperatorRangeMap() const override
      {
        return map;
      }

    private:
      const LinearMap &function;
      const Epetra_Map &map;
      mutable Vector input;
    };

    Epetra_Map
    row_map(const SplitMatrix &matrix)
    {
      int n_own = 0;
      for (const BlockRows *part : matrix.rows())
        n_own += part->block_size * part->owned.size();
      return {static_cast<int>(matrix.size()),
              n_own,
              0,
              Epetra_MpiComm(matrix.ranks().communicator())};
    }
  } // namespace

  std::optional<Vector>
  gmres(const LinearMap &matrix,
        const LinearMap &preconditioner,
        Vector right_hand_side,
        const double tolerance,
        const unsigned int max_iterations)
  {
    const double size = norm(right_hand_side);
    Vector solution(right_hand_side.size());
    if (size == 0 || !std::isfinite(size))
      return size == 0 ? std::optional(solution) : std::nullopt;
    right_hand_side = scaled(1 / size, std::move(right_hand_side));

    const Epetra_Map map(
      static_cast<int>(solution.size()), 0, Epetra_MpiComm(MPI_COMM_SELF));
    Epetra_Vector x(View, map, solution.data()),
      b(View, map, right_hand_side.data());
    Operator a(matrix, map), m(preconditioner, map);
    AztecOO solver(&a, &x, &b);
    solver.SetPrecOperator(&m);
    solver.SetAztecOption(AZ_solver, AZ_gmres);
    solver.SetAztecOption(AZ_kspace, max_iterations);
    solver.SetAztecOption(AZ_orthog, AZ_single_modified);
    solver.SetAztecOption(AZ_conv, AZ_noscaled);
    solver.SetAztecOption(AZ_output, AZ_none);
    solver.SetAztecOption(AZ_diagnostics, AZ_none);
    Epetra_Object::SetTracebackMode(0);
    solver.Iterate(max_iterations, tolerance);
    if (!(solver.TrueResidual() <= 3 * tolerance) ||
        !std::isfinite(norm(solution)))
      return std::nullopt;
    return scaled(size, std::move(solution));
  }

  struct Factorisation::Copy
  {
    explicit Copy(const SplitMatrix &source)
      : source(source)
      , matrix(::Copy, row_map(source), 0)
    {
      for_rows([&](const int row,
                   const int n,
                   const double *values,
                   const int *columns) {
        matrix.InsertGlobalValues(row, n, values, columns);
      });
      matrix.FillComplete();
      solver.emplace(matrix);
    }

    template <typename Take>
    void
    for_rows(const Take &take) const
    {
      std::vector<double> values;
      std::vector<int> columns;
      for (const BlockRows *part : source.rows())
        for (unsigned int n = part->block_size, i = n * part->owned.begin;
             i < n * part->owned.end;
             ++i)
          {
            const unsigned int row = part->local_row[i / n];
            values.clear();
            columns.clear();
            for (std::size_t k = part->starts[row]; k < part->starts[row + 1];
                 ++k)
              for (unsigned int c = 0; c < n; ++c)
                {
                  values.push_back(part->block(k)[i % n * n + c]);
                  columns.push_back(part->columns[k] * n + c);
                }
            take(i, values.size(), values.data(), columns.data());
          }
    }

    const SplitMatrix &source;
    Epetra_CrsMatrix matrix;
    std::optional<DirectSolver> solver;
  };

  Factorisation::Factorisation(const SplitMatrix &matrix)
    : copy(std::make_unique<Copy>(matrix))
  {}

  Factorisation::~Factorisation() = default;

  void
  Factorisation::refactor()
  {
    copy->for_rows(
      [&](
        const int row, const int n, const double *values, const int *columns) {
        copy->matrix.ReplaceGlobalValues(row, n, values, columns);
      });
    copy->solver->refactor();
  }

  std::optional<Vector>
  Factorisation::solve(const Vector &right_hand_side, const bool transposed)
  {
    return copy->solver->solve(right_hand_side, transposed);
  }
} // namespace harmap
