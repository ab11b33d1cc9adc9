#include "base/numbers.h"
#include "io/import/dxf/records.h"
#include "io/import/readers.h"
#include "io/name_list.h"

#include <algorithm>
#include <charconv>
#include <set>

namespace harmap::drawing
{
  namespace
  {
    struct Block
    {
      Vector3 base;
      bool is_external = false;
      std::vector<Record> entities = {};
    };

    struct Layer
    {
      /** A frozen layer hides whole blocks, and one that is off only its own
       * entities. */
      bool is_frozen = false, is_off = false;
      std::string line_type = {};
    };

    /** The parts of a file that matter. Names are in lower case. */
    struct Document
    {
      std::map<std::string, Layer> layers;
      std::map<std::string, Block> blocks;
      std::vector<Record> entities;
      /** For each line type, whether its pattern has gaps. */
      std::map<std::string, bool> line_types;
      /** The handles of the inserts that are clipped. */
      std::set<std::string> clipped;
      /** In millimetres. */
      std::optional<double> unit;
    };

    /** The unit that $INSUNITS in a header states. */
    std::optional<double>
    unit_of(const Record &header)
    {
      // Inch, foot, mile, mm, cm, m, km, microinch, mil, yard, angstrom, nm,
      // micron, dm, dam, hm, Gm, AU, light year, parsec; then the US survey's
      // foot, inch, yard and mile.
      constexpr double survey_foot = 1200000. / 3937;
      constexpr std::array<double, 24> millimetres{25.4,
                                                   304.8,
                                                   1609344,
                                                   1,
                                                   10,
                                                   1e3,
                                                   1e6,
                                                   25.4e-6,
                                                   25.4e-3,
                                                   914.4,
                                                   1e-7,
                                                   1e-6,
                                                   1e-3,
                                                   100,
                                                   1e4,
                                                   1e5,
                                                   1e12,
                                                   1.495978707e14,
                                                   9.4607304725808e18,
                                                   3.0856775814914e19,
                                                   survey_foot,
                                                   survey_foot / 12,
                                                   3 * survey_foot,
                                                   5280 * survey_foot};
      for (std::size_t i = 1; i < header.groups.size(); ++i)
        if (lower_case(header.groups[i - 1].value) == "$insunits")
          if (const double code = header.number(header.groups[i]);
              code >= 1 && code <= millimetres.size())
            return millimetres[static_cast<std::size_t>(code) - 1];
      return std::nullopt;
    }

    /** A clip belongs to a dictionary in a dictionary of its insert. */
    std::set<std::string>
    clipped_inserts(const std::vector<Record> &records)
    {
      std::map<std::string, std::string> owners;
      for (const Record &record : records)
        if (record.type == "DICTIONARY")
          owners[record.text(5)] = record.text(330);
      std::set<std::string> handles;
      for (const Record &record : records)
        if (record.type == "SPATIAL_FILTER" && record.integer(71, 1) == 1)
          handles.insert(owners[owners[record.text(330)]]);
      handles.erase("");
      return handles;
    }

    void
    add_entity(std::vector<Record> &entities, Record record)
    {
      if (record.type == "VERTEX" && !entities.empty() &&
          entities.back().type == "POLYLINE")
        entities.back().vertices.push_back(std::move(record));
      else if (record.type != "SEQEND")
        entities.push_back(std::move(record));
    }

    Document
    document_of(std::vector<Record> records, const Source &source)
    {
      Document document;
      document.clipped = clipped_inserts(records);
      std::string section;
      Block *block = nullptr;
      for (Record &record : records)
        if (record.type == "SECTION" || record.type == "ENDSEC")
          {
            section = lower_case(record.text(2));
            if (section == "header")
              document.unit = unit_of(record);
          }
        else if (section == "tables" && record.type == "LTYPE")
          {
            const std::vector<double> dashes = record.numbers(49);
            document.line_types[lower_case(record.text(2))] =
              std::any_of(dashes.begin(),
                          dashes.end(),
                          [](const double length) { return length < 0; });
          }
        else if (section == "tables" && record.type == "LAYER")
          // Flag 1 is "frozen", and a negative colour "off".
          document.layers[lower_case(record.text(2))] = {
            (record.integer(70) & 1) != 0,
            record.integer(62) < 0,
            record.text(6)};
        else if (section == "blocks" && record.type == "BLOCK")
          {
            block = &document.blocks[lower_case(record.text(2))];
            *block = {record.find(10) ? record.point(10) : Vector3(),
                      (record.integer(70) & 4) != 0};
          }
        else if (record.type == "ENDBLK")
          block = nullptr;
        else if (section == "blocks" && block)
          add_entity(block->entities, std::move(record));
        else if (section == "entities" && record.type != "EOF")
          add_entity(document.entities, std::move(record));
        else if (record.type == "EOF")
          section.clear();
      if (section == "entities" || section == "blocks")
        reject(source.path,
               "the file ends among its entities, so some may be missing. Copy "
               "or export it again.");
      return document;
    }

