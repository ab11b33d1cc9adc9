#include "solver/direct_solver.h"

#include <Amesos.h>
#include <Epetra_Comm.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_Vector.h>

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
      , left(matrix.RowMap())
      , right(matrix.RowMap())
      , problem(const_cast<Epetra_CrsMatrix *>(&matrix), &left, &right)
    {}

    const Epetra_CrsMatrix &matrix;
    Epetra_Vector left, right;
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
    const Epetra_BlockMap &rows = factors->left.Map();
    for (int i = 0; i < rows.NumMyElements(); ++i)
      factors->right[i] = right_hand_side[rows.GID64(i)];
    factors->solver->SetUseTranspose(transposed);
    if (factors->solver->Solve() != 0)
      return std::nullopt;

    Vector own(right_hand_side.size()), whole(own.size());
    for (int i = 0; i < rows.NumMyElements(); ++i)
      own[rows.GID64(i)] = factors->left[i];
    rows.Comm().SumAll(own.data(), whole.data(), own.size());
    if (!std::all_of(whole.begin(), whole.end(), [](const double a) {
          return std::isfinite(a);
        }))
      return std::nullopt;
    return whole;
  }
} // namespace harmap
