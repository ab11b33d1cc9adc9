#include "space/cells/knot_span.h"

#include "spline/knot_vector.h"

namespace harmap
{
  bool
  is_only_continuous(const Space &space,
                     const KnotSpan &span,
                     const unsigned int side)
  {
    const unsigned int d = side / 2;
    return multiplicity(space.bases(span.patch)[d],
                        side % 2 == 0 ? span.lower[d] : span.upper[d]) >=
           space.degree();
  }

  ActiveSplines::ActiveSplines(const Space &space,
                               const KnotSpan &span,
                               const unsigned int side)
  {
    const auto &bases = space.bases(span.patch);
    const unsigned int p = space.degree();
    std::array<unsigned int, 2> first = {};
    for (unsigned int d = 0; d < 2; ++d)
      {
        knot[d] = find_span(bases[d], span.centre()[d]);
        count[d] = side / 2 == d ? 2 : p + 1;
        skipped[d] = side % 2 * (p + 1 - count[d]);
        first[d] = knot[d] - p + skipped[d];
      }
    dofs.reserve(count[0] * count[1]);
    for (unsigned int j = first[1]; j < first[1] + count[1]; ++j)
      for (unsigned int i = first[0]; i < first[0] + count[0]; ++i)
        dofs.push_back(space.dofs(span.patch)[j * bases[0].n_functions() + i]);
  }
} // namespace harmap
