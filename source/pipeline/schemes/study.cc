#include "pipeline/schemes/study.h"

#include "base/text.h"
#include "forms/harmonic.h"
#include "forms/pointwise.h"
#include "pipeline/first_space.h"
#include "pipeline/harmonic_map.h"
#include "pipeline/layout_search.h"
#include "space/cells/assembly.h"
#include "space/tensor/tensor_assembler.h"
#include "space/vectors.h"
#include "spline/knot_vector.h"

#include <harmap/exceptions.h>

#include <ctime>

namespace harmap
{
  namespace
  {
    /** |x|^2 + |dx/dr|^2. */
    class SquaredH1Norm : public Form
    {
    public:
      SquaredH1Norm()
        : Form({2, values_and_gradients, values_and_gradients, true})
      {}

      void
      evaluate(const Points &,
               const Pack *x,
               Pack *flux,
               Pack *tangent) const override
      {
        for (unsigned int i = 0; i < 6; ++i)
          {
            flux[i] = 2. * x[i];
            for (unsigned int j = 0; tangent != nullptr && j < 6; ++j)
              tangent[6 * i + j] = i == j ? 2. : 0.;
          }
      }

      Pack
      energy(const Points &, const Pack *x) const override
      {
        return std::inner_product(x, x + 6, x, Pack(0.));
      }
    };

    struct Determinant
    {
      template <typename Number>
      Number
      density(const Points &, const Matrix2<Number> &J) const
      {
        return determinant(J);
      }
    };

    /** The series that a plan asks for at one degree. */
    std::vector<Series>
    list_series(const StudyPlan &plan, const unsigned int degree)
    {
      std::vector<Series> list;
      for (const Scheme scheme : plan.schemes)
        {
          const bool lacks_newton = scheme == Scheme::rotation_free;
          std::vector<Iteration> iterations = plan.iterations;
          if (iterations.empty() || !is_non_divergence(scheme))
            iterations = {lacks_newton ? Iteration::fixed_point :
                                         Iteration::newton};
          for (const Iteration iteration : iterations)
            if (!lacks_newton || iteration != Iteration::newton)
              list.push_back({scheme, iteration, degree});
        }
      if (list.empty())
        throw InputError(
          "--iterations: 'rotation free' has no 'newton' iteration. "
          "Use 'fixed point' or 'anderson' with it.");
      return list;
    }

    /** The study at one degree. */
    class Ladder
    {
    public:
      Ladder(Task &task, const StudyPlan &plan)
        : task(task)
        , level(search_layouts(task, route_for(task.parameters).on_each_layout)
                  .value())
        , last_winslow(level)
      {
        level.space = base_space(task, *level.layout).value();
        series = list_series(plan, level.space.degree());
        solutions.resize(series.size());
      }

      /** Runs every series on the present level, and goes on to the next. */
      void
      climb()
      {
        task.say(
          concat("p = ", level.space.degree(), ", level ", n_levels + 1));
        Solution guess = level;
        guess.x.assign(2 * guess.space.n_dofs(), 0);
        extend_boundary(task, guess, Stage::laplace);
        Solution chain = guess;
        const auto follow = [&](const Scheme scheme) {
          Run run = timed(chain, scheme, Iteration::newton);
          if (!run.converged && scheme == Scheme::weak)
            {
              chain = carried_up(chain.space);
              run = timed(chain, scheme, Iteration::newton);
            }
          for (std::size_t k = 0; k < series.size(); ++k)
            if (series[k].scheme == scheme &&
                series[k].iteration == Iteration::newton)
              record(k, run, chain);
        };
        follow(Scheme::dg);
        if (!chain.converged)
          chain = carried_up(chain.space);
        follow(Scheme::weak);
        if (!chain.converged || !certify(task, chain))
          chain = carried_up(chain.space);
        follow(Scheme::winslow);
        if (chain.converged)
          last_winslow = chain;

        for (std::size_t k = 0; k < series.size(); ++k)
          if (series[k].runs.size() == n_levels)
            {
              Solution solution = guess;
              const Run run =
                timed(solution, series[k].scheme, series[k].iteration);
              record(k, run, solution);
            }
        ++n_levels;
        level.space = level.space.refined();
      }

      /** The series, with errors against Winslow's minimiser on the present
       * level. */
      std::vector<Series>
      finish()
      {
        task.say(concat("p = ", level.space.degree(), ", reference solution"));
        Solution best = carried_up(level.space);
        timed(best, Scheme::winslow, Iteration::newton);
        for (std::size_t k = 0; k < series.size(); ++k)
          for (std::size_t l = 0; l < n_levels; ++l)
            {
              const std::vector<Solution> &x = solutions[k];
              Run &run = series[k].runs[l];
              run.error = distance(x[l], best) / h1_norm(best);
              if (l >= 2)
                run.rate = std::log2(distance(x[l - 2], x[l - 1]) /
                                     distance(x[l - 1], x[l]));
            }
        return series;
      }

