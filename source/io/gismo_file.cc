#include "io/gismo_file.h"

#include "base/quoting.h"
#include "base/reject.h"
#include "geometry/box_tree.h"
#include "io/xml_source.h"
#include "spline/checks.h"
#include "spline/curve.h"
#include "spline/knot_insertion.h"
#include "spline/nurbs.h"

#include <set>

namespace harmap
{
  namespace
  {
    /** Restricts a patch to its parameter range and scales that to the unit
     * square. */
    void
    normalise(GismoPatch &given)
    {
      Patch &patch = given.patch;
      std::array<KnotVector, 2> bases;
      for (unsigned int d = 0; d < 2; ++d)
        {
          const KnotVector &basis = patch.bases[d];
          bases[d] = segment({basis, std::vector<Point>(basis.n_functions())},
                             basis.front(),
                             basis.back())
                       .basis;
        }
      if (bases[0].knots != patch.bases[0].knots ||
          bases[1].knots != patch.bases[1].knots)
        {
          NurbsPatch clamped = refined({patch, given.weights}, bases);
          patch = std::move(clamped.patch);
          given.weights = std::move(clamped.weights);
        }
      for (unsigned int d = 0; d < 2; ++d)
        for (double &knot : patch.bases[d].knots)
          knot =
            (knot - bases[d].front()) / (bases[d].back() - bases[d].front());
    }

    class Reader
    {
    public:
      Reader(const XmlSource &source, GismoFile &file)
        : source(source)
        , file(file)
      {}

      void
      read()
      {
        read_format();
        read_topology();
        for (const pugi::xml_node geometry : chosen_geometries())
          read_geometry(geometry);
        if (file.curves.empty() && file.patches.empty())
          reject(file.path,
                 "the file has no planar <Geometry> element. Give G+Smo XML "
                 "with B-spline or NURBS curves or patches.");
        if (height.size() > 1e-9 * plan.size())
          source.reject(
            highest,
            "the third coordinate varies from ",
            height.low.x,
            " to ",
            height.high.x,
            ". Give a geometry that lies in a plane of constant z.");
      }

    private:
      void
      read_format()
      {
        if (source.root().attribute("harmap_format").empty())
          return;
        file.format = source.count(source.root(), "harmap_format");
        if (file.format > map_format)
          source.reject(source.root(),
                        "the map has format version ",
                        file.format,
                        ", but this harmap reads versions up to ",
                        map_format,
                        ". Use a newer harmap.");
      }

      void
      read_topology()
      {
        const pugi::xml_node topology = file.format > 0 ?
                                          child(source.root(), "MultiPatch") :
                                          source.root().child("MultiPatch");
        if (!topology)
          return;
        const auto table = [&](const pugi::xml_node element) {
          return GismoFile::Table{
            source.numbers(element),
            source.place(element.empty() ? topology : element)};
        };
        file.interfaces = table(topology.child("interfaces"));
        if (file.format > 0)
          file.boundary_ids = table(child(topology, "boundaryIds"));
        if (file.format < 2)
          return;
        file.inner_lines = table(topology.child("innerLines"));
        file.cracks = table(topology.child("cracks"));
        file.motions = table(topology.child("motions"));
        file.periodic_pairs = table(topology.child("periodicPairs"));
        for (const pugi::xml_node material : topology.children("material"))
          file.materials.emplace_back(material.attribute("name").value(),
                                      table(material));
      }

      /** All of them, unless the file offers several multipatches. */
      std::vector<pugi::xml_node>
      chosen_geometries()
      {
        std::vector<pugi::xml_node> geometries = source.elements("Geometry");
        const std::vector<pugi::xml_node> sets = source.elements("MultiPatch");
        if (sets.size() < 2)
          return geometries;
        const pugi::xml_node list = child(sets[0], "patches");
        const std::vector<double> numbers = source.numbers(list);
        const std::set<double> ids(numbers.begin(), numbers.end());
        const bool is_range =
          list.attribute("type").value() == std::string("id_range");
        const auto is_other = [&](const pugi::xml_node geometry) {
          const double id = geometry.attribute("id").as_int(-1);
          return is_range && !ids.empty() ?
                   id < *ids.begin() || id > *ids.rbegin() :
                   ids.count(id) == 0;
        };
        geometries.erase(
          std::remove_if(geometries.begin(), geometries.end(), is_other),
          geometries.end());
        file.notes.push_back(concat(file.path,
                                    ": read the first of ",
                                    sets.size(),
                                    " <MultiPatch> elements."));
        return geometries;
      }

      pugi::xml_node
      child(const pugi::xml_node parent, const char *name) const
      {
        const pugi::xml_node found = parent.child(name);
        if (found.empty())
          source.reject(parent,
                        "<",
                        printable(parent.name()),
                        "> has no <",
                        name,
                        "> element. Add it.");
        return found;
      }

      std::vector<double>
      numbers(const pugi::xml_node element) const
      {
        const std::string format =
          lower_case(element.attribute("format").as_string("ascii"));
        if (format != "ascii")
          source.reject(
            element,
            "numbers in the format ",
            excerpt(format),
            " are not supported. Save the file with plain (ascii) numbers.");
        return source.numbers(element);
      }

