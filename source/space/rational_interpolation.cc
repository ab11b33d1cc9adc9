#include "space/rational_interpolation.h"

#include "spline/interpolation.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    using Points = std::vector<Point>;

    /** The matrix from a spline's coefficients to its values at the Greville
     * points. */
    class Collocation
    {
    public:
      explicit Collocation(const KnotVector &basis)
        : degree(basis.degree)
        , inverse(basis)
      {
        for (const double t : inverse.points())
          rows.push_back(basis_values(basis, find_span(basis, t), t, 0));
      }

      Points
      apply(const Points &given, const bool is_transposed) const
      {
        Points result(given.size());
        for (std::size_t i = 0; i < rows.size(); ++i)
          for (std::size_t k = 0, j = rows[i].first; k <= degree; ++k, ++j)
            result[is_transposed ? j : i] +=
              rows[i].derivatives[0][k] * given[is_transposed ? i : j];
        return result;
      }

      Points
      solve(const Points &given, const bool is_transposed) const
      {
        return is_transposed ? inverse.solve_transposed(given) :
                               inverse.solve(given);
      }

    private:
      unsigned int degree;
      Interpolation inverse;
      std::vector<BasisValues> rows;
    };

    /** Applies an operation to all rows of a net, and then to all columns. */
    void
    transform(const std::array<KnotVector, 2> &bases,
              Points (Collocation::*operation)(const Points &, bool) const,
              const bool is_transposed,
              Points &net)
    {
      const std::array<std::size_t, 2> strides{1, bases[0].n_functions()};
      for (const unsigned int d : {0, 1})
        {
          const Collocation matrix(bases[d]);
          Points line(bases[d].n_functions());
          for (std::size_t j = 0; j < bases[1 - d].n_functions(); ++j)
            {
              for (std::size_t i = 0; i < line.size(); ++i)
                line[i] = net[j * strides[1 - d] + i * strides[d]];
              line = (matrix.*operation)(line, is_transposed);
              for (std::size_t i = 0; i < line.size(); ++i)
                net[j * strides[1 - d] + i * strides[d]] = line[i];
            }
        }
    }
  } // namespace

  RationalInterpolation::RationalInterpolation(Space given, Vector weights)
    : space(std::move(given))
    , weights(std::move(weights))
    , owners(space.n_dofs())
  {
    for (unsigned int patch = 0; patch < space.n_patches(); ++patch)
      for (const unsigned int dof : space.dofs(patch))
        owners[dof] = patch;
  }

  // With the collocation matrix C and the values W of w, it is C^-1 W C.
  Points
  RationalInterpolation::on_patch(const unsigned int patch,
                                  Points points,
                                  const bool is_transposed) const
  {
    const std::array<KnotVector, 2> &bases = space.bases(patch);
    Points w;
    for (const unsigned int dof : space.dofs(patch))
      w.emplace_back(weights[dof], 0);
    if (std::all_of(w.begin(), w.end(), [](const Point a) { return a.x == 1; }))
      return points;
    transform(bases, &Collocation::apply, false, w);

    transform(bases,
              is_transposed ? &Collocation::solve : &Collocation::apply,
              is_transposed,
              points);
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = w[i].x * points[i];
    transform(bases,
              is_transposed ? &Collocation::apply : &Collocation::solve,
              is_transposed,
              points);
    return points;
  }

  Vector
  RationalInterpolation::apply(const Vector &x) const
  {
    std::vector<Patch> patches = space.patches(x);
    for (unsigned int patch = 0; patch < patches.size(); ++patch)
      patches[patch].points =
        on_patch(patch, std::move(patches[patch].points), false);
    return space.coefficients(patches);
  }

  Vector
  RationalInterpolation::apply_transposed(const Vector &y) const
  {
    std::vector<Patch> patches = space.patches(y);
    Vector x(y.size());
    for (unsigned int patch = 0; patch < patches.size(); ++patch)
      {
        const std::vector<unsigned int> &dofs = space.dofs(patch);
        Points &points = patches[patch].points;
        for (std::size_t i = 0; i < dofs.size(); ++i)
          if (owners[dofs[i]] != patch)
            points[i] = {};
        points = on_patch(patch, std::move(points), true);
        for (std::size_t i = 0; i < dofs.size(); ++i)
          for (const unsigned int c : {0, 1})
            x[2 * dofs[i] + c] += points[i][c];
      }
    return x;
  }
} // namespace harmap
