#include "solver/direct_solver.h"

#include "base/serial_libraries.h"
#include "solver/band_solver.h"

#include <Amesos.h>
#include <Epetra_Comm.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_MultiVector.h>

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** The number of matrix entries from which MUMPS is faster than KLU. */
    constexpr int least_entries_for_mumps = 30000;

  } // namespace

  /** KLU or MUMPS, on any number of ranks. */
  class DirectSolver::Sparse
  {
  public:
    explicit Sparse(const Epetra_CrsMatrix &matrix)
      : rows(matrix.RowMap())
    {
      problem.SetOperator(const_cast<Epetra_CrsMatrix *>(&matrix));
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

    /** Every rank learns of a failure. */
    bool
    factor()
    {
      return everywhere(solver->NumericFactorization() == 0);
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
      Vector own(vectors.size());
      for (int i = 0; i < rows.NumMyElements(); ++i)
        for (int c = 0; c < n; ++c)
          own[rows.GID64(i) * n + c] = (*problem.GetLHS())[c][i];
      rows.Comm().SumAll(own.data(), vectors.data(), own.size());
      return true;
    }

  private:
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

    const Epetra_Map &rows;
    std::optional<Epetra_MultiVector> left, right;
    Epetra_LinearProblem problem;
    std::unique_ptr<Amesos_BaseSolver> solver;
  };

  DirectSolver::DirectSolver(const Epetra_CrsMatrix &matrix)
    : matrix(matrix)
  {
    if (matrix.Comm().NumProc() == 1 && matrix.RowMap().LinearMap() &&
        matrix.ColMap().SameAs(matrix.RowMap()))
      band = std::make_unique<BandSolver>(matrix);
    if (!band || !band->pays())
      {
        band.reset();
        sparse = std::make_unique<Sparse>(matrix);
      }
    refactor();
  }

  DirectSolver::~DirectSolver() = default;

  void
  DirectSolver::refactor()
  {
    const SerialLibraries serial;
    regular = std::isfinite(matrix.NormFrobenius()) &&
              (band ? band->factor() : sparse->factor());
  }

  std::optional<Vector>
  DirectSolver::solve(Vector vectors, const bool transposed)
  {
    const SerialLibraries serial;
    const auto is_finite = [](const double a) { return std::isfinite(a); };
    if (regular && band)
      band->solve(vectors, transposed);
    else if (!regular || !sparse->solve(vectors, transposed))
      return std::nullopt;
    if (!std::all_of(vectors.begin(), vectors.end(), is_finite))
      return std::nullopt;
    return vectors;
  }
} // namespace harmap
