#pragma once
#include "space/cells/mesh.h"

class Epetra_CrsMatrix;

namespace harmap
{
  /** A square Trilinos matrix that every rank adds its elements to. */
  class SystemMatrix
  {
  public:
    /**
     * All indices of one of this rank's elements couple. The rows that are
     * @p fixed are those of the identity.
     */
    SystemMatrix(const Mesh::Contributions &elements,
                 std::vector<bool> fixed,
                 const Ranks &ranks);

    /** Another matrix with the same pattern. */
    SystemMatrix(const SystemMatrix &other);
    SystemMatrix(SystemMatrix &&other) noexcept;
    ~SystemMatrix();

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

    /** The sum over the ranks, each holding some rows. It is the same object
     * from call to call. */
    const Epetra_CrsMatrix &
    compressed();

  private:
    struct Pattern;
    std::shared_ptr<const Pattern> pattern;
    std::unique_ptr<Epetra_CrsMatrix> own_part, sum;
    /** For each column, its place in the row that is being added to. */
    std::vector<int> places;
  };
} // namespace harmap
