#pragma once
#include "space/form.h"
#include "space/line_energy.h"
#include "space/space.h"
#include "spline/quadrature.h"

namespace harmap
{
  /** A map given patch by patch on the unit square, with any knots, shared
   * between its users. */
  using SharedPatches = std::shared_ptr<const std::vector<Patch>>;

  inline SharedPatches
  shared(std::vector<Patch> patches)
  {
    return std::make_shared<const std::vector<Patch>>(std::move(patches));
  }

  /** A form with all that it is integrated with. It fits every space on its
   * layout. */
  struct Equation
  {
    std::shared_ptr<const Form> form;
    /** The reference (control) map r, with det dr/dmu > 0. */
    SharedPatches reference;
    /** Further maps that the form reads through Points::known. */
    std::vector<SharedPatches> known = {};
    /** The rule for each direction of a cell; empty for degree + 2 Gauss
     * points. */
    QuadratureRule quadrature = {};
    /** Takes the place of the form, and fits one space only. */
    std::shared_ptr<const LineEnergy> lines = nullptr;

    bool
    has_energy() const
    {
      return lines || (form && form->signature.has_energy);
    }

    QuadratureRule
    rule(const Space &space) const
    {
      return quadrature.points.empty() ? gauss_rule(space.degree() + 2) :
                                         quadrature;
    }
  };

  /** Dirichlet data. */
  struct Constraints
  {
    /** For each basis function, whether all its components are given. */
    std::vector<bool> fixed;
    /** A whole coefficient vector, of which the fixed entries count. */
    Vector values;
  };
} // namespace harmap
