#include <harmap/map/map.h>

namespace harmap
{
  Map::Map(std::vector<Patch> patches,
           std::vector<Interface> interfaces,
           std::vector<BoundarySegment> boundary)
    : all_patches(std::move(patches))
    , all_interfaces(std::move(interfaces))
    , boundary_segments(std::move(boundary))
  {}
} // namespace harmap
