#include "io/name_list.h"

#include "base/text.h"

namespace harmap
{

  void
  declare_names(Declarations &declarations,
                const std::string &path,
                std::vector<std::string> &names,
                const std::string &meaning)
  {
    declarations.add(
      {path,
       "names, separated by commas",
       meaning,
       [&names] { return comma_list(names); },
       [&names](const std::string &list) { names = split(list, ","); }});
  }
} // namespace harmap
