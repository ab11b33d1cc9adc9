#include "geometry/arrangement/painting.h"
#include "io/child_process.h"
#include "io/import/cad/edges.h"
#include "io/import/readers.h"

#include <algorithm>
#include <cstring>

namespace harmap::drawing
{
  namespace
  {
    /** The edges as bytes, for their way out of the child process. */
    std::string
    packed(const CadModel &model)
    {
      std::vector<double> data{model.unit, 1. * model.n_hidden};
      for (const auto &[face, curve] : model.edges)
        {
          const Curve &plan = curve.plan;
          data.insert(
            data.end(),
            {1. * face, 1. * plan.basis.degree, 1. * plan.points.size()});
          data.insert(
            data.end(), plan.basis.knots.begin(), plan.basis.knots.end());
          for (std::size_t i = 0; i < plan.points.size(); ++i)
            data.insert(data.end(),
                        {plan.points[i].x,
                         plan.points[i].y,
                         curve.heights[i],
                         plan.weights.empty() ? 1. : plan.weights[i]});
        }
      return (model.note + '\0')
        .append(reinterpret_cast<const char *>(data.data()),
                data.size() * sizeof(double));
    }

    CadModel
    unpacked(const std::string &bytes)
    {
      const std::string note = bytes.substr(0, bytes.find('\0'));
      std::size_t at = note.size() + 1;
      const auto next = [&] {
        double value = 0;
        std::memcpy(&value, &bytes.at(at), sizeof value);
        at += sizeof value;
        return value;
      };
      CadModel model{{}, next(), static_cast<std::size_t>(next()), note};
      while (at < bytes.size())
        {
          auto &[face, curve] = model.edges.emplace_back();
          Curve &plan = curve.plan;
          face = next();
          plan.basis.degree = next();
          plan.points.resize(next());
          plan.basis.knots.resize(plan.points.size() + plan.basis.degree + 1);
          std::generate(plan.basis.knots.begin(), plan.basis.knots.end(), next);
          for (Point &point : plan.points)
            {
              point = {next(), next()};
              curve.heights.push_back(next());
              plan.weights.push_back(next());
            }
          if (!is_rational(plan))
            plan.weights.clear();
        }
      return model;
    }

    /** The union of the faces or, if there are none, the loose edges. */
    Curves
    read_cad(decltype(step_edges) &read,
             const std::string &text,
             Source &source)
    {
      const unsigned int seconds = 10 + 5 * (text.size() >> 20);
      const std::optional<std::string> reply =
        run_in_child([&] { return packed(read(text, source)); }, seconds);
      if (!reply)
        reject(
          source.path,
          "the file is damaged: OpenCASCADE failed on it, or needed more than ",
          seconds,
          " seconds. Export it again.");
      auto [edges, unit, n_hidden, note] = unpacked(*reply);
      if (!note.empty())
        source.note(note);
      source.unit = unit;
      source.skip("hidden, construction and annotation entities", n_hidden);
      if (!edges.empty() && edges[0].face > 0)
        for (; edges.back().face == 0; edges.pop_back())
          source.skip("curves outside the faces");

      std::vector<SpaceCurve> in_space;
      in_space.reserve(edges.size());
      for (const CadEdge &edge : edges)
        in_space.push_back(edge.curve);
      const std::optional<Frame> plane = common_plane(in_space, source);
      if (!plane)
        reject(source.path,
               "the edges do not lie in one plane. Export a planar face, a "
               "sketch or a solid, not a wireframe.");

      Coat faces;
      Curves loose;
      for (std::size_t e = 0; e < edges.size(); ++e)
        {
          const unsigned int face = edges[e].face;
          faces.coats.resize(face, {{}, true});
          source.add(face == 0 ? loose : faces.coats.back().outline,
                     projected(edges[e].curve, *plane),
                     concat(source.path, ", edge ", e + 1));
        }
      return loose.empty() ? boundary_of(faces, source) : loose;
    }
  } // namespace

  Curves
  read_step(const std::string &text, Source &source)
  {
    const std::size_t start = text.find("ISO-10303-21");
    return read_cad(
      step_edges, text.substr(start == std::string::npos ? 0 : start), source);
  }

  Curves
  read_iges(const std::string &text, Source &source)
  {
    // IGES counts columns, so a character that decoding has widened must
    // become one byte again.
    std::string cards;
    for (std::string_view line : lines_of(text))
      {
        line = line.substr(0, line.find_last_not_of(" \t") + 1);
        std::string card;
        for (const char c : line)
          if (line.size() == 80 || (c & 0xC0) != 0x80)
            card += c & 0x80 ? '?' : c;
        // Whatever follows column 80 is no data, unless the cards lack line
        // ends.
        const std::size_t n_cards =
          card.size() == text.size() || card.size() + 1 == text.size() ?
            card.size() / 80 :
            !card.empty();
        for (std::size_t k = 0; k < n_cards; ++k)
          cards += card.substr(80 * k, 80) + '\n';
      }
    return read_cad(iges_edges, cards, source);
  }
} // namespace harmap::drawing
