#include "solver/linear/trilinos_solvers.h"

#include "base/library_lock.h"
#include "space/vectors.h"

#include <Amesos.h>
#include <AztecOO.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_Export.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>

#include <numeric>

namespace harmap
{
  namespace
  {
    /** The number of matrix entries from which MUMPS is faster than KLU. */
    constexpr int least_entries_for_mumps = 30000;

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

    /** All indices on every rank, so that local and global ones agree. */
    Epetra_Map
    whole_range(const Epetra_Map &shares)
    {
      if (shares.Comm().NumProc() == 1)
        return shares;
      std::vector<int> all(shares.NumGlobalElements());
      std::iota(all.begin(), all.end(), 0);
      return {-1, static_cast<int>(all.size()), all.data(), 0, shares.Comm()};
    }

    std::vector<int>
    row_lengths(const SparseRows &matrix)
    {
      const std::vector<int> &starts = matrix.pattern->starts;
      std::vector<int> lengths(matrix.n_rows());
      std::transform(starts.begin() + 1,
                     starts.end(),
                     starts.begin(),
                     lengths.begin(),
                     std::minus<>());
      return lengths;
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

    const LibraryLock lock;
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

  class SparseLU::Implementation
  {
  public:
    Implementation(const SparseRows &share, const Ranks &ranks)
      : share(share)
      , rows(share.n_rows(), 0, Epetra_MpiComm(ranks.communicator()))
      , whole(whole_range(rows))
      , own(Copy, whole, whole, row_lengths(share).data(), true)
    {
      for (int row = 0; row < share.n_rows(); ++row)
        if (const auto [n, values, columns] = row_of(row); n > 0)
          own.InsertMyValues(row, n, values, columns);
      own.FillComplete(rows, rows);
      if (ranks.size() > 1)
        {
          sum.emplace(Copy, rows, 0);
          sum->Export(own, exporter.emplace(whole, rows), Add);
          sum->FillComplete();
        }
      Epetra_CrsMatrix &matrix = sum ? *sum : own;
      problem.SetOperator(&matrix);
      resize(1);
      Amesos factory;
      const bool mumps =
        matrix.NumGlobalNonzeros64() >= least_entries_for_mumps &&
        factory.Query("Amesos_Mumps");
      solver.reset(
        factory.Create(mumps ? "Amesos_Mumps" : "Amesos_Klu", problem));
      Teuchos::ParameterList options;
      options.set("OutputLevel", 0);
      // MUMPS: no messages, and room for delayed pivots.
      for (const char *stream : {"ICNTL(1)", "ICNTL(2)", "ICNTL(3)"})
        options.sublist("mumps").set(stream, -1);
      options.sublist("mumps").set("ICNTL(14)", 60);
      solver->SetParameters(options);
      Epetra_Object::SetTracebackMode(0);
      solver->SymbolicFactorization();
    }

    bool
    refactor()
    {
      for (int row = 0; row < share.n_rows(); ++row)
        if (const auto [n, values, columns] = row_of(row); n > 0)
          own.ReplaceMyValues(row, n, values, columns);
      if (sum)
        {
          sum->PutScalar(0);
          sum->Export(own, *exporter, Add);
        }
      return factor();
    }

    bool
    solve(Vector &vectors, const bool transposed)
    {
      if (transposed != solver->UseTranspose())
        {
          // Amesos passes this on to MUMPS with the analysis only.
          solver->SetUseTranspose(transposed);
          solver->SymbolicFactorization();
          if (!factor())
            return false;
        }
      const int n = vectors.size() / rows.NumGlobalElements64();
      resize(n);
      for (int i = 0; i < rows.NumMyElements(); ++i)
        for (int c = 0; c < n; ++c)
          (*problem.GetRHS())[c][i] = vectors[rows.GID64(i) * n + c];
      if (!everywhere(solver->Solve() == 0))
        return false;
      Vector mine(vectors.size());
      for (int i = 0; i < rows.NumMyElements(); ++i)
        for (int c = 0; c < n; ++c)
          mine[rows.GID64(i) * n + c] = (*problem.GetLHS())[c][i];
      rows.Comm().SumAll(mine.data(), vectors.data(), mine.size());
      return true;
    }

  private:
    std::tuple<int, const double *, const int *>
    row_of(const int row) const
    {
      const int start = share.pattern->starts[row];
      return {share.pattern->starts[row + 1] - start,
              share.values.data() + start,
              share.pattern->columns.data() + start};
    }

    bool
    factor()
    {
      return everywhere(solver->NumericFactorization() == 0);
    }

    bool
    everywhere(const bool succeeded) const
    {
      int here = succeeded, all = 0;
      rows.Comm().MinAll(&here, &all, 1);
      return all == 1;
    }

    void
    resize(const int n_vectors)
    {
      if (left && left->NumVectors() == n_vectors)
        return;
      problem.SetLHS(&left.emplace(rows, n_vectors));
      problem.SetRHS(&right.emplace(rows, n_vectors));
    }

    const SparseRows &share;
    /** The rows of this rank, and all rows. */
    const Epetra_Map rows, whole;
    Epetra_CrsMatrix own;
    /** On several ranks, the sum of the shares. */
    std::optional<Epetra_Export> exporter;
    std::optional<Epetra_CrsMatrix> sum;
    std::optional<Epetra_MultiVector> left, right;
    Epetra_LinearProblem problem;
    std::unique_ptr<Amesos_BaseSolver> solver;
  };

  SparseLU::SparseLU(const SparseRows &matrix, const Ranks &ranks)
  {
    const LibraryLock lock;
    implementation = std::make_unique<Implementation>(matrix, ranks);
  }

  SparseLU::~SparseLU()
  {
    const LibraryLock lock;
    implementation.reset();
  }

  bool
  SparseLU::factor()
  {
    const LibraryLock lock;
    return implementation->refactor();
  }

  bool
  SparseLU::solve(Vector &vectors, const bool transposed)
  {
    const LibraryLock lock;
    return implementation->solve(vectors, transposed);
  }
} // namespace harmap
