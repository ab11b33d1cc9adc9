#pragma once
#include <harmap/spline/splines.h>

#include <memory>
#include <string>
#include <vector>

namespace harmap
{
  /** One of the curves that an outline is made from. */
  struct BoundaryCurve
  {
    Curve curve;
    unsigned int boundary_id = 0;
    /** What messages call the curve, such as "part.xml, line 12". */
    std::string name = {};
  };

  struct Partition;

  /**
   * The boundary of a planar region: closed loops that neither touch nor cross.
   * With materials or slits, which only read_outline() gives, each face of the
   * drawing is a part, and the loops pass an inner line twice.
   */
  class Outline
  {
  public:
    /** A curve's place in a loop. */
    struct Link
    {
      /** Index into curves(). */
      unsigned int curve;
      /** Whether the loop runs against the curve's parameter. */
      bool reversed;
    };

    /** A closed chain of curves with the region on its left. */
    struct Loop
    {
      std::vector<Link> links;
      /** The connected part of the region that the loop bounds. */
      unsigned int part = 0;
      bool is_hole = false;
    };

    /**
     * Joins curves, given in any order and direction, into loops, which nest by
     * the even-odd rule. Ends meet if they are within tolerance * size().
     * Throws InputError if the curves bound no region that a valid map can
     * cover.
     *
     * @p patches are the patches that the curves were taken from, if any.
     */
    explicit Outline(std::vector<BoundaryCurve> curves,
                     double tolerance = 1e-6,
                     std::vector<Patch> patches = {});

    /** For harmap's own use: loops that are known already. */
    Outline(std::vector<BoundaryCurve> curves,
            std::vector<Loop> loops,
            double tolerance,
            std::shared_ptr<const Partition> partition);

    /** The curves as given, in their order and direction, with their own
     * control points. */
    const std::vector<BoundaryCurve> &
    curves() const
    {
      return given_curves;
    }

    /** Each part's outer loop, followed by its holes. A loop starts with its
     * first-given curve. */
    const std::vector<Loop> &
    loops() const
    {
      return closed_loops;
    }

    const std::vector<Patch> &
    patches() const
    {
      return given_patches;
    }

    double
    area() const
    {
      return region_area;
    }

    /** The longer side of the bounding box. */
    double
    size() const
    {
      return extent;
    }

    /** The centre of the bounding box. */
    Point
    centre() const
    {
      return middle;
    }

    /** The tolerance, relative to size(). */
    double
    tolerance() const
    {
      return relative_tolerance;
    }

    void
    set_boundary_id(const unsigned int curve, const unsigned int id)
    {
      given_curves.at(curve).boundary_id = id;
    }

    /** The outline under x -> (x - origin) / unit. */
    Outline
    rescaled(Point origin, double unit) const;

    /**
     * The outline with the same loops, materials and periodic sides, and with a
     * vector added to each control point of each of curves(). Points that a
     * junction or a periodic pair ties together move by their mean. Throws
     * InputError if curves then part or cross.
     */
    Outline
    moved(const std::vector<std::vector<Point>> &motion) const;

    /** For harmap's own use; null without materials, slits and periodic sides.
     */
    const Partition *
    partition() const
    {
      return faces.get();
    }

  private:
    std::vector<BoundaryCurve> given_curves;
    std::vector<Patch> given_patches;
    std::vector<Loop> closed_loops;
    double region_area = 0;
    double extent = 0;
    Point middle;
    double relative_tolerance = 0;
    std::shared_ptr<const Partition> faces;
  };
} // namespace harmap
