#include "space/form.h"

#include "space/convexify.h"

namespace harmap
{
  // The block of the gradients loses its negative eigenvalues, and whatever
  // involves the values fades out.
  void
  Form::evaluate_convexified(const Points &points,
                             const Pack *unknowns,
                             Pack *flux,
                             Pack *tangent,
                             const double share) const
  {
    evaluate(points, unknowns, flux, tangent);
    const unsigned int d = signature.trial.count, size = 2 * d;
    const auto place = [&](const unsigned int k) {
      const auto index = [&](const unsigned int a) {
        return a / 2 * d + d - 2 + a % 2;
      };
      return index(k / 4) * size + index(k % 4);
    };
    Pack block[16];
    for (unsigned int k = 0; k < 16; ++k)
      block[k] = tangent[place(k)];
    convexify(block, share);
    for (unsigned int k = 0; k < size * size; ++k)
      tangent[k] = (1 - share) * tangent[k];
    for (unsigned int k = 0; k < 16; ++k)
      tangent[place(k)] = block[k];
  }
} // namespace harmap
