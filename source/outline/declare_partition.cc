#include "base/quoting.h"
#include "base/reject.h"
#include "outline/declare.h"
#include "outline/periodic.h"

namespace harmap
{
  namespace
  {
    std::vector<double>
    numbers_in(const std::vector<std::string> &words)
    {
      std::vector<double> numbers;
      for (const std::string &word : words)
        if (const auto number = parse_number(word))
          numbers.push_back(*number);
        else
          throw InputError(
            concat(excerpt(word), " is not a finite number; correct it"));
      return numbers;
    }

    GeometryParameters::Material
    parse_material(const std::string &text)
    {
      const std::size_t colon = text.rfind(':');
      GeometryParameters::Material material{trimmed(text.substr(0, colon)), {}};
      const std::vector<double> xy =
        colon == std::string::npos ?
          std::vector<double>() :
          numbers_in(split(text.substr(colon + 1), " \t\n,()"));
      if (material.name.empty() || xy.empty() || xy.size() % 2 == 1)
        throw InputError(concat(excerpt(text),
                                " is not a name with points; write 'all', or "
                                "as in 'iron: 1 2; air: 3 4, 5 6'"));
      for (std::size_t i = 0; i < xy.size(); i += 2)
        material.points.emplace_back(xy[i], xy[i + 1]);
      return material;
    }

    Motion
    parse_motion(const std::string &text)
    {
      const std::vector<std::string> words =
        split(lower_case(text), " \t\n,()");
      if (words.size() == 3 && words[0] == "translate")
        if (const std::vector<double> by = numbers_in({words[1], words[2]});
            by[0] != 0 || by[1] != 0)
          return {0, {by[0], by[1]}};
      if (words.size() == 5 && words[0] == "rotate" && words[2] == "about")
        if (const std::vector<double> by =
              numbers_in({words[1], words[3], words[4]});
            std::fmod(by[0], 360) != 0)
          {
            const Motion turn{by[0] * pi / 180};
            const Point centre(by[1], by[2]);
            return {turn.angle, centre - turn(centre)};
          }
      throw InputError(
        concat(excerpt(text),
               " is no motion; write 'translate DX DY' or 'rotate DEGREES "
               "about X Y', and let it move the sides"));
    }
  } // namespace

  void
  declare_partition(Declarations &list, GeometryParameters &parameters)
  {
    list.add(
      {"Geometry/Materials",
       "all, or name: x y, x y, ...; name: ...",
       "The faces of a drawing with inner lines that make up the region, "
       "each picked by a point in it. A face without a point is a hole. "
       "all makes each bounded face a material.",
       [&parameters] {
         return parameters.all_materials ?
                  "all" :
                  joined(parameters.materials, "; ", [](const auto &material) {
                    return material.name + ": " +
                           joined(material.points, ", ", point_text);
                  });
       },
       [&parameters](const std::string &text) {
         parameters.materials.clear();
         parameters.all_materials = lower_case(trimmed(text)) == "all";
         if (!parameters.all_materials)
           for (const std::string &entry : split(text, ";"))
             parameters.materials.push_back(parse_material(entry));
       }});

    std::vector<Motion> &motions = parameters.periodic;
    list.add({"Geometry/Periodic",
              "translate DX DY; rotate DEGREES about X Y; ...",
              "The motions to the neighbouring periods. Sides that one takes "
              "onto each other get the same knots and matching control points.",
              [&motions] { return joined(motions, "; ", motion_text); },
              [&motions](const std::string &text) {
                motions.clear();
                for (const std::string &entry : split(text, ";"))
                  motions.push_back(parse_motion(entry));
              }});

    list.choice("Geometry/Open lines",
                parameters.open_lines,
                {"drop", "crack", "conforming"},
                "What becomes of lines in the region that part no two faces. A "
                "crack has two sides, each with a boundary id. The patches "
                "follow a conforming line, and are joined across it.");
  }
} // namespace harmap
