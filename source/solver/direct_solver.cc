#include "solver/direct_solver.h"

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
    /** The number of matrix entries from which MUMPS is the faster. */
    constexpr int least_entries_for_mumps = 30000;
  } // namespace

  struct DirectSolver::Factors
  {
    explicit Factors(const Epetra_CrsMatrix &matrix)
      : matrix(matrix)
    {
      problem.SetOperator(const_cast<Epetra_CrsMatrix *>(&matrix));
      resize(1);
    }

    void
    resize(const int n_vectors)
    {
      if (left && left->NumVectors() == n_vectors)
        return;
      problem.SetLHS(&left.emplace(matrix.RowMap(), n_vectors));
      problem.SetRHS(&right.emplace(matrix.RowMap(), n_vectors));
    }

    const Epetra_CrsMatrix &matrix;
    std::optional<Epetra_MultiVector> left, right;
    Epetra_LinearProblem problem;
    std::unique_ptr<Amesos_BaseSolver> solver;
    bool regular = false;
  };

  DirectSolver::DirectSolver(const Epetra_CrsMatrix &matrix)
    : factors(std::make_unique<Factors>(matrix))
  {
    Amesos factory;
    const bool mumps =
      matrix.NumGlobalNonzeros64() >= least_entries_for_mumps &&
      factory.Query("Amesos_Mumps");
    factors->solver.reset(
      factory.Create(mumps ? "Amesos_Mumps" : "Amesos_Klu", factors->problem));
    Teuchos::ParameterList options;
    options.set("OutputLevel", 0);
    // MUMPS: no messages, and room for delayed pivots.
    for (const char *stream : {"ICNTL(1)", "ICNTL(2)", "ICNTL(3)"})
      options.sublist("mumps").set(stream, -1);
    options.sublist("mumps").set("ICNTL(14)", 60);
    factors->solver->SetParameters(options);
    Epetra_Object::SetTracebackMode(0);
    factors->solver->SymbolicFactorization();
    refactor();
  }

  DirectSolver::~DirectSolver() = default;

  void
  DirectSolver::refactor()
  {
    factors->regular = std::isfinite(factors->matrix.NormFrobenius()) &&
                       factors->solver->NumericFactorization() == 0;
  }

  std::optional<Vector>
  DirectSolver::solve(const Vector &right_hand_side, const bool transposed)
  {
    if (!factors->regular)
      return std::nullopt;
    const Epetra_BlockMap &rows = factors->matrix.RowMap();
    const int n = right_hand_side.size() / rows.NumGlobalElements64();
    factors->resize(n);
    for (int i = 0; i < rows.NumMyElements(); ++i)
      for (int c = 0; c < n; ++c)
        (*factors->right)[c][i] = right_hand_side[rows.GID64(i) * n + c];
    if (transposed != factors->solver->UseTranspose())
      {
        // Amesos passes this on to MUMPS with the analysis only.
        factors->solver->SetUseTranspose(transposed);
        factors->solver->SymbolicFactorization();
        refactor();
      }
    if (!factors->regular || factors->solver->Solve() != 0)
      return std::nullopt;

    Vector own(right_hand_side.size()), whole(own.size());
    for (int i = 0; i < rows.NumMyElements(); ++i)
      for (int c = 0; c < n; ++c)
        own[rows.GID64(i) * n + c] = (*factors->left)[c][i];
    rows.Comm().SumAll(own.data(), whole.data(), own.size());
    if (!std::all_of(whole.begin(), whole.end(), [](const double a) {
          return std::isfinite(a);
        }))
      return std::nullopt;
    return whole;
  }
} // namespace harmap
