#pragma once
#include <harmap/exceptions.h>
#include <harmap/point.h>

#include <vector>

namespace harmap
{
  class Network;

  /** A drawing that can be read in two ways. */
  class UnclearDrawing : public InputError
  {
  public:
    /** The picture shows the faces of the curves, and rings the marks. */
    UnclearDrawing(const std::string &message,
                   Network curves,
                   const std::vector<Point> &marks);

    /** The same with another message. */
    UnclearDrawing(const std::string &message, const UnclearDrawing &other)
      : InputError(message)
      , picture(other.picture)
    {}

    /** The text of an SVG file. */
    std::shared_ptr<const std::string> picture;
  };
} // namespace harmap
