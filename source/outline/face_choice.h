#pragma once
#include "base/numbers.h"
#include "geometry/arrangement/faces.h"

#include <harmap/outline/parameters.h>

namespace harmap
{
  /** Whether the parameters ask for materials. */
  inline bool
  has_materials(const GeometryParameters &geometry)
  {
    return geometry.all_materials || !geometry.materials.empty();
  }

  /** The faces of an arrangement that make up the region, with their materials.
   */
  class FaceChoice
  {
  public:
    /**
     * By Geometry/Materials, or else by the even-odd rule. The network must
     * outlive the choice, unchanged. Throws InputError if a material's point
     * picks no face, or that of another.
     */
    FaceChoice(const Network &network, const GeometryParameters &geometry);

    /** Whether the region lies on the left of a step. */
    bool
    holds(const Step step) const
    {
      return materials[faces.left_of(step)] != no_index;
    }

    /** The curves with the region on one side only, each with it on the left.
     */
    std::vector<Step>
    boundary() const;

    const Network &network;
    const Faces faces;
    /** That of the drawing. */
    const double size;
    /** Empty without Geometry/Materials. */
    std::vector<std::string> names;
    /** For each face, an index into the names, or no_index outside the region.
     */
    std::vector<unsigned int> materials;

  private:
    void
    take_all();

    void
    take(const GeometryParameters::Material &material);

    void
    take_odd();

    /** A sentence on the end of a line that may have been meant to part a face.
     */
    std::string
    loose_end_in(unsigned int face) const;
  };
} // namespace harmap
