#include "problem.h"

#include <harmap/io/files.h>
#include <harmap/map/certificate.h>

#include <deal.II/numerics/data_out.h>

#include <cstdio>

namespace
{
  constexpr const char *usage =
    "usage: poisson MAP.xml [--degree P] [--cycles N] [--uniform] [--splines]";

  struct Options
  {
    std::string path;
    /** Zero for the degree of the map. */
    unsigned int degree = 0;
    unsigned int cycles = 4;
    bool uniform = false;
    bool splines = false;
  };

  unsigned int
  whole_number(const std::string &option,
               const std::string &word,
               const unsigned int most)
  {
    for (unsigned int n = 1; n <= most; ++n)
      if (word == std::to_string(n))
        return n;
    throw harmap::InputError(option + " takes a number from 1 to " +
                             std::to_string(most) + ".");
  }

  Options
  parse(const std::vector<std::string> &words)
  {
    Options options;
    for (std::size_t i = 0; i < words.size(); ++i)
      {
        const std::string &word = words[i];
        const bool has_value = i + 1 < words.size();
        if (word == "--uniform")
          options.uniform = true;
        else if (word == "--splines")
          options.uniform = options.splines = true;
        else if (word == "--degree" && has_value)
          options.degree = whole_number(word, words[++i], 8);
        else if (word == "--cycles" && has_value)
          options.cycles = whole_number(word, words[++i], 20);
        else if (options.path.empty() && word[0] != '-')
          options.path = word;
        else
          throw harmap::InputError(usage);
      }
    if (options.path.empty())
      throw harmap::InputError(usage);
    return options;
  }

  void
  write_solution(const poisson::Problem &problem)
  {
    dealii::DataOut<2> out;
    out.attach_dof_handler(problem.dof_handler);
    out.add_data_vector(problem.solution, "u");
    out.build_patches(problem.mapping,
                      problem.mapping.get_degree(),
                      dealii::DataOut<2>::curved_inner_cells);
    dealii::DataOutBase::VtkFlags flags;
    flags.write_higher_order_cells = true;
    out.set_flags(flags);
    out.write_vtu_in_parallel("solution.vtu", problem.communicator);
  }

  void
  run(const Options &options, const bool prints)
  {
    const harmap::Map map = harmap::read_map(options.path);
    if (harmap::certify(map).verdict != harmap::Certificate::Verdict::valid)
      throw harmap::InputError(
        options.path + " is not a valid map; 'harmap check' shows where.");
    poisson::Problem problem(
      map,
      options.degree > 0 ? options.degree : map.patches()[0].bases[0].degree,
      options.splines,
      MPI_COMM_WORLD);
    if (prints)
      std::puts("   cells unknowns   L2 error   H1 error");
    for (unsigned int cycle = 0; cycle < options.cycles; ++cycle)
      {
        if (cycle > 0 && options.uniform)
          problem.triangulation.refine_global();
        else if (cycle > 0)
          problem.refine_adaptively();
        problem.solve();
        const std::size_t cells = problem.triangulation.n_global_active_cells(),
                          unknowns = problem.n_unknowns();
        const double l2 = problem.error(dealii::VectorTools::L2_norm),
                     h1 = problem.error(dealii::VectorTools::H1_seminorm);
        if (prints)
          std::printf("%8zu %8zu %10.3e %10.3e\n", cells, unknowns, l2, h1);
      }
    write_solution(problem);
  }
} // namespace

int
main(int argc, char **argv)
{
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const bool prints =
    dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
  try
    {
      run(parse({argv + 1, argv + argc}), prints);
      return 0;
    }
  catch (const harmap::InputError &error)
    {
      if (prints)
        std::fprintf(stderr, "%s\n", error.what());
      return 2;
    }
  catch (const std::exception &error)
    {
      std::fprintf(stderr, "%s\n", error.what());
      return MPI_Abort(MPI_COMM_WORLD, 1);
    }
}
