// Calls parameterise() from several threads at once, before anything else has
// started MPI, and compares with the same calls in turn. It is a program of its
// own for that reason. With the argument "mpi" it starts MPI itself.
#include <harmap/parameterise.h>

#include <future>
#include <iostream>

namespace
{
  using namespace harmap;
  using Scheme = SolverParameters::Scheme;

  constexpr unsigned int n_threads = 4;

  /** A square with a wave for its floor, which differs from job to job. */
  Outline
  outline_of(const unsigned int job)
  {
    const KnotVector line{1, {0, 0, 1, 1}}, cubic{3, {0, 0, 0, 0, 1, 1, 1, 1}};
    return Outline(
      {{{cubic, {{0, 0}, {0.7, 1 + 0.1 * job}, {1.3, -0.5}, {2, 0}}}},
       {{line, {{2, 0}, {2, 2}}}},
       {{line, {{2, 2}, {0, 2}}}},
       {{line, {{0, 2}, {0, 0}}}}});
  }

  /** Between them, they reach p4est, MUMPS, AztecOO, CHOLMOD and muParser. */
  std::vector<Parameters>
  cases()
  {
    std::vector<Parameters> all(3);
    all[0].solver.schemes = {Scheme::dg, Scheme::weak};

    all[0].space.knot_spans = 64;
    all[2].space.cell_size_function = "0.1 + 0.1 * x";
    all[2].layout.type = LayoutParameters::Type::fitted;
    return all;
  }

  std::vector<Map>
  maps_of(const unsigned int job)
  {
    std::vector<Map> maps;
    for (const Parameters &parameters : cases())
      maps.push_back(parameterise(outline_of(job), parameters));
    return maps;
  }

  /** Between control points; infinite for maps of other sizes. */
  double
  distance(const Map &a, const Map &b)
  {
    if (a.patches().size() != b.patches().size())
      return HUGE_VAL;
    double largest = 0;
    for (std::size_t k = 0; k < a.patches().size(); ++k)
      {
        const std::vector<Point> &x = a.patches()[k].points,
                                 &y = b.patches()[k].points;
        if (x.size() != y.size())
          return HUGE_VAL;
        for (std::size_t i = 0; i < x.size(); ++i)
          largest = std::max(largest, norm(x[i] - y[i]));
      }
    return largest;
  }
} // namespace

int
main(int argc, char **argv)
try
  {
    const bool starts_mpi = argc > 1 && std::string(argv[1]) == "mpi";
    int provided = 0;
    if (starts_mpi)
      MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &provided);

    std::vector<std::future<std::vector<Map>>> futures(n_threads);
    for (unsigned int job = 0; job < n_threads; ++job)
      futures[job] = std::async(std::launch::async, maps_of, job);
    // On several ranks, one call may share its work meanwhile.
    std::optional<Map> shared;
    if (starts_mpi)
      shared = parameterise(outline_of(0), cases()[1], {MPI_COMM_WORLD});
    for (const auto &future : futures)
      future.wait();

    const std::vector<Map> at_once = futures[0].get(), in_turn = maps_of(0);
    double largest = shared ? distance(*shared, in_turn[1]) : 0;
    for (std::size_t k = 0; k < in_turn.size(); ++k)
      largest = std::max(largest, distance(at_once[k], in_turn[k]));
    // The others are certified, or throw here.
    for (unsigned int job = 1; job < n_threads; ++job)
      futures[job].get();
    std::cout << "largest difference: " << largest << std::endl;
    if (starts_mpi)
      MPI_Finalize();
    return largest < 1e-9 ? 0 : 1;
  }

catch (const std::exception &error)
  {
    std::cerr << error.what() << std::endl;
    return 1;
  }
