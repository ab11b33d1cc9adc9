#include "io/import/cad/solids.h"

#include "io/import/cad/prism.h"

#include <BRepBuilderAPI_Sewing.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_DataMapOfShapeInteger.hxx>
#include <TopoDS.hxx>
#include <gp_Trsf.hxx>

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    /** The most faces in a message. */
    constexpr std::size_t most_listed = 30;

    /** Messages give six digits; below this share of a vector, a component is
     * noise. */
    constexpr double noise = 1e-6;

    /** Loose faces that come this close are joined, as a share of the model's
     * size. */
    constexpr double sewing_share = 1e-5;

    /** The sine within which the faces of a drawing are parallel. */
    constexpr double drawing_sine = 1e-2;

    std::string
    text_of(const Vector3 &a, const double scale)
    {
      const auto clean = [&](const double x) {
        return std::abs(x) < noise * scale ? 0 : x;
      };
      return concat('(', clean(a.x), ", ", clean(a.y), ", ", clean(a.z), ')');
    }

    double
    size_of(const std::vector<Facet> &facets)
    {
      double size = 0;
      for (const Vector3 &direction :
           {Vector3{1, 0, 0}, Vector3{0, 1, 0}, Vector3{0, 0, 1}})
        {
          std::array range{HUGE_VAL, -HUGE_VAL};
          for (const Facet &facet : facets)
            {
              const auto [low, high] = facet.extent(direction);
              range = {std::min(range[0], low), std::max(range[1], high)};
            }
          size = std::max(size, range[1] - range[0]);
        }
      return size;
    }

    bool
    is_drawing(const std::vector<Facet> &facets, const Source &source)
    {
      const double allowed = plane_tolerance(size_of(facets), source);
      return std::all_of(facets.begin(), facets.end(), [&](const Facet &facet) {
        const Facet &first = facets[0];
        // A small face's normal has few digits, so its tilt is allowed for. The
        // edges get a strict test later.
        const Vector3 offset =
          facet.is_planar ? facet.points[0] - first.points[0] : Vector3();
        return facet.is_planar &&
               norm(cross(facet.normal, first.normal)) <= drawing_sine &&
               std::abs(dot(offset, first.normal)) <=
                 allowed + drawing_sine * norm(offset);
      });
    }

    /** Measures the planar faces, and gives the largest first; equal ones keep
     * the file's order. */
    std::vector<const Facet *>
    numbered_planar(std::vector<Facet> &facets)
    {
      std::vector<const Facet *> planar;
      for (Facet &facet : facets)
        if (facet.is_planar)
          {
            facet.measure();
            planar.push_back(&facet);
          }
      std::stable_sort(
        planar.begin(), planar.end(), [](const Facet *a, const Facet *b) {
          return static_cast<float>(a->area) > static_cast<float>(b->area);
        });
      return planar;
    }

    /** The faces of each shell of a shape; those in none form one more body. @p
     * faces are the facets' in that shape. */
    std::vector<Body>
    bodies_of(const TopoDS_Shape &shape,
              const std::vector<TopoDS_Shape> &faces,
              const std::vector<Facet> &facets)
    {
      TopTools_DataMapOfShapeInteger owners;
      int n_owners = 0;
      // A solid's voids are shells of their own, but belong to it.
      for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More();
           solids.Next(), ++n_owners)
        for (TopExp_Explorer own(solids.Current(), TopAbs_FACE); own.More();
             own.Next())
          owners.Bind(own.Current(), n_owners);
      for (TopExp_Explorer shells(shape, TopAbs_SHELL, TopAbs_SOLID);
           shells.More();
           shells.Next())
        if (shells.Current().NbChildren() > 1)
          {
            for (TopExp_Explorer own(shells.Current(), TopAbs_FACE); own.More();
                 own.Next())
              owners.Bind(own.Current(), n_owners);
            ++n_owners;
          }

      std::vector<Body> bodies(n_owners + 1);
      for (std::size_t k = 0; k < faces.size(); ++k)
        bodies[owners.IsBound(faces[k]) ? owners(faces[k]) : n_owners]
          .push_back(&facets[k]);
      bodies.erase(std::remove(bodies.begin(), bodies.end(), Body()),
                   bodies.end());
      return bodies;
    }

    /** The same for faces that the file does not join into solids, as is usual
     * in IGES. */
    std::vector<Body>
    sewn_bodies(const std::vector<Facet> &facets)
    {
      BRepBuilderAPI_Sewing sewing(sewing_share * size_of(facets));
      for (const Facet &facet : facets)
        sewing.Add(facet.face);
      sewing.Perform();
      std::vector<TopoDS_Shape> faces;
      faces.reserve(facets.size());
      for (const Facet &facet : facets)
        faces.push_back(sewing.Modified(facet.face));
      return bodies_of(sewing.SewedShape(), faces, facets);
    }

    /** The faces of a model in space, and the words for them. */
    class Model
    {
    public:
      Model(std::vector<Facet> all, const double unit, const Source &source)
        : facets(std::move(all))
        , planar(numbered_planar(facets))
        , size(size_of(facets))
        , unit(unit)
        , source(source)
      {}

      PlanarFaces
      chosen_face(const std::size_t number) const
      {
        if (number > planar.size())
          refuse(concat("Geometry/Solid face is ",
                        number,
                        ", but the solid has ",
                        planar.size(),
                        " planar faces."));
        return {{planar[number - 1]->face},
                concat("of the solid, planar face ",
                       number,
                       " was read: ",
                       described(*planar[number - 1]),
                       ".")};
      }

      PlanarFaces
      section(const TopoDS_Shape &shape) const
      {
        std::vector<TopoDS_Shape> faces;
        faces.reserve(facets.size());
        for (const Facet &facet : facets)
          faces.push_back(facet.face);
        std::vector<Body> bodies = bodies_of(shape, faces, facets);
        const char *cause =
          bodies.size() > 1 ?
            "the solids are not prisms with one cross-section." :
            "the faces do not lie in one plane, and form no prism: the "
            "cross-section varies, as at a chamfer, a draft or a pocket.";
        std::vector<Prisms> ways = as_prisms(bodies);
        if (ways.empty() && !planar.empty() &&
            !TopExp_Explorer(shape, TopAbs_SOLID).More())
          {
            bodies = sewn_bodies(facets);
            ways = as_prisms(bodies);
          }
        if (ways.empty())
          refuse(cause);

        // A box is read along z, as Volume/Sweep would make it, or else as a
        // plate.
        const auto rank = [](const Prisms &way) {
          return std::pair(way.axis.z < 1 - noise, way.lengths[1]);
        };
        const Prisms &prisms = *std::min_element(
          ways.begin(), ways.end(), [&](const Prisms &a, const Prisms &b) {
            return rank(a) < rank(b);
          });
        PlanarFaces result{{}, described(prisms, bodies.size())};
        if (ways.size() > 1)
          result.note += " It is a prism in other directions too; "
                         "Geometry/Solid face picks another face.";
        for (const Facet *end : prisms.ends)
          {
            const Vector3 shift =
              dot(prisms.ends[0]->centre - end->centre, prisms.axis) *
              prisms.axis;
            gp_Trsf motion;
            motion.SetTranslation(gp_Vec(shift.x, shift.y, shift.z));
            result.faces.push_back(TopoDS::Face(end->face.Moved(motion)));
          }
        return result;
      }

    private:
      std::string
      described(const Facet &facet) const
      {
        return concat("area ",
                      facet.area / unit / unit,
                      ", normal ",
                      text_of(facet.normal, 1),
                      ", centre ",
                      text_of(1 / unit * facet.centre, size / unit));
      }

      std::string
      described(const Prisms &prisms, const std::size_t n_bodies) const
      {
        const std::string shortest = concat(prisms.lengths[0] / unit),
                          longest = concat(prisms.lengths[1] / unit);
        return concat(n_bodies == 1 ?
                        "the solid is a prism" :
                        concat("the ", n_bodies, " solids are prisms"),
                      " along ",
                      text_of(prisms.axis, 1),
                      ", of length ",
                      shortest,
                      shortest == longest ? "" : " to " + longest,
                      "; the cross-section was read.");
      }

      [[noreturn]] void
      refuse(const std::string &cause) const
      {
        if (planar.empty())
          reject(
            source.path,
            "every face is curved. Export a planar face, a sketch or a prism.");
        std::string list;
        for (std::size_t k = 0; k < std::min(planar.size(), most_listed); ++k)
          list += concat("\n  ", k + 1, ": ", described(*planar[k]));
        if (planar.size() > most_listed)
          list += concat("\n  ",
                         most_listed + 1,
                         " to ",
                         planar.size(),
                         ": none of these is larger");
        reject(source.path,
               cause,
               " Set Geometry/Solid face to the number of a planar face:",
               list);
      }

      std::vector<Facet> facets;
      const std::vector<const Facet *> planar;
      const double size, unit;
      const Source &source;
    };
  } // namespace

  PlanarFaces
  planar_faces(const TopoDS_Shape &shape,
               const std::vector<TopoDS_Face> &faces,
               const double unit,
               const Source &source)
  {
    const unsigned int number = source.parameters.solid_face;
    std::vector<Facet> facets(faces.begin(), faces.end());
    if (is_drawing(facets, source))
      return {faces,
              number == 0 ?
                "" :
                "Geometry/Solid face has no effect on a file without a solid."};
    const Model model(std::move(facets), unit, source);
    return number > 0 ? model.chosen_face(number) : model.section(shape);
  }
} // namespace harmap::drawing
