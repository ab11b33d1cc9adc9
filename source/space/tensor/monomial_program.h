#pragma once
#include "space/line_energy.h"

namespace harmap
{
  /**
   * The multiplications that give some monomials, with each power and each
   * common start computed once. Quantity q is in slot 2 q and its inverse in
   * the next; the products follow.
   */
  struct MonomialProgram
  {
    explicit MonomialProgram(
      const std::vector<LineEnergy::Monomial> &monomials);

    static constexpr unsigned int first_product =
      2 * (LineEnergy::derivative(1, max_degree) + 1);

    /** The two slots that give each further one. */
    std::vector<std::array<unsigned int, 2>> products;
    /** The slot of each monomial. */
    std::vector<unsigned int> results;
  };
} // namespace harmap
