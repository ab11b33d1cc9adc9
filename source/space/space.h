#pragma once
#include "layout/topology.h"

#include <functional>
#include <memory>
#include <optional>

namespace harmap
{
  /**
   * The coefficients of some scalar fields in a Space: component c of basis
   * function i is entry i * n_components + c. Every rank holds all of it.
   */
  using Vector = std::vector<double>;

  /** The continuous splines on a layout. Copies share their data. */
  class Space
  {
  public:
    /** Takes one knot vector for each chain, all of one degree. */
    Space(Topology topology, std::vector<KnotVector> chains);

    const Topology &
    topology() const
    {
      return data->topology;
    }

    const std::vector<KnotVector> &
    chains() const
    {
      return data->chains;
    }

    unsigned int
    degree() const
    {
      return data->chains[0].degree;
    }

    unsigned int
    n_patches() const
    {
      return data->bases.size();
    }

    unsigned int
    n_dofs() const
    {
      return data->on_boundary.size();
    }

    unsigned int
    n_cells() const
    {
      return data->n_cells;
    }

    const std::array<KnotVector, 2> &
    bases(const unsigned int patch) const
    {
      return data->bases[patch];
    }

    /** The basis function of each control point of a patch. They are numbered
     * as first met. */
    const std::vector<unsigned int> &
    dofs(const unsigned int patch) const
    {
      return data->dofs[patch];
    }

    /** For each basis function, whether it is nonzero on the boundary. */
    const std::vector<bool> &
    on_boundary() const
    {
      return data->on_boundary;
    }

    /** With every span bisected. */
    Space
    refined() const;

    /** The subspace without every other knot line; none if no patch has one. */
    std::optional<Space>
    coarsened() const;

    /** The map made of the components first and first + 1 of x. */
    std::vector<Patch>
    patches(const Vector &x, unsigned int first = 0) const;

    /** The coefficients of a continuous map that is given in this space's
     * bases. */
    Vector
    coefficients(const std::vector<Patch> &patches) const;

    /** Interpolates a continuous map(patch, patch coordinates). */
    Vector
    interpolate(const std::function<Point(unsigned int, Point)> &map) const;

    /** Interpolates a continuous map with any knots. */
    Vector
    interpolate(const std::vector<Patch> &map) const;

  private:
    struct Data
    {
      Topology topology;
      std::vector<KnotVector> chains;
      std::vector<std::array<KnotVector, 2>> bases = {};
      std::vector<std::vector<unsigned int>> dofs = {};
      std::vector<bool> on_boundary = {};
      unsigned int n_cells = 0;

      void
      number_dofs();
    };

    std::shared_ptr<const Data> data;
  };
} // namespace harmap
