#pragma once
#include "space/space.h"
#include "spline/knot_insertion.h"

namespace harmap
{
  /** The embedding of a space in one with more knots, for 1, 2 or 4 components.
   */
  class Prolongation
  {
  public:
    Prolongation(const Space &coarse, const Space &fine);

    Vector
    apply(const Vector &coarse_vector) const;

    Vector
    apply_transposed(const Vector &fine_vector) const;

  private:
    /** Some rows of a patch's fine control points. */
    struct Rows
    {
      unsigned int patch, begin, end;
    };

    template <unsigned int n>
    void
    prolong_rows(const Rows &rows,
                 const Vector &coarse_vector,
                 Vector &result) const;
    template <unsigned int n>
    void
    restrict_patch(unsigned int patch,
                   const Vector &fine_vector,
                   Vector &result) const;

    Space coarse, fine;
    /** Along u and v, patch after patch. */
    std::vector<KnotInsertion> insertions;
    /** For each patch, the first fine basis function that no earlier patch has.
     */
    std::vector<unsigned int> first_new_dof;
    std::vector<std::vector<Rows>> jobs;
  };
} // namespace harmap
