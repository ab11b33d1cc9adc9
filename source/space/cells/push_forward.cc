#include "space/cells/push_forward.h"

#include "base/assert.h"
#include "spline/patch.h"

namespace harmap
{
  namespace
  {
    /** Takes a point on a knot into its cell, by far more than round-off. */
    constexpr double nudge = 1e-6;

    /** A map with its derivatives by the patch coordinates. */
    struct MapValues
    {
      Vector2<Pack> value;
      Matrix2<Pack> gradient;
      /** d00, d01 and d11. */
      std::array<Vector2<Pack>, 3> hessian;
    };

    /** On a knot of the map, takes the piece that lies in the span. */
    MapValues
    evaluate(const Patch &patch,
             const KnotSpan &span,
             const Vector2<Pack> &points,
             const unsigned int n_derivatives)
    {
      MapValues result{};
      for (unsigned int lane = 0; lane < Pack::width; ++lane)
        {
          const Point at(points[0][lane], points[1][lane]),
            inside = at + nudge * (span.centre() - at);
          const PatchPoint x = evaluate(patch,
                                        {find_span(patch.bases[0], inside.x),
                                         find_span(patch.bases[1], inside.y)},
                                        at,
                                        n_derivatives);
          for (unsigned int c = 0; c < 2; ++c)
            {
              result.value[c].set(lane, x.value[c]);
              result.gradient[c][0].set(lane, x.du[c]);
              result.gradient[c][1].set(lane, x.dv[c]);
              result.hessian[0][c].set(lane, x.duu[c]);
              result.hessian[1][c].set(lane, x.duv[c]);
              result.hessian[2][c].set(lane, x.dvv[c]);
            }
        }
      return result;
    }

    /**
     * With G = (dr/dmu)^-1, the gradient by r is g = G^T d(phi)/dmu, and the
     * Hessian is G^T (d2(phi)/dmu2 - g . d2r/dmu2) G.
     */
    void
    apply_chain_rule(const MapValues &r,
                     const unsigned int pack,
                     Shapes &shapes)
    {
      const Matrix2<Pack> G = inverse(r.gradient);
      for (unsigned int i = 0; i < shapes.dofs.size(); ++i)
        {
          const auto d = [&](const unsigned int k) -> Pack & {
            return shapes.table[shapes.index(i, k) + pack];
          };
          const Vector2<Pack> g = transpose(G) * Vector2<Pack>{d(1), d(2)};
          d(1) = g[0];
          d(2) = g[1];
          if (shapes.n_derivatives == 3)
            continue;
          const Pack mixed = d(4) - dot(g, r.hessian[1]);
          const Matrix2<Pack> H = transpose(G) *
                                  Matrix2<Pack>(d(3) - dot(g, r.hessian[0]),
                                                mixed,
                                                mixed,
                                                d(5) - dot(g, r.hessian[2])) *
                                  G;
          d(3) = H[0][0];
          d(4) = H[0][1];
          d(5) = H[1][1];
        }
    }

    /** Sets the normal and the width, and gives the length element. */
    Pack
    measure_face(const PatchValues &values, FacePoints &points)
    {
      const unsigned int across = values.side / 2;
      const Vector2<Pack> tangent = points.frame.column(1 - across),
                          transverse = points.frame.column(across);
      const Pack length = sqrt(dot(tangent, tangent)),
                 factor =
                   (runs_counter_clockwise(values.side) ? 1. : -1.) / length;
      points.normal = {factor * tangent[1], -factor * tangent[0]};
      points.width = sqrt(dot(transverse, transverse)) *
                     (values.span.upper - values.span.lower)[across];
      return length;
    }
  } // namespace

  Element
  push_forward(PatchValues values, const Mesh::Content &content)
  {
    const KnotSpan &span = values.span;
    const bool is_cell = values.side == no_index;
    Element element;
    element.kind = is_cell ? Element::cell : Element::boundary;
    element.shapes = std::move(values.shapes);
    element.weights = values.weights;
    element.points.resize(values.points.size());
    for (unsigned int pack = 0; pack < values.points.size(); ++pack)
      {
        const Vector2<Pack> &at = values.points[pack];
        const MapValues r = evaluate((*content.reference)[span.patch],
                                     span,
                                     at,
                                     element.shapes[0].n_derivatives / 3);
        FacePoints &points = element.points[pack];
        points = {{span.patch, at, r.value, r.gradient, nullptr}, {0., 0.}, 0.};
        element.weights[pack] =
          values.weights[pack] *
          (is_cell ? determinant(r.gradient) : measure_face(values, points));
        vectorised([&] {
          for (Shapes &shapes : element.shapes)
            apply_chain_rule(r, pack, shapes);
        });
        for (const SharedPatches &map : content.known)
          {
            const MapValues y = evaluate((*map)[span.patch], span, at, 1);
            element.known.push_back(
              {y.value, y.gradient * inverse(r.gradient)});
          }
      }
    return element;
  }

  Element
  joined(Element first, Element second)
  {
    Assert(
      std::hypot(
        first.points[0].reference[0][0] - second.points[0].reference[0][0],
        first.points[0].reference[1][0] - second.points[0].reference[1][0]) <
        1e-8,
      ExcMessage("Both cells must run along their face in one direction."));
    first.kind = Element::interface;
    first.shapes.push_back(std::move(second.shapes[0]));
    for (std::size_t pack = 0; pack < first.points.size(); ++pack)
      first.points[pack].width =
        2. / (1. / first.points[pack].width + 1. / second.points[pack].width);
    return first;
  }
} // namespace harmap
