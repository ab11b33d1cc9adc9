#pragma once
#include <array>
#include <vector>

namespace harmap
{
  /** Gmsh's element types for the orders 1 to 10. */
  constexpr std::array quadrangle_types{3, 10, 36, 37, 38, 47, 48, 49, 50, 51};

  /** Gmsh's order of a quadrangle's nodes: the corners, then the edges, both
   * counter-clockwise, then the inner nodes in the same manner. */
  inline std::vector<std::array<int, 2>>
  quadrangle_nodes(const int order)
  {
    std::vector<std::array<int, 2>> nodes;
    for (int low = 0, high = order; low < high; ++low, --high)
      {
        nodes.insert(nodes.end(),
                     {{low, low}, {high, low}, {high, high}, {low, high}});
        for (int edge = 0; edge < 4; ++edge)
          for (int up = low + 1, down = high - 1; up < high; ++up, --down)
            nodes.push_back(std::array<std::array<int, 2>, 4>{
              {{up, low}, {high, up}, {down, high}, {low, down}}}[edge]);
      }
    if (order % 2 == 0)
      nodes.push_back({order / 2, order / 2});
    return nodes;
  }
} // namespace harmap
