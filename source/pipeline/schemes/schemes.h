#pragma once
#include <harmap/solver/parameters.h>

#include <string>

namespace harmap
{
  using Scheme = SolverParameters::Scheme;

  /** The words of Solver/Schemes, in the order of the enumerators. */
  inline std::vector<std::string>
  scheme_names()
  {
    return {"dg", "hessian recovery", "rotation free", "weak", "winslow"};
  }

  inline std::string
  name_of(const Scheme scheme)
  {
    return scheme_names()[static_cast<std::size_t>(scheme)];
  }

  inline bool
  is_non_divergence(const Scheme scheme)
  {
    return scheme != Scheme::weak && scheme != Scheme::winslow;
  }
} // namespace harmap
