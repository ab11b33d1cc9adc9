#include "geometry/arrangement/painting.h"

#include "geometry/arrangement/faces.h"
#include "geometry/arrangement/pinches.h"

namespace harmap
{
  namespace
  {
    /** Less colour than this does not show on a screen. */
    constexpr double faintest = 0.01;

    /** The visits to coats that take some seconds. */
    constexpr std::size_t most_work = 300000000;

    /** Tells the points of a painting's region from the others. */
    class Region
    {
    public:
      explicit Region(const Coat &painting)
        : painting(painting)
        , set(gather(painting))
      {}

      /** The coat that shows at a point of the region; null elsewhere. */
      const Coat *
      coat_at(const Point point)
      {
        windings.clear();
        for (const auto &[arc, sign] : set.ray_crossings(point))
          windings[owners[arc->curve]] += sign;
        const Paint paint = paint_of(painting);
        return paint.colour > faintest ? paint.top : nullptr;
      }

      Stretches curves;

    private:
      /** The share of the background that is hidden, and the share that colour
       * takes. */
      struct Paint
      {
        double cover = 0, colour = 0;
        /** The uppermost filled shape. */
        const Coat *top = nullptr;
      };

      const Stretches &
      gather(const Coat &coat)
      {
        curves.insert(curves.end(), coat.outline.begin(), coat.outline.end());
        owners.resize(curves.size(), &coat);
        for (const std::vector<Coat> *parts : {&coat.coats, &coat.clips})
          for (const Coat &part : *parts)
            gather(part);
        return curves;
      }

      /** At the point whose windings are known. */
      Paint
      paint_of(const Coat &coat)
      {
        if (++work > most_work)
          throw Tangle();
        Paint paint;
        if (const auto entry = windings.find(&coat);
            entry != windings.end() &&
            (coat.even_odd ? entry->second % 2 : entry->second) != 0)
          paint = {1, coat.is_white ? 0. : 1., &coat};
        for (const Coat &part : coat.coats)
          {
            const Paint top = paint_of(part);
            paint = {top.cover + (1 - top.cover) * paint.cover,
                     top.colour + (1 - top.cover) * paint.colour,
                     top.cover > 0 ? top.top : paint.top};
          }
        for (const Coat &clip : coat.clips)
          if (paint.cover == 0 || paint_of(clip).cover == 0)
            return {};
        return {
          coat.opacity * paint.cover, coat.opacity * paint.colour, paint.top};
      }

      const Coat &painting;
      /** For each curve. */
      std::vector<const Coat *> owners;
      ArcSet set;
      std::map<const Coat *, int> windings;
      std::size_t work = 0;
    };
  } // namespace

  PaintedBoundary::PaintedBoundary(const Coat &painting,
                                   const double weld,
                                   const bool parts_coats)
    : setback(3 * weld)
  {
    Region region(painting);
    Network network(region.curves, weld);
    network.split(junctions);
    network.split(meetings);

    const Faces faces(network);
    std::vector<const Coat *> coats(faces.size());
    for (unsigned int f = 1; f < faces.size(); ++f)
      if (const Coat *coat = region.coat_at(faces.inside(f)))
        coats[f] = parts_coats ? coat : &painting;
    std::vector<bool> is_other(network.curves().size());
    for (unsigned int c = 0; c < is_other.size(); ++c)
      is_other[c] =
        coats[faces.left_of({c, false})] == coats[faces.left_of({c, true})];
    n_others = network.remove(is_other);
    network.rejoin();

    curves = network.curves();
    if (!parts_coats)
      pinches = open_pinches(
        curves,
        [&](const Point point) { return region.coat_at(point) != nullptr; },
        setback);
  }

  Box
  coloured_box(const Coat &coat)
  {
    Box box = coat.is_white ? Box() : box_of(coat.outline);
    for (const Coat &part : coat.coats)
      box.add(coloured_box(part));
    return box;
  }
} // namespace harmap
