#include "outline/face_choice.h"

#include "base/quoting.h"
#include "base/reject.h"
#include "outline/frame.h"

#include <numeric>

namespace harmap
{
  namespace
  {
    constexpr const char *parameter = "Geometry/Materials";
  }

  FaceChoice::FaceChoice(const Network &network,
                         const GeometryParameters &geometry)
    : network(network)
    , faces(network)
    , size(box_of(network.curves()).size())
    , materials(faces.size(), no_index)
  {
    if (geometry.all_materials)
      take_all();
    else if (geometry.materials.empty())
      take_odd();
    else
      for (const GeometryParameters::Material &material : geometry.materials)
        take(material);
  }

  // By size, as the order of the curves in a file is an accident.
  void
  FaceChoice::take_all()
  {
    const auto rank = [&](const unsigned int face) {
      constexpr double digits = 1e7;
      Box box;
      for (const Step step : faces[face].loops[0])
        box.add(box_of(network.curves()[step.curve].curve));
      return std::array{-std::round(digits * faces[face].area / (size * size)),
                        std::round(digits * box.centre().y / size),
                        box.centre().x};
    };
    std::vector<std::pair<std::array<double, 3>, unsigned int>> order;
    for (unsigned int face = 1; face < faces.size(); ++face)
      order.emplace_back(rank(face), face);
    std::sort(order.begin(), order.end());
    for (const auto &[key, face] : order)
      {
        materials[face] = names.size();
        names.push_back(concat("face_", names.size()));
      }
  }

  void
  FaceChoice::take(const GeometryParameters::Material &material)
  {
    const std::string name = excerpt(material.name);
    if (material.name.empty() || material.name != printable(material.name) ||
        material.points.empty())
      reject(parameter,
             "the material ",
             name,
             "  needs a name of plain text, and a point. Write it as in 'iron: "
             "1 2'.");
    const unsigned int number =
      std::find(names.begin(), names.end(), material.name) - names.begin();
    if (number == names.size())
      names.push_back(material.name);

    for (const Point point : material.points)
      {
        const std::string subject =
          concat("the point ", place(point, size), " of ", name);
        for (const auto &[curve, source] : network.curves())
          if (box_around(curve.points).meets(box_around(point, network.weld)) &&
              norm(evaluate(curve, foot_point(curve, point)).value - point) <=
                network.weld)
            reject(parameter, subject, " lies on a line. Move it into a face.");
        const unsigned int face = faces.at(point);
        if (face == 0)
          reject(
            parameter,
            subject,
            " lies in no closed face. Move it, or close the lines around it.",
            loose_end_in(face));
        if (materials[face] != no_index && materials[face] != number)
          reject(parameter,
                 subject,
                 " lies in the same face as one of ",
                 excerpt(names[materials[face]]),
                 ". Move it, or close the line between the two.",
                 loose_end_in(face));
        materials[face] = number;
      }
  }

  void
  FaceChoice::take_odd()
  {
    std::vector<bool> is_seen(faces.size());
    is_seen[0] = true;
    for (std::vector<unsigned int> open{0}; !open.empty();)
      {
        const unsigned int face = open.back();
        open.pop_back();
        for (const Walk &loop : faces[face].loops)
          for (const Step step : loop)
            {
              const unsigned int other =
                faces.left_of({step.curve, !step.reversed});
              if (!is_seen[other])
                {
                  is_seen[other] = true;
                  materials[other] = materials[face] == no_index ? 0 : no_index;
                  open.push_back(other);
                }
              else if (other != face && materials[other] == materials[face])
                reject(parameter,
                       "it is empty, but the drawing has adjoining faces at ",
                       place(network.point(step.tail()), size),
                       ". Name them there, or remove the line between them.");
            }
      }
  }

  std::string
  FaceChoice::loose_end_in(const unsigned int face) const
  {
    for (const std::vector<unsigned int> &star : network.stars())
      if (star.size() == 1 && faces.left_of({star[0] / 2, false}) == face)
        return concat(
          " A line ends freely at ", place(network.point(star[0]), size), ".");
    return {};
  }

  std::vector<Step>
  FaceChoice::boundary() const
  {
    std::vector<Step> steps;
    for (unsigned int c = 0; c < network.curves().size(); ++c)
      if (holds({c, false}) != holds({c, true}))
        steps.push_back({c, holds({c, true})});
    return steps;
  }
} // namespace harmap
