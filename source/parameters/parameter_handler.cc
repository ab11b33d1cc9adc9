#include "parameters/declare.h"
#include "parameters/parameter_file.h"

#include <harmap/io/files.h>

#include <deal.II/base/parameter_handler.h>

namespace harmap
{
  void
  add_parameters(dealii::ParameterHandler &handler, Parameters &parameters)
  {
    const Declarations list = all_declarations(parameters);
    for (const Declarations::Entry &entry : list.entries())
      {
        const auto [section, key] = section_and_key(entry.path);
        if (!section.empty())
          handler.enter_subsection(section);
        handler.declare_entry(key,
                              entry.print(),
                              dealii::Patterns::Anything(),
                              entry.meaning + " Values: " + entry.range + ".");
        handler.add_action(
          key, [entry](const std::string &value) { assign(entry, value); });
        if (!section.empty())
          handler.leave_subsection();
      }
  }
} // namespace harmap