      unsigned int
      n_parameters(const pugi::xml_node geometry) const
      {
        const std::string type = trimmed(geometry.attribute("type").value());
        if (type == "BSpline" || type == "Nurbs" || type == "TensorBSpline1" ||
            type == "TensorNurbs1")
          return 1;
        if (type != "TensorBSpline2" && type != "TensorNurbs2")
          source.reject(
            geometry,
            "the geometry type ",
            excerpt(type),
            " is not supported. Convert it to BSpline or Nurbs curves, or to "
            "TensorBSpline2 or TensorNurbs2 patches.");
        return 2;
      }

      KnotVector
      read_knots(const pugi::xml_node element, const std::size_t n_points) const
      {
        KnotVector basis{source.count(element, "degree"), numbers(element)};
        if (element.attribute("mode").value() == std::string("uniform"))
          {
            const unsigned int n = source.count(element, "csize");
            if (n <= basis.degree || n > n_points)
              source.reject(
                element,
                "csize is ",
                n,
                ". Give the number of control points in this direction.");
            basis = uniform_knots(basis.degree, n - basis.degree);
          }
        if (file.format == 0)
          check_basis(basis, source.place(element));
        else
          check_basis(basis, source.place(element), 0);
        return basis;
      }

      std::vector<Point>
      read_points(const pugi::xml_node coefs, const unsigned int dimension)
      {
        const std::vector<double> values = numbers(coefs);
        if (dimension < 2 || dimension > 3)
          source.reject(
            coefs,
            "geoDim is ",
            dimension,
            ". Give points with 2 coordinates, or 3 with constant z.");
        if (values.size() % dimension != 0)
          source.reject(coefs,
                        "there are ",
                        values.size(),
                        " coordinates, which is no multiple of geoDim = ",
                        dimension,
                        ". Look for a missing or a spare number.");
        std::vector<Point> points(values.size() / dimension);
        const bool by_coordinate =
          coefs.attribute("order").value() == std::string("coordinates");
        const double height_before = std::max(height.size(), 0.);
        for (std::size_t i = 0; i < points.size(); ++i)
          {
            const auto at = [&](const unsigned int d) {
              return values[by_coordinate ? d * points.size() + i :
                                            i * dimension + d];
            };
            points[i] = {at(0), at(1)};
            if (dimension == 3)
              height.add(Point(at(2), 0));
          }
        plan.add(points);
        if (height.size() > height_before)
          highest = coefs;
        return points;
      }

      void
      read_geometry(const pugi::xml_node geometry)
      {
        const std::string name = source.place(geometry);
        if (geometry.child("coefs").attribute("geoDim").as_int() == 1)
          {
            file.notes.push_back(name + ": skipped a scalar field.");
            return;
          }
        const unsigned int dimension = n_parameters(geometry);
        if (!geometry.child("transform").empty())
          source.reject(
            geometry.child("transform"),
            "<transform> is not supported. Apply it to the control points.");

        const pugi::xml_node coefs = child(geometry, "coefs");
        std::vector<Point> points =
          read_points(coefs, source.count(coefs, "geoDim"));
        std::vector<KnotVector> bases;
        std::size_t n = 1;
        for (const pugi::xml_node element :
             XmlSource::descendants(geometry, "KnotVector"))
          {
            if (bases.size() == dimension)
              source.reject(element,
                            "this <KnotVector> is one too many for the "
                            "geometry's type. Remove it.");
            bases.push_back(read_knots(element, points.size()));
            n *= bases.back().n_functions();
          }
        if (bases.size() < dimension)
          source.reject(
            geometry,
            "a <KnotVector> is missing. Give one for each direction.");

        std::vector<double> weights;
        for (const pugi::xml_node element :
             XmlSource::descendants(geometry, "weights"))
          weights = numbers(element);
        if (weights.empty() &&
            std::string(geometry.attribute("type").value()).find("Nurbs") !=
              std::string::npos)
          source.reject(
            geometry,
            "the NURBS has no <weights>. Give one for each control point.");
        check_control_points(points, weights, n, name);
        if (file.format == 0 && !is_rational({{}, {}, weights}))
          weights.clear();

        if (dimension == 1)
          file.curves.push_back(
            {{bases[0], std::move(points), std::move(weights)}, 0, name});
        else
          normalise(file.patches.emplace_back(
            GismoPatch{{{bases[0], bases[1]}, std::move(points)},
                       std::move(weights),
                       name,
                       geometry.attribute("id").as_int(-1)}));
      }

      const XmlSource &source;
      GismoFile &file;
      /** The ranges of (x, y) and of (z, 0), and what widened the latter last.
       */
      Box plan, height;
      pugi::xml_node highest;
    };
  } // namespace

  GismoFile::GismoFile(std::string text, const std::string &path)
    : path(path)
  {
    const XmlSource source(std::move(text), path);
    Reader(source, *this).read();
  }
} // namespace harmap
