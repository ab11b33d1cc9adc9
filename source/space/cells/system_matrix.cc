#include "space/cells/system_matrix.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Export.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace harmap
{
  namespace
  {
    /** For each row, the sorted columns. Rank 0 has the fixed rows' ones. */
    std::vector<std::vector<int>>
    couplings(const Mesh::Contributions &elements,
              const std::vector<bool> &fixed,
              const Ranks &ranks)
    {
      using Range = std::pair<const unsigned int *, const unsigned int *>;
      std::vector<std::vector<Range>> elements_of(fixed.size());
      const unsigned int *begin = elements.indices.data();
      for (const unsigned int size : elements.sizes)
        {
          for (unsigned int i = 0; i < size; ++i)
            if (!fixed[begin[i]])
              elements_of[begin[i]].emplace_back(begin, begin + size);
          begin += size;
        }

      std::vector<std::vector<int>> rows(fixed.size());
      std::vector<unsigned int> last_row(fixed.size(), no_index);
      std::vector<int> columns;
      for (unsigned int row = 0; row < rows.size(); ++row)
        {
          columns.assign(fixed[row] && ranks.rank() == 0 ? 1 : 0, row);
          for (auto [column, end] : elements_of[row])
            for (; column != end; ++column)
              if (std::exchange(last_row[*column], row) != row)
                columns.push_back(*column);
          std::sort(columns.begin(), columns.end());
          rows[row] = columns;
        }
      return rows;
    }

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

    /** The entries of a rank's own part, as compressed rows. */
    struct Rows
    {
      explicit Rows(const Epetra_CrsMatrix &matrix)
      {
        matrix.ExtractCrsDataPointers(starts, columns, values);
      }

      int *starts = nullptr, *columns = nullptr;
      double *values = nullptr;
    };
  } // namespace

  struct SystemMatrix::Pattern
  {
    Pattern(const Mesh::Contributions &elements,
            std::vector<bool> fixed_rows,
            const Ranks &ranks)
      : fixed(std::move(fixed_rows))
      , ranks(ranks)
      , shares(static_cast<int>(fixed.size()),
               0,
               Epetra_MpiComm(ranks.communicator()))
      , whole(whole_range(shares))
    {
      std::vector<std::vector<int>> rows = couplings(elements, fixed, ranks);
      std::vector<int> lengths(rows.size());
      for (std::size_t row = 0; row < rows.size(); ++row)
        lengths[row] = rows[row].size();
      own_part.emplace(Copy, whole, whole, lengths.data(), true);
      for (std::size_t row = 0; row < rows.size(); ++row)
        if (lengths[row] > 0)
          own_part->InsertMyIndices(row, lengths[row], rows[row].data());
      own_part->FillComplete(shares, shares);
      own_part->OptimizeStorage();
      if (ranks.size() == 1)
        return;
      exporter.emplace(whole, shares);
      sum.emplace(Copy, shares, 0);
      sum->Export(*own_part, *exporter, Insert);
      sum->FillComplete();
      sum->OptimizeStorage();
    }

    const std::vector<bool> fixed;
    const Ranks ranks;
    const Epetra_Map shares, whole;
    std::optional<Epetra_CrsGraph> own_part, sum;
    std::optional<Epetra_Export> exporter;
  };

  namespace
  {
    std::unique_ptr<Epetra_CrsMatrix>
    matrix_on(const Epetra_CrsGraph &graph, const Epetra_Map &shares)
    {
      auto matrix = std::make_unique<Epetra_CrsMatrix>(Copy, graph);
      matrix->FillComplete(shares, shares);
      return matrix;
    }
  } // namespace

  SystemMatrix::SystemMatrix(const Mesh::Contributions &elements,
                             std::vector<bool> fixed,
                             const Ranks &ranks)
    : pattern(
        std::make_shared<const Pattern>(elements, std::move(fixed), ranks))
    , own_part(matrix_on(*pattern->own_part, pattern->shares))
    , places(pattern->fixed.size())
  {}

  SystemMatrix::SystemMatrix(const SystemMatrix &other)
    : pattern(other.pattern)
    , own_part(matrix_on(*pattern->own_part, pattern->shares))
    , places(other.places)
  {}

  SystemMatrix::SystemMatrix(SystemMatrix &&) noexcept = default;

  SystemMatrix::~SystemMatrix() = default;

  void
  SystemMatrix::clear()
  {
    own_part->PutScalar(0);
    const Rows rows(*own_part);
    if (pattern->ranks.rank() == 0)
      for (std::size_t row = 0; row < places.size(); ++row)
        if (pattern->fixed[row])
          rows.values[rows.starts[row]] = 1;
  }

  void
  SystemMatrix::add(const Mesh::Contributions &elements)
  {
    const Rows rows(*own_part);
    const unsigned int *indices = elements.indices.data();
    const double *values = elements.values.data();
    for (const unsigned int size : elements.sizes)
      {
        for (unsigned int i = 0; i < size; ++i, values += size)
          if (const unsigned int row = indices[i]; !pattern->fixed[row])
            {
              for (int k = rows.starts[row], end = rows.starts[row + 1];
                   k < end;
                   ++k)
                places[rows.columns[k]] = k;
              for (unsigned int j = 0; j < size; ++j)
                rows.values[places[indices[j]]] += values[j];
            }
        indices += size;
      }
  }

  Vector
  SystemMatrix::multiply(const Vector &x, const bool transposed) const
  {
    const Rows rows(*own_part);
    const std::size_t n = x.size() / places.size();
    Vector y(x.size());
    for (std::size_t row = 0; row < places.size(); ++row)
      for (std::size_t c = 0; c < n; ++c)
        {
          double product = 0;
          for (int k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
            if (transposed)
              y[rows.columns[k] * n + c] += rows.values[k] * x[row * n + c];
            else
              product += rows.values[k] * x[rows.columns[k] * n + c];
          y[row * n + c] += product;
        }
    pattern->ranks.sum(y);
    return y;
  }

  const Epetra_CrsMatrix &
  SystemMatrix::compressed()
  {
    if (!pattern->sum)
      return *own_part;
    if (!sum)
      sum = matrix_on(*pattern->sum, pattern->shares);
    sum->PutScalar(0);
    sum->Export(*own_part, *pattern->exporter, Add);
    return *sum;
  }
} // namespace harmap
