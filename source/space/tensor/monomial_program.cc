#include "space/tensor/monomial_program.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    unsigned int
    product(MonomialProgram &program,
            const unsigned int a,
            const unsigned int b)
    {
      auto &products = program.products;
      const unsigned int k =
        std::find(products.begin(), products.end(), std::array{a, b}) -
        products.begin();
      if (k == products.size())
        products.push_back({a, b});
      return MonomialProgram::first_product + k;
    }

    unsigned int
    power(MonomialProgram &program,
          const unsigned int base,
          const unsigned int exponent)
    {
      if (exponent == 1)
        return base;
      const unsigned int lesser = power(program, base, exponent / 2);
      return product(
        program, lesser, power(program, base, exponent - exponent / 2));
    }
  } // namespace

  MonomialProgram::MonomialProgram(
    const std::vector<LineEnergy::Monomial> &monomials)
  {
    for (const LineEnergy::Monomial &monomial : monomials)
      {
        unsigned int result = no_index;
        for (const auto [quantity, exponent] : monomial.factors)
          {
            const unsigned int factor = power(
              *this, 2 * quantity + (exponent < 0 ? 1 : 0), std::abs(exponent));
            result =
              result == no_index ? factor : product(*this, result, factor);
          }
        results.push_back(result);
      }
  }
} // namespace harmap
