#pragma once
#include "space/cells/mesh.h"
#include "space/cells/sparse_rows.h"

namespace harmap
{
  /** A square matrix that every rank adds its elements to. */
  class SystemMatrix
  {
  public:
    /**
     * All indices of one of this rank's elements couple. The rows that are
     * @p fixed are those of the identity. Copies share the pattern.
     */
    SystemMatrix(const Mesh::Contributions &elements,
                 std::vector<bool> fixed,
                 const Ranks &ranks);

    /** Removes all that was added. */
    void
    clear();

    /** Adds the elements' matrices, which are stored row by row. */
    void
    add(const Mesh::Contributions &elements);

    /**
     * The product with whole vectors; several may be interleaved, like the
     * components of a map.
     */
    Vector
    multiply(const Vector &x, bool transposed = false) const;

    /** What this rank has added. */
    const SparseRows &
    share() const
    {
      return rows;
    }

  private:
    Ranks ranks;
    std::vector<bool> fixed;
    SparseRows rows;
    /** For each column, its place in the row that is being added to. */
    std::vector<int> places;
  };
} // namespace harmap
