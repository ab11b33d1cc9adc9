#include "base/expression.h"

#include "base/numbers.h"
#include "base/quoting.h"
#include "base/text.h"

#include <harmap/exceptions.h>

#include <muParser.h>

#include <set>

namespace harmap
{
  namespace
  {
    void
    define_functions(mu::Parser &parser)
    {
      parser.DefineConst("pi", pi);
      parser.DefineConst("Pi", pi);
      parser.DefineFun(
        "if", +[](const double test, const double a, const double b) {
          return test != 0 ? a : b;
        });
      parser.DefineFun(
        "pow", +[](const double a, const double b) { return std::pow(a, b); });
      parser.DefineFun(
        "hypot",
        +[](const double a, const double b) { return std::hypot(a, b); });
      using Function = double (*)(double);
      for (const auto &[name, function] :
           std::map<std::string, Function>{{"log", ::log},
                                           {"floor", ::floor},
                                           {"ceil", ::ceil},
                                           {"erf", ::erf},
                                           {"erfc", ::erfc}})
        parser.DefineFun(name, function);
    }
  } // namespace

  struct Expression::State
  {
    mu::Parser parser;
    std::array<double, 4> values = {};
    std::set<std::string> used;
  };

  Expression::Expression(const std::string &text,
                         const std::vector<std::string> &variables)
    : state(std::make_unique<State>())
  {
    std::string cause, names;
    try
      {
        define_functions(state->parser);
        for (std::size_t k = 0; k < variables.size(); ++k)
          {
            state->parser.DefineVar(variables[k], &state->values.at(k));
            names += (k == 0 ? "" : ", ") + variables[k];
          }
        state->parser.SetExpr(text);
        state->parser.Eval();
        if (state->parser.GetNumResults() != 1)
          cause = "a comma stands outside a function's arguments";
        for (const auto &variable : state->parser.GetUsedVar())
          state->used.insert(variable.first);
      }
    catch (const mu::ParserError &error)
      {
        cause = printable(error.GetMsg().substr(0, 120));
      }
    if (!cause.empty())
      throw InputError(concat(excerpt(text),
                              " cannot be read (",
                              cause,
                              "); give a formula in ",
                              names,
                              ", such as exp(-x^2)"));
  }

  Expression::Expression(Expression &&) noexcept = default;
  Expression::~Expression() = default;

  double
  Expression::operator()(const std::array<double, 4> &values) const
  {
    state->values = values;
    try
      {
        return state->parser.Eval();
      }
    catch (const mu::ParserError &)
      {
        return NAN;
      }
  }

  bool
  Expression::reads(const std::string &variable) const
  {
    return state->used.count(variable) > 0;
  }

  std::vector<Expression>
  tensor_expressions(const std::string &text,
                     const std::vector<std::string> &variables)
  {
    std::vector<Expression> entries;
    for (const std::string &entry : split(text, ";"))
      entries.emplace_back(entry, variables);
    if (entries.size() != 1 && entries.size() != 3)
      throw InputError(concat(excerpt(text),
                              " has ",
                              entries.size(),
                              " entries; give one, or three as D11; D12; D22"));
    return entries;
  }
} // namespace harmap
