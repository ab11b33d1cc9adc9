#pragma once
#include "base/dual.h"
#include "space/form.h"

#include <memory>

namespace harmap
{
  /** A scalar field's derivatives at a point, or the factors of a test
   * function's. */
  template <typename Number>
  struct Jet
  {
    /** In the order of Derivatives. */
    std::array<Number, 6> entries;

    Number &
    value()
    {
      return entries[0];
    }

    const Number &
    value() const
    {
      return entries[0];
    }

    Vector2<Number>
    gradient() const
    {
      return {entries[1], entries[2]};
    }

    Matrix2<Number>
    hessian() const
    {
      return {entries[3], entries[4], entries[4], entries[5]};
    }

    /** The flux of the term g . grad(phi). */
    void
    test_gradient(const Vector2<Number> &g)
    {
      entries[1] = g[0];
      entries[2] = g[1];
    }

    /** The flux of the term h : hessian(phi). */
    void
    test_hessian(const Matrix2<Number> &h)
    {
      entries[3] = h[0][0];
      entries[4] = h[0][1] + h[1][0];
      entries[5] = h[1][1];
    }
  };

  template <typename Number, std::size_t n>
  using Jets = std::array<Jet<Number>, n>;

  /** The Jacobian of the map made of the components first and first + 1. */
  template <typename Number, std::size_t n>
  Matrix2<Number>
  jacobian(const Jets<Number, n> &u, const unsigned int first = 0)
  {
    return {u[first].entries[1],
            u[first].entries[2],
            u[first + 1].entries[1],
            u[first + 1].entries[2]};
  }

  /** Sets the flux of the term f : d(phi)/dr for the components first and first
   * + 1. */
  template <typename Number, std::size_t n>
  void
  test_jacobian(Jets<Number, n> &flux,
                const Matrix2<Number> &f,
                const unsigned int first = 0)
  {
    flux[first].test_gradient(f[0]);
    flux[first + 1].test_gradient(f[1]);
  }

  /** The constants that FluxForm asks of its physics. */
  template <unsigned int n,
            const Derivatives &reads,
            const Derivatives &multiplies>
  struct FluxSignature
  {
    static constexpr unsigned int n_components = n;
    static constexpr Derivatives trial = reads, test = multiplies;
  };

  /**
   * The Form of a flux that is stated once, for any number type. Physics has
   * the constants of a FluxSignature, and
   *
   *   template <typename Number>
   *   void flux(const Points &, const Jets<Number, n> &u, Jets<Number, n>
   * &flux) const;
   */
  template <typename Physics>
  class FluxForm : public Form
  {
  public:
    explicit FluxForm(Physics physics)
      : Form({n, trial, test, false})
      , physics(std::move(physics))
    {}

    void
    evaluate(const Points &points,
             const Pack *unknowns,
             Pack *flux,
             Pack *tangent) const override
    {
      using Number = Dual<Pack, n_in>;
      if (tangent == nullptr)
        vectorised([&] {
          apply<Pack>(
            points,
            [&](const unsigned int j) { return unknowns[j]; },
            [&](const unsigned int i, const Pack &f) { flux[i] = f; });
        });
      else
        vectorised([&] {
          apply<Number>(
            points,
            [&](const unsigned int j) {
              return Number::variable(unknowns[j], j);
            },
            [&](const unsigned int i, const Number &f) {
              flux[i] = f.value;
              for (unsigned int j = 0; j < n_in; ++j)
                tangent[i * n_in + j] = f.slopes[j];
            });
        });
    }

  private:
    static constexpr unsigned int n = Physics::n_components;
    static constexpr Derivatives trial = Physics::trial, test = Physics::test;
    static constexpr unsigned int n_in = n * trial.count;

    template <typename Number, typename Read, typename Write>
    void
    apply(const Points &points, const Read &read, const Write &write) const
    {
      Jets<Number, n> u, flux;
#pragma GCC unroll 6
      for (unsigned int j = 0; j < n_in; ++j)
        u[j / trial.count].entries[trial.first + j % trial.count] = read(j);
      physics.flux(points, u, flux);
#pragma GCC unroll 6
      for (unsigned int i = 0; i < n * test.count; ++i)
        write(i, flux[i / test.count].entries[test.first + i % test.count]);
    }

    Physics physics;
  };

  /**
   * The Form of an energy density in a map's Jacobian J. Physics has
   *
   *   template <typename Number>
   *   Number density(const Points &, const Matrix2<Number> &J) const;
   */
  template <typename Physics>
  class EnergyForm : public Form
  {
  public:
    explicit EnergyForm(Physics physics)
      : Form({2, gradients_only, gradients_only, true})
      , physics(std::move(physics))
    {}

    void
    evaluate(const Points &points,
             const Pack *unknowns,
             Pack *flux,
             Pack *tangent) const override
    {
      using Once = Dual<Pack, 4>;
      using Twice = Dual<Once, 4>;
      const auto once = [&](const unsigned int j) {
        return Once::variable(unknowns[j], j);
      };
      if (tangent == nullptr)
        vectorised([&] {
          const Once e = density<Once>(points, once);
          for (unsigned int i = 0; i < 4; ++i)
            flux[i] = e.slopes[i];
        });
      else
        vectorised([&] {
          const Twice e = density<Twice>(points, [&](const unsigned int j) {
            return Twice::variable(once(j), j);
          });
#pragma GCC unroll 4
          for (unsigned int i = 0; i < 4; ++i)
            {
              flux[i] = e.value.slopes[i];
#pragma GCC unroll 4
              for (unsigned int j = 0; j <= i; ++j)
                tangent[4 * i + j] = tangent[4 * j + i] = e.slopes[i].slopes[j];
            }
        });
    }

    Pack
    energy(const Points &points, const Pack *unknowns) const override
    {
      Pack e;
      vectorised([&] {
        e = density<Pack>(points,
                          [&](const unsigned int j) { return unknowns[j]; });
      });
      return e;
    }

  private:
    template <typename Number, typename Read>
    Number
    density(const Points &points, const Read &read) const
    {
      return physics.density(
        points, Matrix2<Number>(read(0), read(1), read(2), read(3)));
    }

    Physics physics;
  };

  template <typename Physics>
  std::shared_ptr<const Form>
  flux_form(Physics physics)
  {
    return std::make_shared<FluxForm<Physics>>(std::move(physics));
  }

  template <typename Physics>
  std::shared_ptr<const Form>
  energy_form(Physics physics)
  {
    return std::make_shared<EnergyForm<Physics>>(std::move(physics));
  }
} // namespace harmap
