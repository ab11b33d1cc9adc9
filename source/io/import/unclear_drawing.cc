#include "io/import/unclear_drawing.h"

#include "geometry/arrangement/network.h"
#include "io/picture/picture.h"

namespace harmap
{
  UnclearDrawing::UnclearDrawing(const std::string &message,
                                 Network curves,
                                 const std::vector<Point> &marks)
    : InputError(message)
  {
    curves.split(junctions);
    curves.split(crossings);
    picture = std::make_shared<const std::string>(
      svg_picture(curves,
                  {"The drawing has two readings",
                   "each colour is a face that may belong to the region; rings "
                   "mark the doubt",
                   marks}));
  }
} // namespace harmap
