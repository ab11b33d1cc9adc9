#include "parameters/declare.h"

#include "base/quoting.h"
#include "base/text.h"
#include "control/declare.h"
#include "io/decimal_comma.h"
#include "io/declare.h"
#include "io/import/import.h"
#include "layout/declare.h"
#include "outline/declare.h"
#include "pipeline/schemes/declare.h"
#include "space/declare.h"
#include "volume/declare.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
    void
    declare_format_version(Declarations &list)
    {
      list.add({"Format version",
                "1",
                "The version of the .prm format. It may be left out.",
                [] { return "1"; },
                [](const std::string &word) {
                  if (parse_number(word) != 1.)
                    throw InputError(
                      concat(excerpt(word),
                             " is not a version that this harmap "
                             "reads; use a newer harmap, or give 1"));
                }});
    }

    std::string
    with_decimal_point(const std::string &value)
    {
      if (may_group_thousands(value))
        throw InputError(concat("the comma in ",
                                excerpt(value),
                                " may mark decimals or thousands; write a "
                                "decimal point, or leave the comma out"));
      const std::optional<double> number = parse_with_comma(value);
      return number && !parse_number(value) ? exact_text(*number) : value;
    }
  } // namespace

  Declarations
  all_declarations(Parameters &parameters)
  {
    Declarations list;
    declare_format_version(list);
    declare(list, parameters.geometry);
    declare(list, parameters.geometry.import);
    declare(list, parameters.layout);
    declare(list, parameters.space);
    declare(list, parameters.solver);
    declare(list, parameters.control);
    declare(list, parameters.volume);
    declare(list, parameters.output);
    return list;
  }

  void
  assign(const Declarations::Entry &entry, const std::string &value)
  {
    try
      {
        entry.parse(entry.range.rfind("a number", 0) == 0 ?
                      with_decimal_point(value) :
                      value);
      }
    catch (const InputError &error)
      {
        const std::string cause = printable(error.what());
        throw InputError(
          concat(entry.path, ": ", cause, cause.back() == '.' ? "" : "."));
      }
  }
} // namespace harmap
