#pragma once
#include "space/form.h"

#include <functional>
#include <memory>

namespace harmap
{
  /** The density quadratic t^2 + linear t + constant + bound (level / sine)^16,
   * in the cotangent t of the angle between the knot lines. */
  struct AnglePenalty
  {
    Pack quadratic = 0., linear = 0., constant = 0., bound = 0.;
    double level = 0;

    void
    add(const Pack &weight, const Pack &wanted)
    {
      quadratic += weight;
      linear -= 2. * weight * wanted;
      constant += weight * wanted * wanted;
    }
  };

  /**
   * The density distortion n / d + size (d + 1 / d - 2) + pressure (e log e - e
   * + 1) in n = |J M|^2, d = det(J M) and e = d / mean.
   */
  struct StretchPenalty
  {
    Matrix2<Pack> M;
    Pack distortion, size = 0., pressure = 0., mean = 1.;
  };

  struct Penalties
  {
    StretchPenalty stretch;
    AnglePenalty angle = {};
  };

  /** An energy of a map whose exact derivatives are its convexified ones at the
   * share zero. */
  class ConvexifiedEnergy : public Form
  {
  public:
    explicit ConvexifiedEnergy(const Derivatives read)
      : Form({2, read, read, true})
    {}

    void
    evaluate(const Points &at,
             const Pack *u,
             Pack *first,
             Pack *second) const final
    {
      evaluate_convexified(at, u, first, second, 0);
    }
  };

  /** The energy whose density is the sum of two penalties that vary from point
   * to point. It is infinite or NaN at a fold. */
  std::shared_ptr<const Form>
  split_energy(std::function<Penalties(const Points &)> penalties);
} // namespace harmap
