#pragma once
#include "space/form.h"

#include <memory>

/** The forms of the harmonic map that need first derivatives only; J = dx/dr.
 */
namespace harmap
{
  /** The first guess, for one component u at a time: du/dr . d(phi)/dr. */
  std::shared_ptr<const Form>
  laplace_form();

  /** The regularised weak form: A(J) : d(phi)/dr / R(det J). */
  std::shared_ptr<const Form>
  weak_form(double epsilon);

  /** Winslow's energy tr(J^T J) / (2 R(det J)). For epsilon = 0 it is infinite
   * at a fold. */
  std::shared_ptr<const Form>
  winslow_form(double epsilon);
} // namespace harmap
