#pragma once

/**
 * deal.II's Assert(condition, ExcMessage("...")), for invariants. Only a Debug
 * build checks them, so only it pays the seconds that deal.II's header takes to
 * compile. Bad input is an InputError instead.
 */
#ifdef DEBUG
#include <deal.II/base/exceptions.h>

namespace harmap
{
  using dealii::ExcMessage;
}
#elif !defined(Assert)
// The same tokens as in deal.II, so that its header may follow this one.
#define Assert(cond, exc)                                                      \
  {}
#endif
