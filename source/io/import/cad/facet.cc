#include "io/import/cad/facet.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepClass_FaceClassifier.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <TColStd_Array1OfReal.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    /** Between two knots; enough to show that a polynomial piece bulges. */
    constexpr int samples_per_span = 5;

    /** Along one direction of a surface. Past that, a bump may hide between
     * them. */
    constexpr std::size_t most_samples = 100;

    /** A planar face is this thin, in millimetres or as a share of its size.
     * Files with six digits stay below it. */
    constexpr double planar_thickness = 1e-3, planar_share = 1e-5;

    /** And its normals are within this sine, which a narrow fillet's are not.
     */
    constexpr double planar_sine = 1e-2;

    /** Relative, for areas and centres. */
    constexpr double quadrature_error = 1e-9;

    Vector3
    vector_of(const gp_XYZ &a)
    {
      return {a.X(), a.Y(), a.Z()};
    }

    /** Parameters within each span, and clear of its ends, where a normal may
     * be undefined. */
    std::vector<double>
    parameters(const BRepAdaptor_Surface &surface, const bool along_u)
    {
      const int n = along_u ? surface.NbUIntervals(GeomAbs_CN) :
                              surface.NbVIntervals(GeomAbs_CN);
      TColStd_Array1OfReal ends(1, n + 1);
      along_u ? surface.UIntervals(ends, GeomAbs_CN) :
                surface.VIntervals(ends, GeomAbs_CN);
      const std::size_t all = n * samples_per_span,
                        count = std::min(all, most_samples);
      std::vector<double> result;
      for (std::size_t i = 0; i < count; ++i)
        {
          const double place = (i + 0.5) * n / count, span = std::floor(place);
          const int k = ends.Lower() + static_cast<int>(span);
          result.push_back(ends(k) + (place - span) * (ends(k + 1) - ends(k)));
        }
      return result;
    }

    Vector3
    with_positive_sign(const Vector3 &a)
    {
      const double greatest =
        std::max({a.x, a.y, a.z}, [](const double s, const double t) {
          return std::abs(s) < std::abs(t);
        });
      return (greatest < 0 ? -1. : 1.) * a;
    }
  } // namespace

  Facet::Facet(const TopoDS_Face &face)
    : face(face)
  {
    for (TopExp_Explorer edges(face, TopAbs_EDGE); edges.More(); edges.Next())
      if (const TopoDS_Edge &edge = TopoDS::Edge(edges.Current());
          !BRep_Tool::Degenerated(edge))
        {
          const BRepAdaptor_Curve curve(edge);
          const double first = curve.FirstParameter(),
                       range = curve.LastParameter() - first;
          for (int i = 0; i <= samples_per_span; ++i)
            points.push_back(vector_of(
              curve.Value(first + range * i / samples_per_span).XYZ()));
        }

    // The surface is cut to the rectangle of parameters around the face.
    const BRepAdaptor_Surface surface(face);
    const std::vector<double> us = parameters(surface, true);
    std::vector<Vector3> inner;
    for (const double v : parameters(surface, false))
      for (const double u : us)
        {
          gp_Pnt point;
          gp_Vec du, dv;
          surface.D1(u, v, point, du, dv);
          inner.push_back(vector_of(point.XYZ()));
          if (const Vector3 across = vector_of(du.Crossed(dv).XYZ());
              norm(across) > 0)
            normals.push_back(unit(across));
        }
    if (points.empty() || normals.empty())
      return;
    for (const Vector3 &n : normals)
      normal = normal + dot(n, normals[0]) * n;
    normal = with_positive_sign(unit(normal));
    double size = 0;
    for (const Vector3 &point : points)
      size = std::max(size, norm(point - points[0]));
    points.insert(points.end(), inner.begin(), inner.end());
    const auto [low, high] = extent(normal);
    is_planar =
      high - low <= std::max(planar_thickness, planar_share * size) &&
      std::all_of(normals.begin(), normals.end(), [&](const Vector3 &n) {
        return norm(cross(n, normal)) <= planar_sine;
      });
    if (is_planar)
      {
        points.resize(points.size() - inner.size());
        normals = {normal};
      }
  }

  bool
  Facet::covers(const Vector3 &point) const
  {
    const Vector3 foot = point - dot(point - points[0], normal) * normal;
    return BRepClass_FaceClassifier(
             face, gp_Pnt(foot.x, foot.y, foot.z), planar_thickness)
             .State() == TopAbs_IN;
  }

  void
  Facet::measure()
  {
    GProp_GProps properties;
    BRepGProp::SurfaceProperties(face, properties, quadrature_error);
    area = std::abs(properties.Mass());
    centre = vector_of(properties.CentreOfMass().XYZ());
  }

  std::array<double, 2>
  Facet::extent(const Vector3 &direction) const
  {
    std::array range{HUGE_VAL, -HUGE_VAL};
    for (const Vector3 &point : points)
      range = {std::min(range[0], dot(point, direction)),
               std::max(range[1], dot(point, direction))};
    return range;
  }
} // namespace harmap::drawing