    /** A name with its escapes \U+XXXX written out in UTF-8. */
    std::string
    unescaped(std::string name)
    {
      for (std::size_t at = name.find("\\U+");
           at != std::string::npos && at + 7 <= name.size();
           at = name.find("\\U+", at + 1))
        {
          unsigned int code = 0;
          std::from_chars(&name[at + 3], &name[at + 7], code, 16);
          const auto trail = [](const unsigned int bits) {
            return static_cast<char>(0x80 | (bits & 0x3F));
          };
          if (code >= 0x800)
            name.replace(at,
                         7,
                         {static_cast<char>(0xE0 | code >> 12),
                          trail(code >> 6),
                          trail(code)});
          else if (code >= 0x80)
            name.replace(
              at, 7, {static_cast<char>(0xC0 | code >> 6), trail(code)});
        }
      return name;
    }

    /** Whether a line type has gaps, as drafting reserves for axes and hidden
     * edges. One that the file does not define is the standard one of its name.
     */
    bool
    is_dashed(const std::string &line_type, const Document &document)
    {
      const std::string name = lower_case(line_type);
      if (const auto entry = document.line_types.find(name);
          entry != document.line_types.end())
        return entry->second;
      const std::array words{"cent",
                             "hidden",
                             "dash",
                             "dot",
                             "phantom",
                             "divide",
                             "border",
                             "acad_iso"};
      return name != "acad_iso01w100" &&
             std::any_of(words.begin(), words.end(), [&](const char *word) {
               return name.find(word) != std::string::npos;
             });
    }

    /** Whether an entity has an outline that is not read. */
    bool
    is_unread_shape(const Record &entity)
    {
      constexpr std::array types{"REGION",
                                 "BODY",
                                 "3DSOLID",
                                 "SURFACE",
                                 "PLANESURFACE",
                                 "NURBSURFACE",
                                 "EXTRUDEDSURFACE",
                                 "LOFTEDSURFACE",
                                 "REVOLVEDSURFACE",
                                 "SWEPTSURFACE",
                                 "MESH",
                                 "POLYLINE",
                                 "MLINE"};
      return std::find(types.begin(), types.end(), entity.type) != types.end();
    }

    bool
    has_width(const Record &entity)
    {
      return entity.type.find("POLYLINE") != std::string::npos &&
             std::any_of(entity.groups.begin(),
                         entity.groups.end(),
                         [&](const Group &group) {
                           return (group.code == 40 || group.code == 41 ||
                                   group.code == 43) &&
                                  entity.number(group) > 0;
                         });
    }

    /** Curves with the names of their entities. */
    struct Strokes
    {
      std::vector<SpaceCurve> curves;
      std::vector<std::string> names;
    };

    /** Walks through the entities and the blocks that they insert. */
    class Collector
    {
    public:
      Collector(const Document &document, Source &source)
        : document(document)
        , source(source)
      {
        const auto in_paper_space = [](const Record &entity) {
          return entity.integer(67) == 1;
        };
        for (const Record &entity : document.entities)
          if (!in_paper_space(entity))
            visit(entity, {});
        const bool has_model = !solid.curves.empty() || !dashed.curves.empty();
        for (const Record &entity : document.entities)
          if (in_paper_space(entity))
            {
              if (has_model)
                source.skip("entities in paper space");
              else
                visit(entity, {});
            }
        if (!has_model && !read_layers.empty())
          source.note(
            "model space has no curves, so read those in paper space.");
      }

      Strokes solid, dashed;
      std::set<std::string> all_layers, read_layers;

    private:
      /** What an entity takes from the inserts around it. */
      struct Context
      {
        Frame frame;
        std::string layer = "0";
        std::string line_type = {};
        bool chosen = false;
        unsigned int depth = 0;
      };

