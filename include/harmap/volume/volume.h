#pragma once
#include <harmap/exceptions.h>
#include <harmap/map/map.h>
#include <harmap/parameters.h>

namespace harmap
{
  class Sweep;

  /** A point or a vector in space. */
  using SpacePoint = std::array<double, 3>;

  /**
   * A map that is extruded, twisted or revolved, and proven one to one. Each
   * patch of the section becomes a right-handed patch on the unit cube. Its
   * third coordinate w is 0 in the plane of the drawing, which the sweep leaves
   * towards +z.
   */
  class Volume
  {
  public:
    /** A tensor-product patch in space. */
    struct Patch
    {
      std::array<KnotVector, 3> bases;
      /** The index along u runs fastest, and that along w slowest. */
      std::vector<SpacePoint> points;
      /** One for each point; empty for a polynomial patch. */
      std::vector<double> weights;
    };

    /**
     * Sweeps as the section "Volume" says, within Geometry/Tolerance; of
     * "Space" it reads the degree, the cell size and Rational. Throws
     * InputError for a section that reaches the axis of a revolution, and
     * NoCertificate for one that is not proven one to one.
     */
    Volume(Map section, const Parameters &parameters);

    const Map &
    section() const
    {
      return map;
    }

    /** The basis along w, which all patches share. */
    const KnotVector &
    basis() const;

    /** Whether a full turn joins w = 1 to w = 0. */
    bool
    is_closed() const;

    /** The boundary ids of the ends w = 0 and w = 1 of an open sweep: the two
     * that follow the section's highest. The sides keep the section's. */
    std::array<unsigned int, 2>
    end_ids() const
    {
      return {first_free_id, first_free_id + 1};
    }

    /** This and the next two throw InputError outside the parameter domain. */
    SpacePoint
    point(const Map::Location &location, double w) const;

    /** The columns x_u, x_v and x_w; at a knot, the limit from above. */
    std::array<SpacePoint, 3>
    jacobian(const Map::Location &location, double w) const;

    /** The control net that a patch of the section sweeps. */
    Patch
    patch(unsigned int number) const;

    /** The integral of det J. */
    double
    measure() const;

    /** How far a point may be from where the true motion takes it. */
    double
    distance() const;

    /** For harmap's own use. */
    const Sweep &
    sweep() const
    {
      return *motion;
    }

  private:
    Map map;
    unsigned int first_free_id;
    std::shared_ptr<const Sweep> motion;
  };

  /** Writes a volume.xml. Throws InputError if it cannot. */
  void
  write_volume(const Volume &volume, const std::string &path);
} // namespace harmap
