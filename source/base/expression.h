#pragma once
#include <array>
#include <memory>
#include <string>
#include <vector>

namespace harmap
{
  /** A formula in up to four variables, in the syntax of muParser and of
   * deal.II's FunctionParser. */
  class Expression
  {
  public:
    /** Throws InputError, which gives the cause and the remedy but not the
     * parameter. */
    Expression(const std::string &text,
               const std::vector<std::string> &variables);
    Expression(Expression &&) noexcept;
    ~Expression();

    /** For one thread at a time. */
    double
    operator()(const std::array<double, 4> &values) const;

    bool
    reads(const std::string &variable) const;

  private:
    struct State;
    std::unique_ptr<State> state;
  };

  /** The one or three expressions of a tensor, between semicolons; throws as
   * Expression does. */
  std::vector<Expression>
  tensor_expressions(const std::string &text,
                     const std::vector<std::string> &variables);
} // namespace harmap
