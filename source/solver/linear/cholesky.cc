#include "solver/linear/cholesky.h"

#include "base/serial_libraries.h"
#include "space/vectors.h"

#include <cholmod.h>

#include <numeric>

namespace harmap
{
  /** CHOLMOD's objects for the lower triangle of a symmetric matrix. */
  class Cholesky::Factors
  {
  public:
    Factors()
    {
      cholmod_start(&common);
      common.print = 0;
      common.nmethods = 1;
      common.supernodal = CHOLMOD_SUPERNODAL;
      common.quick_return_if_not_posdef = 1;
    }

    Factors(const Factors &) = delete;

    ~Factors()
    {
      cholmod_free_factor(&factor, &common);
      cholmod_finish(&common);
    }

    /** Minimum degree, followed by a postorder of the elimination tree. */
    std::vector<int>
    order()
    {
      analyse(CHOLMOD_AMD, CHOLMOD_SIMPLICIAL);
      const int *first = static_cast<const int *>(factor->Perm);
      return {first, first + factor->n};
    }

    /** In the order of the columns. */
    bool
    factorise()
    {
      if (factor == nullptr)
        analyse(CHOLMOD_NATURAL, CHOLMOD_SUPERNODAL);
      const SerialLibraries serial;
      cholmod_sparse matrix = view();
      cholmod_factorize(&matrix, factor, &common);
      check();
      return common.status == CHOLMOD_OK;
    }

    void
    solve(Vector &b)
    {
      const SerialLibraries serial;
      cholmod_dense right{b.size(),
                          1,
                          b.size(),
                          b.size(),
                          b.data(),
                          nullptr,
                          CHOLMOD_REAL,
                          CHOLMOD_DOUBLE};
      cholmod_dense *left = cholmod_solve(CHOLMOD_A, factor, &right, &common);
      check();
      std::copy_n(static_cast<const double *>(left->x), b.size(), b.begin());
      cholmod_free_dense(&left, &common);
    }

    /** Compressed columns; the values may be left out. */
    std::vector<int> starts, rows;
    Vector values;

  private:
    cholmod_sparse
    view()
    {
      cholmod_sparse matrix{};
      matrix.nrow = matrix.ncol = starts.size() - 1;
      matrix.nzmax = rows.size();
      matrix.p = starts.data();
      matrix.i = rows.data();
      matrix.x = values.data();
      matrix.stype = -1;
      matrix.itype = CHOLMOD_INT;
      matrix.xtype = values.empty() ? CHOLMOD_PATTERN : CHOLMOD_REAL;
      matrix.dtype = CHOLMOD_DOUBLE;
      matrix.packed = 1;
      return matrix;
    }

    void
    analyse(const int ordering, const int kind)
    {
      common.method[0].ordering = ordering;
      common.postorder = ordering != CHOLMOD_NATURAL;
      common.supernodal = kind;
      cholmod_sparse matrix = view();
      factor = cholmod_analyze(&matrix, &common);
      check();
    }

    /** Given a well-formed matrix, CHOLMOD fails only for its size. */
    void
    check() const
    {
      if (common.status < CHOLMOD_OK)
        throw std::bad_alloc();
    }

    cholmod_common common;
    cholmod_factor *factor = nullptr;
  };

  template <typename Visit>
  void
  Cholesky::for_blocks(const Visit &visit) const
  {
    const std::vector<const BlockRows *> parts = matrix.rows();
    for (unsigned int i = 0; i < free.size(); ++i)
      for (const BlockRows *part : parts)
        if (part->owned.contains(free[i]))
          for (std::size_t row = part->local_row[free[i]],
                           k = part->starts[row];
               k < part->starts[row + 1];
               ++k)
            if (const unsigned int j = places[part->columns[k]];
                j != no_index && j >= i)
              visit(i, j, part->block(k));
  }

  std::vector<int>
  Cholesky::ordering() const
  {
    Factors graph;
    graph.starts.resize(free.size() + 1);
    for_blocks([&](const unsigned int i, const unsigned int j, const double *) {
      graph.rows.push_back(j);
      graph.starts[i + 1] = graph.rows.size();
    });
    return graph.order();
  }

  Cholesky::Cholesky(const Space &space,
                     const std::vector<bool> &fixed,
                     const unsigned int block_size)
    : block_size(block_size)
    , matrix(space, fixed, block_size, Ranks(), Precision::full)
    , places(fixed.size(), no_index)
    , factors(std::make_unique<Factors>())
  {
    for (unsigned int dof = 0; dof < fixed.size(); ++dof)
      if (!fixed[dof])
        {
          places[dof] = free.size();
          free.push_back(dof);
        }
    if (free.empty())
      return;
    const std::vector<unsigned int> unordered = free;
    const std::vector<int> order = ordering();
    for (unsigned int i = 0; i < free.size(); ++i)
      places[free[i] = unordered[order[i]]] = i;

    // Row c of a block row is column c of the lower triangle.
    const unsigned int n = block_size;
    const auto for_entries = [&](const auto &visit) {
      for_blocks(
        [&](const unsigned int i, const unsigned int j, const double *block) {
          for (unsigned int c = 0; c < n; ++c)
            for (unsigned int e = i == j ? c : 0; e < n; ++e)
              visit(i * n + c, j * n + e, block + c * n + e);
        });
    };
    std::vector<int> &starts = factors->starts;
    starts.resize(n * free.size() + 1);
    for_entries(
      [&](const int column, int, const double *) { ++starts[column + 1]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    factors->rows.resize(starts.back());
    factors->values.resize(starts.back());
    sources.resize(starts.back());
    std::vector<int> next = starts;
    for_entries([&](const int column, const int row, const double *source) {
      factors->rows[next[column]] = row;
      sources[next[column]++] = source;
    });
  }

  Cholesky::~Cholesky() = default;

  void
  Cholesky::linearise(const TensorAssembler &assembler,
                      const Vector &x,
                      const double convexity)
  {
    matrix.assemble(assembler, x, convexity);
    factorise();
  }

  void
  Cholesky::linearise(const std::function<void(BlockRows &)> &fill)
  {
    matrix.assemble(fill);
    factorise();
  }

  void
  Cholesky::factorise()
  {
    for (std::size_t k = 0; k < sources.size(); ++k)
      factors->values[k] = *sources[k];
    has_factors = free.empty() || factors->factorise();
  }

  std::optional<Vector>
  Cholesky::solve(const Vector &right_hand_side)
  {
    if (!has_factors)
      return std::nullopt;
    const std::size_t n = block_size;
    Vector solution = right_hand_side, defect = right_hand_side,
           ordered(n * free.size());
    for (const unsigned int dof : free)
      std::fill_n(&solution[dof * n], n, 0.);
    if (max_norm(solution) > 0)
      matrix.multiply(solution.data(), right_hand_side.data(), defect.data());
    for (std::size_t i = 0; i < free.size(); ++i)
      std::copy_n(&defect[free[i] * n], n, &ordered[i * n]);
    if (!free.empty())
      factors->solve(ordered);
    for (std::size_t i = 0; i < free.size(); ++i)
      std::copy_n(&ordered[i * n], n, &solution[free[i] * n]);
    if (!std::isfinite(norm(solution)))
      return std::nullopt;
    return solution;
  }
} // namespace harmap
