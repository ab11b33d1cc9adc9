#pragma once
#include <string>

/** Pieces of G+Smo XML. Each geometry takes one line. */
namespace harmap::gismo_text
{
  inline std::string
  file(const std::string &content)
  {
    return "<?xml version=\"1.0\"?>\n<xml>\n" + content + "</xml>\n";
  }

  inline std::string
  basis(const std::string &degree, const std::string &knots)
  {
    return "<Basis type=\"BSplineBasis\"><KnotVector degree=\"" + degree +
           "\">" + knots + "</KnotVector></Basis>";
  }

  inline std::string
  geometry(const std::string &type,
           const std::string &bases,
           const std::string &points,
           const std::string &coefs = "geoDim=\"2\"")
  {
    return "<Geometry type=\"" + type + "\">" + bases + "<coefs " + coefs +
           ">" + points + "</coefs></Geometry>\n";
  }

  inline std::string
  curve(const std::string &degree,
        const std::string &knots,
        const std::string &points)
  {
    return geometry("BSpline", basis(degree, knots), points);
  }

  inline std::string
  segment(const std::string &ends)
  {
    return curve("1", "0 0 1 1", ends);
  }

  inline std::string
  triangle(const std::string &points = "0 0 2 0 0 1 0 0")
  {
    return curve("1", "0 0 1 2 3 3", points);
  }

  /** A patch with the same basis in both directions. */
  inline std::string
  patch(const std::string &points,
        const std::string &along = basis("1", "0 0 1 1"))
  {
    return geometry(
      "TensorBSpline2", "<Basis>" + along + along + "</Basis>", points);
  }

  /** The quarter of the annulus between the radii 1 and 2; v runs outward. */
  inline std::string
  quarter_annulus(const std::string &inner_arc = "1 0 1 1 0 1")
  {
    return geometry("TensorNurbs2",
                    "<Basis><Basis>" + basis("2", "0 0 0 1 1 1") +
                      basis("1", "0 0 1 1") +
                      "</Basis><weights>1 0.7071067811865476 1 1 "
                      "0.7071067811865476 1</weights></Basis>",
                    inner_arc + " 2 0 2 2 0 2");
  }
} // namespace harmap::gismo_text
