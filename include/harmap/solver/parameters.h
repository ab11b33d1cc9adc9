#pragma once
#include <vector>

namespace harmap
{
  /** The section "Solver" of docs/parameters.md. */
  struct SolverParameters
  {
    enum class Scheme
    {
      dg,
      hessian_recovery,
      rotation_free,
      weak,
      winslow
    };
    enum class Iteration
    {
      newton,
      fixed_point,
      anderson
    };

    /** Empty stands for "auto". */
    std::vector<Scheme> schemes;
    Iteration iteration = Iteration::newton;
    double tolerance = 1e-8;
    unsigned int max_iterations = 100;
    double newton_mu = 1e-5;
    double fixed_point_mu = 1e-4;
    double dg_eta = 10;
    double rotation_free_eta = 1e3;
    double rotation_free_alpha = 0.9;
    double epsilon = 1e-4;
    bool plain_path = false;
  };
} // namespace harmap
