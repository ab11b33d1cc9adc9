#include "coupling/constraints/elimination.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace harmap
{
  namespace
  {
    /**
     * An equation of which less than such a share is left waits for the next
     * round, so that nearly repeated ones give no small pivots. What is left
     * after the last round is round-off.
     */
    constexpr double least_shares[] = {1e-2, 1e-5, 1e-9};
    /** Of the terms of a sum: less is what their cancellation leaves. */
    constexpr double cancelled = 1e-13;
    /** The preferred pivot may be this share of the largest. */
    constexpr double good_pivot = 0.5;
  } // namespace

  struct Elimination::Row
  {
    Affine expression;
    /** The largest factor that went into it, and that which is left. */
    double scale = 0, largest = 0;
  };

  Elimination::Row
  Elimination::substituted(const Affine &expression) const
  {
    struct Sum
    {
      double value = 0, size = 0;
    };

    std::map<std::size_t, Sum> sums;
    std::set<std::size_t> pending;
    Row row;
    const auto add = [&](const double factor, const Affine &other) {
      row.expression.constant += factor * other.constant;
      for (const auto &[unknown, weight] : other.terms)
        {
          Sum &sum = sums[unknown];
          sum.value += factor * weight;
          sum.size += std::abs(factor * weight);
          row.scale = std::max(row.scale, sum.size);
          if (const auto solved = order.find(unknown); solved != order.end())
            pending.insert(solved->second);
        }
    };
    const auto is_left = [](const Sum &sum) {
      return std::abs(sum.value) > cancelled * sum.size;
    };
    add(1, expression);
    while (!pending.empty())
      {
        const auto &[unknown, solution] =
          solutions[pending.extract(pending.begin()).value()];
        if (const Sum sum = sums.extract(unknown).mapped(); is_left(sum))
          add(sum.value, solution);
      }
    for (const auto &[unknown, sum] : sums)
      if (is_left(sum))
        {
          row.expression.terms.emplace_back(unknown, sum.value);
          row.largest = std::max(row.largest, std::abs(sum.value));
        }
    return row;
  }

  void
  Elimination::solve(const Row &row, const std::size_t preferred)
  {
    Affine solution = row.expression;
    const auto merit = [&](const std::pair<std::size_t, double> &term) {
      return std::abs(term.second) / (term.first == preferred ? good_pivot : 1);
    };
    const auto pivot = std::max_element(
      solution.terms.begin(),
      solution.terms.end(),
      [&](const auto &a, const auto &b) { return merit(a) < merit(b); });
    const auto [unknown, factor] = *pivot;
    solution.terms.erase(pivot);
    solution.constant /= -factor;
    for (auto &term : solution.terms)
      term.second /= -factor;
    order.emplace(unknown, solutions.size());
    solutions.emplace_back(unknown, std::move(solution));
  }

  Elimination::Elimination(const std::vector<Affine> &equations)
  {
    // Short equations first: they cause the least fill.
    std::vector<std::size_t> open(equations.size());
    std::iota(open.begin(), open.end(), 0);
    std::stable_sort(open.begin(), open.end(), [&](const auto a, const auto b) {
      return equations[a].terms.size() < equations[b].terms.size();
    });
    for (const double share : least_shares)
      {
        std::vector<std::size_t> waiting;
        for (const std::size_t e : open)
          if (const Row row = substituted(equations[e]);
              row.largest > share * row.scale)
            solve(row, equations[e].terms[0].first);
          else
            waiting.push_back(e);
        open = std::move(waiting);
      }
    for (auto solved = solutions.rbegin(); solved != solutions.rend(); ++solved)
      solved->second = reduced(solved->second);

    // The size of the unknowns, as far as the equations tell it.
    double data = 0;
    for (const Affine &equation : equations)
      {
        double size = 0;
        for (const auto &term : equation.terms)
          size += std::abs(term.second);
        if (size > 0)
          data = std::max(data, std::abs(equation.constant) / size);
      }
    for (const std::size_t e : open)
      if (const Row row = substituted(equations[e]);
          !(std::abs(row.expression.constant) <=
            std::end(least_shares)[-1] * data * row.scale))
        {
          contradiction = e;
          return;
        }
  }

  Affine
  Elimination::reduced(const Affine &expression) const
  {
    if (std::any_of(expression.terms.begin(),
                    expression.terms.end(),
                    [&](const auto &term) { return has_solved(term.first); }))
      return substituted(expression).expression;

    // Most expressions take this quick way, however long they are.
    Affine sorted = expression, result{{}, expression.constant};
    std::sort(sorted.terms.begin(), sorted.terms.end());
    result.terms.reserve(sorted.terms.size());
    for (const auto &term : sorted.terms)
      if (!result.terms.empty() && result.terms.back().first == term.first)
        result.terms.back().second += term.second;
      else
        result.terms.push_back(term);
    return result;
  }
} // namespace harmap
