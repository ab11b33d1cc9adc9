#pragma once
#include <harmap/motion.h>
#include <harmap/spline/splines.h>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace harmap
{
  /** A multipatch B-spline map, or with Features::weights a NURBS map. Each
   * patch is defined on the unit square, with clamped knots. */
  class Map
  {
  public:
    /** Two patch sides that coincide, with the same knots and control points.
     */
    struct Interface
    {
      std::array<unsigned int, 2> patches;
      std::array<unsigned int, 2> sides;
      /** Whether the parameters along the two sides run against each other. */
      bool reversed;
    };

    /** The stretch of a patch side between two knots that carries one boundary
     * id. */
    struct BoundarySegment
    {
      unsigned int patch;
      unsigned int side;
      double begin;
      double end;
      unsigned int boundary_id;
    };

    /** A point of the parameter domain. */
    struct Location
    {
      unsigned int patch;
      /** The patch coordinates (u, v), in the unit square. */
      Point at;
    };

    /** The B-spline or NURBS function of one control point, at a location. */
    struct BasisFunction
    {
      /** Index into the patch's points. */
      unsigned int index;
      double value;
      /** By u and v. */
      Point gradient;
    };

    /** Two sides on the boundary with the same knots. A motion takes the
     * control points of the first onto those of the second. */
    struct PeriodicPair
    {
      Interface sides;
      /** Index into Features::motions. */
      unsigned int motion;
    };

    /** What a map has only if it was asked for. Each list may be empty. */
    struct Features
    {
      /** For each patch, the NURBS weight of each of its points. */
      std::vector<std::vector<double>> weights = {};
      std::vector<std::string> material_names = {};
      /** For each patch, an index into the names. */
      std::vector<unsigned int> materials = {};
      /** The stretches of interfaces that follow a line of the drawing, with
       * its id. Each is given once, on one of its two patches. */
      std::vector<BoundarySegment> inner_lines = {};
      std::vector<Motion> motions = {};
      std::vector<PeriodicPair> periodic_pairs = {};
      /** Sides on the boundary that lie on each other, but are not joined. */
      std::vector<Interface> cracks = {};
    };

    /** Throws InputError if the parts do not fit together. It does not look for
     * folds: see certify(). */
    Map(std::vector<Patch> patches,
        std::vector<Interface> interfaces,
        std::vector<BoundarySegment> boundary);

    Map(std::vector<Patch> patches,
        std::vector<Interface> interfaces,
        std::vector<BoundarySegment> boundary,
        Features features);

    const std::vector<Patch> &
    patches() const
    {
      return all_patches;
    }

    const std::vector<Interface> &
    interfaces() const
    {
      return all_interfaces;
    }

    const std::vector<BoundarySegment> &
    boundary() const
    {
      return boundary_segments;
    }

    const Features &
    features() const
    {
      return optional_features;
    }

    /** This and the next three throw InputError for a location outside the
     * parameter domain. */
    Point
    point(const Location &location) const;

    /** The columns x_u and x_v; at a knot, the limit from above. */
    std::array<Point, 2>
    jacobian(const Location &location) const;

    /** x_uu, x_uv and x_vv; at a knot, the limit from above. */
    std::array<Point, 3>
    hessian(const Location &location) const;

    /** Those of the location's cell; with weights, the rational ones. */
    std::vector<BasisFunction>
    basis(const Location &location) const;

    /**
     * The location that a certified map takes to x; on an interface, either of
     * them. A point that is outside by less than the tolerance, relative to the
     * map's size, gives a location on the boundary, and one further out gives
     * nothing. The first call builds a search tree. Thread-safe.
     */
    std::optional<Location>
    inverse(Point x, double tolerance = 1e-10) const;

    /** Whether all numbers are the same, to the last bit. */
    bool
    operator==(const Map &other) const;

    bool
    operator!=(const Map &other) const
    {
      return !(*this == other);
    }

  private:
    struct Search;

    std::vector<Patch> all_patches;
    std::vector<Interface> all_interfaces;
    std::vector<BoundarySegment> boundary_segments;
    Features optional_features;
    std::shared_ptr<Search> search;
  };
} // namespace harmap