    private:
      /** The latest valid map, as a start where the paper's has failed. */
      Solution
      carried_up(const Space &space) const
      {
        Solution start = last_winslow;
        start.x = space.interpolate(start.space.patches(start.x));
        start.space = space;
        return start;
      }

      Run
      timed(Solution &solution, const Scheme scheme, const Iteration iteration)
      {
        task.parameters.solver.iteration = iteration;
        solution.stage = stage_of(scheme);
        solution.non_divergence.reset();
        if (is_non_divergence(scheme))
          solution.non_divergence = scheme;
        solution.equation = {scheme == Scheme::weak ?
                               weak_form(task.parameters.solver.epsilon) :
                               winslow_form(0),
                             solution.reference};
        const std::clock_t start = std::clock();
        Run run;
        run.converged = solve(task, solution, task.stopping());
        run.cpu_seconds = task.ranks.sum(std::clock() - start) / CLOCKS_PER_SEC;
        run.iterations = task.report.stages.back().iterations;
        return run;
      }

      void
      record(const std::size_t k, Run run, const Solution &solution)
      {
        run.control_points = solution.space.n_dofs();
        for (const KnotVector &chain : solution.space.chains())
          run.n_spans =
            std::max<unsigned int>(run.n_spans, spans(chain).size());
        if (run.converged)
          run.least_determinant = least_determinant(solution);
        series[k].runs.push_back(run);
        solutions[k].push_back(solution);
      }

      double
      least_determinant(const Solution &solution) const
      {
        const Mesh mesh(
          solution.space, {solution.reference, lobatto_rule(3)}, task.ranks);
        const Terms terms{energy_form(Determinant())};
        // The region has area one, so the mean is one over the reference
        // domain's.
        return least_density(mesh, terms, solution.x) *
               assemble_energy(
                 mesh, terms, solution.space.interpolate(*solution.reference));
      }

      double
      h1_norm(const Solution &solution) const
      {
        const TensorAssembler integrals(
          solution.space,
          solution.space,
          {std::make_shared<SquaredH1Norm>(), solution.reference});
        return std::sqrt(integrals.energy(solution.x, task.ranks));
      }

      double
      distance(Solution coarse, const Solution &fine) const
      {
        if (!coarse.converged || !fine.converged)
          return NAN;
        prolong(coarse, fine.space);
        add(coarse.x, -1, fine.x);
        return h1_norm(coarse);
      }

      Task &task;
      /** The layout, its reference map and the next space. */
      Solution level;
      /** At first, the map that the layout was chosen by. */
      Solution last_winslow;
      std::size_t n_levels = 0;
      std::vector<Series> series;
      std::vector<std::vector<Solution>> solutions;
    };
  } // namespace

  std::string
  Series::name() const
  {
    return name_of(scheme) +
           (is_non_divergence(scheme) ?
              ", " + iteration_names()[static_cast<std::size_t>(iteration)] :
              "");
  }

  std::vector<Series>
  carry_out(const StudyPlan &plan,
            const Outline &outline,
            const Parameters &parameters,
            const Ranks &ranks,
            const std::function<void(const std::string &)> &progress)
  {
    std::vector<Series> study;
    for (const unsigned int degree : plan.degrees.empty() ?
                                       std::vector{parameters.space.degree} :
                                       plan.degrees)
      {
        Parameters own = parameters;
        own.space.degree = degree;
        own.space.knot_spans = plan.n_spans;
        // The search checks the size of the last level, and solves on the
        // first.
        own.space.refinements = plan.n_levels - 1;
        own.solver.schemes = {Scheme::dg, Scheme::weak, Scheme::winslow};
        own.solver.iteration = Iteration::newton;
        own.solver.plain_path = false;
        own.control = {};
        const double unit = std::sqrt(outline.area());
        Task task{outline.rescaled(outline.centre(), unit),
                  outline.centre(),
                  unit,
                  own,
                  ranks,
                  {}};
        Ladder ladder(task, plan);
        task.parameters.solver.plain_path = parameters.solver.plain_path;
        task.progress = progress;
        for (unsigned int l = 0; l < plan.n_levels; ++l)
          ladder.climb();
        for (Series &series : ladder.finish())
          study.push_back(std::move(series));
      }
    return study;
  }
} // namespace harmap
