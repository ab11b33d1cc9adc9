#pragma once
#include <cstddef>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

namespace harmap
{
  /** A constant plus a linear combination of numbered unknowns. */
  struct Affine
  {
    std::vector<std::pair<std::size_t, double>> terms;
    double constant = 0;
  };

  /** Sparse Gaussian elimination of equations that are fewer than their
   * unknowns, and may repeat each other. */
  class Elimination
  {
  public:
    /** Each equation is expression = 0, and is solved for its first unknown if
     * that is about as good as any. */
    explicit Elimination(const std::vector<Affine> &equations);

    /** An equation that contradicts the others. With one, nothing is solved. */
    std::optional<std::size_t> contradiction;

    bool
    has_solved(const std::size_t unknown) const
    {
      return order.count(unknown) > 0;
    }

    /** An expression in the unknowns that stay free, each once and ascending.
     */
    Affine
    reduced(const Affine &expression) const;

  private:
    struct Row;

    Row
    substituted(const Affine &expression) const;

    void
    solve(const Row &row, std::size_t preferred);

    /** For each solved unknown, its place among the solutions. */
    std::unordered_map<std::size_t, std::size_t> order;
    /** Each is free of the unknowns that were solved before it. */
    std::vector<std::pair<std::size_t, Affine>> solutions;
  };
} // namespace harmap
