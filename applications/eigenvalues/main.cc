// The least Dirichlet eigenvalues of the Laplacian in the splines of each given
// map. On patches of one cell, those are all of FE_Q.

#include <harmap/coupling/mapping.h>
#include <harmap/coupling/triangulation.h>
#include <harmap/io/files.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>

#include <Eigen/SparseCholesky>
#include <Spectra/MatOp/SparseSymMatProd.h>
#include <Spectra/SymGEigsShiftSolver.h>

#include <iostream>
#include <map>

namespace
{
  using Matrix = Eigen::SparseMatrix<double>;
  using Entries = std::vector<Eigen::Triplet<double>>;

  Matrix
  matrix_of(const std::size_t rows,
            const std::size_t columns,
            const Entries &entries)
  {
    Matrix matrix(rows, columns);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  /** From the control points off the boundary to the unknowns of FE_Q. */
  Matrix
  spline_basis(const harmap::Map &map,
               const harmap::SplineMapping &mapping,
               const dealii::DoFHandler<2> &dofs)
  {
    // Neighbouring patches hold the same points.
    std::map<std::pair<double, double>, int> numbers;
    Entries entries;
    std::vector<bool> is_done(dofs.n_dofs());
    const std::vector<dealii::Point<2>> &nodes =
      dofs.get_fe().get_unit_support_points();
    std::vector<dealii::types::global_dof_index> own(nodes.size());
    for (const auto &cell : dofs.active_cell_iterators())
      {
        cell->get_dof_indices(own);
        for (std::size_t i = 0; i < own.size(); ++i)
          if (!is_done[own[i]])
            {
              is_done[own[i]] = true;
              const harmap::Map::Location at = mapping.locate(cell, nodes[i]);
              for (const auto &function : map.basis(at))
                {
                  const harmap::Point point =
                    map.patches()[at.patch].points[function.index];
                  entries.emplace_back(
                    own[i],
                    numbers.emplace(std::pair(point.x, point.y), numbers.size())
                      .first->second,
                    function.value);
                }
            }
      }

    const dealii::IndexSet boundary =
      dealii::DoFTools::extract_boundary_dofs(dofs);
    std::vector<bool> is_fixed(numbers.size());
    for (const auto &entry : entries)
      if (entry.value() > 1e-8 && boundary.is_element(entry.row()))
        is_fixed[entry.col()] = true;
    Entries selection;
    for (std::size_t k = 0; k < is_fixed.size(); ++k)
      if (!is_fixed[k])
        selection.emplace_back(k, selection.size(), 1.);
    return matrix_of(dofs.n_dofs(), numbers.size(), entries) *
           matrix_of(numbers.size(), selection.size(), selection);
  }

  /** Takes the unknowns to the weighted gradients, and to the weighted values,
   * at the quadrature points. */
  class Sampling
  {
  public:
    explicit Sampling(const harmap::Map &map)
    {
      dealii::Triangulation<2> triangulation;
      harmap::make_triangulation(map, triangulation);
      const harmap::SplineMapping mapping(map);
      const dealii::FE_Q<2> fe(mapping.get_degree());
      dealii::DoFHandler<2> dofs(triangulation);
      dofs.distribute_dofs(fe);
      basis = spline_basis(map, mapping, dofs);

      dealii::FEValues<2> values(mapping,
                                 fe,
                                 dealii::QGauss<2>(fe.degree + 2),
                                 dealii::update_values |
                                   dealii::update_gradients |
                                   dealii::update_JxW_values);
      const unsigned int n = fe.n_dofs_per_cell(),
                         n_points = values.n_quadrature_points;
      for (const auto &cell : dofs.active_cell_iterators())
        {
          values.reinit(cell);
          Cell &own = cells.emplace_back(Cell{
            std::vector<dealii::types::global_dof_index>(n),
            {Eigen::MatrixXd(2 * n_points, n), Eigen::MatrixXd(n_points, n)}});
          cell->get_dof_indices(own.dofs);
          for (unsigned int q = 0; q < n_points; ++q)
            for (unsigned int i = 0; i < n; ++i)
              {
                const double root = std::sqrt(values.JxW(q));
                for (const unsigned int d : {0, 1})
                  own.samples[gradients](2 * q + d, i) =
                    root * values.shape_grad(i, q)[d];
                own.samples[shapes](q, i) = root * values.shape_value(i, q);
              }
        }
    }

    enum Kind
    {
      gradients,
      shapes
    };

    /** The stiffness or the mass matrix. */
    Matrix
    products(const Kind kind) const
    {
      Entries entries;
      for (const Cell &cell : cells)
        {
          const Eigen::MatrixXd block =
            cell.samples[kind].transpose() * cell.samples[kind];
          for (Eigen::Index i = 0; i < block.rows(); ++i)
            for (Eigen::Index j = 0; j < block.cols(); ++j)
              entries.emplace_back(cell.dofs[i], cell.dofs[j], block(i, j));
        }
      return basis.transpose() *
             Matrix(matrix_of(basis.rows(), basis.rows(), entries) * basis);
    }

    /** Of each column. They keep the digits that the stiffness matrix loses in
     * thin cells. */
    Eigen::RowVectorXd
    rayleigh_quotients(const Eigen::MatrixXd &modes) const
    {
      const Eigen::MatrixXd nodal = basis * modes;
      Eigen::MatrixXd squares = Eigen::MatrixXd::Zero(2, modes.cols());
      for (const Cell &cell : cells)
        for (const Kind kind : {gradients, shapes})
          squares.row(kind) +=
            (cell.samples[kind] * nodal(cell.dofs, Eigen::all))
              .colwise()
              .squaredNorm();
      return squares.row(gradients).cwiseQuotient(squares.row(shapes));
    }

  private:
    struct Cell
    {
      std::vector<dealii::types::global_dof_index> dofs;
      std::array<Eigen::MatrixXd, 2> samples;
    };

    Matrix basis;
    std::vector<Cell> cells;
  };

  /** The inverse of the stiffness matrix, as Spectra asks for it. */
  struct Inverse
  {
    using Scalar = double;

    Eigen::Index
    rows() const
    {
      return factors.rows();
    }

    void
    set_shift(double)
    {}

    void
    perform_op(const double *x, double *y) const
    {
      Eigen::VectorXd::Map(y, rows()) =
        factors.solve(Eigen::VectorXd::Map(x, rows()));
    }

    Eigen::SimplicialLDLT<Matrix> factors;
  };

  /** Prints the number of unknowns, and the eigenvalues. */
  void
  solve(const harmap::Map &map, const int count)
  {
    const Sampling sampling(map);
    const Matrix mass = sampling.products(Sampling::shapes);
    Inverse inverse;
    inverse.factors.compute(sampling.products(Sampling::gradients));
    Spectra::SparseSymMatProd<double> product(mass);
    Spectra::SymGEigsShiftSolver<Inverse,
                                 decltype(product),
                                 Spectra::GEigsMode::ShiftInvert>
      solver(inverse,
             product,
             count,
             std::min<int>(2 * count + 20, mass.rows()),
             0.);
    solver.init();
    solver.compute(Spectra::SortRule::LargestMagn,
                   1000,
                   1e-12,
                   Spectra::SortRule::SmallestAlge);
    if (solver.info() != Spectra::CompInfo::Successful)
      throw std::runtime_error(
        "The eigenvalues do not converge. Ask for fewer.");
    std::cout << mass.rows() << ' '
              << sampling.rayleigh_quotients(solver.eigenvectors())
                   .format(Eigen::IOFormat(15, Eigen::DontAlignCols))
              << std::endl;
  }
} // namespace

int
main(int argc, char **argv)
try
  {
    const int count = argc > 2 ? std::atoi(argv[1]) : 0;
    if (count < 1)
      throw std::runtime_error("Usage: eigenvalues COUNT MAP.xml...");
    for (int k = 2; k < argc; ++k)
      solve(harmap::read_map(argv[k]), count);
    return 0;
  }

catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 2;
  }
