#pragma once
#include "base/pack.h"
#include "base/tensors.h"

namespace harmap
{
  /**
   * A range in the list of a scalar field's derivatives by the reference
   * coordinates: value, d0, d1, d00, d01, d11.
   */
  struct Derivatives
  {
    unsigned int first;
    unsigned int count;
  };

  constexpr Derivatives values_only{0, 1}, gradients_only{1, 2},
    values_and_gradients{0, 3}, gradients_and_hessians{1, 5},
    hessians_only{3, 3}, all_derivatives{0, 6};

  /** A given map at quadrature points; the gradient is by the reference
   * coordinates. */
  struct KnownMap
  {
    Vector2<Pack> value;
    Matrix2<Pack> gradient;
  };

  /** What is known at a pack of quadrature points of one patch. */
  struct Points
  {
    unsigned int patch;
    /** The patch coordinates mu. */
    Vector2<Pack> local;
    /** The reference (control) map r. */
    Vector2<Pack> reference;
    /** dr / dmu. */
    Matrix2<Pack> frame;
    /** One for each of Equation::known. */
    const KnownMap *known;
  };

  /**
   * An equation as the assembly loops see it: the residual is the integral over
   * the reference domain of flux . (derivatives of the test function). Forms
   * are written with the templates in forms/pointwise.h.
   */
  class Form
  {
  public:
    struct Signature
    {
      /** The number of unknown scalar fields, and of equations. */
      unsigned int n_components;
      /** What the flux reads of each unknown. */
      Derivatives trial;
      /** What it multiplies of each test function. */
      Derivatives test;
      /** Whether the flux is the derivative of energy(). */
      bool has_energy;
    };

    explicit Form(const Signature &signature)
      : signature(signature)
    {}

    virtual ~Form() = default;

    /**
     * @p unknowns and @p flux list the signature's derivatives, component after
     * component. Unless null, @p tangent receives d flux[i] / d unknowns[j] at
     * i * (number of unknowns) + j.
     */
    virtual void
    evaluate(const Points &points,
             const Pack *unknowns,
             Pack *flux,
             Pack *tangent) const = 0;

    /** As evaluate(), for an energy of a map, with a share of the tangent's
     * negative curvature dropped. */
    virtual void
    evaluate_convexified(const Points &points,
                         const Pack *unknowns,
                         Pack *flux,
                         Pack *tangent,
                         double share) const;

    /** The energy density; zero for a form that has none. */
    virtual Pack
    energy(const Points &, const Pack *) const
    {
      return 0.;
    }

    const Signature signature;
  };
} // namespace harmap
