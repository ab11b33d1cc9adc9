#include "io/name_list.h"

#include "base/text.h"

namespace harmap
{
  std::string
  comma_list(const std::vector<std::string> &names)
  {
    std::string list;
    for (const std::string &name : names)
      list += (list.empty() ? "" : ", ") + name;
    return list;
  }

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