      void
      visit(const Record &entity, Context context)
      {
        source.spend(1 + entity.groups.size() / 64 + entity.vertices.size());
        if (const std::string own = entity.text(8, "0"); own != "0")
          context.layer = own.substr(0, 255);
        const auto entry = document.layers.find(lower_case(context.layer));
        const Layer layer =
          entry == document.layers.end() ? Layer() : entry->second;
        if (const std::string own = lower_case(entity.text(6, "bylayer"));
            own != "byblock")
          context.line_type = own == "bylayer" ? layer.line_type : own;

        const std::string name = unescaped(context.layer);
        all_layers.insert(name);
        const bool named = source.is_chosen(name);
        context.chosen |= named;
        if (entity.integer(60) == 1 ||
            (!named && (layer.is_frozen ||
                        (entity.type != "INSERT" &&
                         (layer.is_off || lower_case(name) == "defpoints")))))
          source.skip("hidden entities");
        else if (entity.type == "INSERT")
          insert(entity, context);
        else if (!context.chosen && !source.parameters.layers.empty())
          source.skip("entities on other layers");
        else if (const auto curves = entity_curves(entity))
          {
            read_layers.insert(name);
            if (has_width(entity))
              source.note("the width of polylines is left out.");
            Strokes &strokes =
              is_dashed(context.line_type, document) ? dashed : solid;
            for (const SpaceCurve &curve : *curves)
              {
                source.spend(curve.heights.size() / 2);
                strokes.curves.push_back(context.frame(curve));
                strokes.names.push_back(entity.place());
              }
          }
        else if (is_unread_shape(entity))
          reject(entity.place(),
                 "the outline of a ",
                 entity.type == "POLYLINE" ? "mesh" : entity.type,
                 " is not read. Explode it into lines and arcs, or leave it "
                 "out with Geometry/Layers.");
        else
          source.skip(entity.type);
      }

      void
      insert(const Record &entity, Context context)
      {
        const std::string name = entity.text(2);
        const auto found = document.blocks.find(lower_case(name));
        if (found == document.blocks.end())
          reject(entity.place(),
                 "the block ",
                 excerpt(name),
                 " is not in the file. Export the drawing with its blocks.");
        const Block &block = found->second;
        if (block.is_external)
          return source.skip("references to other drawings");
        if (++context.depth > max_depth)
          reject(entity.place(),
                 "the block ",
                 excerpt(name),
                 " contains itself, or blocks nest deeper than the limit of ",
                 max_depth,
                 ". Explode the blocks.");

        const Point u = rotation(entity.number(50, 0.) * pi / 180).u;
        const Frame placed =
          context.frame * object_frame(entity) *
          Frame{{u.x, u.y, 0}, {-u.y, u.x, 0}, {0, 0, 1}, entity.point(10)};
        Frame scaled{{entity.number(41, 1.), 0, 0},
                     {0, entity.number(42, 1.), 0},
                     {0, 0, entity.number(43, 1.)}};
        const std::size_t n_before = solid.curves.size();
        const Vector3 base = scaled(block.base);
        const Point pitch(entity.number(44, 0.), entity.number(45, 0.));
        const int columns = std::max(1, entity.integer(70)),
                  rows = std::max(1, entity.integer(71));
        for (int row = 0; row < rows; ++row)
          for (int column = 0; column < columns; ++column)
            {
              source.spend(1);
              scaled.origin =
                Vector3{column * pitch.x, row * pitch.y, 0} - base;
              context.frame = placed * scaled;
              for (const Record &part : block.entities)
                visit(part, context);
            }
        if (solid.curves.size() > n_before &&
            document.clipped.count(entity.text(5)) > 0)
          reject(entity.place(),
                 "the block is clipped (XCLIP), which leaves no outline. "
                 "Explode and trim it, or leave it out with Geometry/Layers.");
      }

      const Document &document;
      Source &source;
    };

    /** The curves' common plane, or the plan view if each of them is level. */
    Frame
    drawing_plane(const Strokes &strokes, Source &source)
    {
      if (const std::optional<Frame> plane =
            common_plane(strokes.curves, source))
        return *plane;
      for (std::size_t c = 0; c < strokes.curves.size(); ++c)
        {
          const auto &[plan, heights] = strokes.curves[c];
          const auto [low, high] =
            std::minmax_element(heights.begin(), heights.end());
          if (!(*high - *low <= 1e-5 * box_around(plan.points).size()))
            reject(strokes.names[c],
                   "the drawing does not lie in one plane. Flatten it, or "
                   "choose a planar part with Geometry/Layers.");
        }
      source.note("the curves lie at several heights z; read their plan view.");
      return {};
    }
  } // namespace

  Curves
  read_dxf(const std::string &content, Source &source)
  {
    const Document document =
      document_of(read_records(content, source), source);
    source.unit = document.unit;
    const Collector found(document, source);
    source.check_layers({found.all_layers.begin(), found.all_layers.end()});
    if (found.read_layers.size() > 1)
      source.note(
        concat("read the layers ",
               comma_list({found.read_layers.begin(), found.read_layers.end()})
                 .substr(0, 1000),
               "; Geometry/Layers chooses among them."));
    if (!found.solid.curves.empty())
      source.skip("dashed curves", found.dashed.curves.size());
    const Strokes &strokes =
      found.solid.curves.empty() ? found.dashed : found.solid;

    const Frame plane = drawing_plane(strokes, source);
    Curves curves;
    for (std::size_t c = 0; c < strokes.curves.size(); ++c)
      source.add(curves, projected(strokes.curves[c], plane), strokes.names[c]);
    return curves;
  }
} // namespace harmap::drawing
