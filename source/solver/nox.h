#pragma once
#include "space/vectors.h"

#include <NOX_Abstract_Group.H>
#include <NOX_Abstract_Vector.H>
#include <NOX_Solver_Generic.H>
#include <NOX_StatusTest_Generic.H>
#include <Teuchos_ParameterList.hpp>

/** NOX's view of harmap's vectors and problems. */
namespace harmap::nox
{
  class VectorAdapter : public NOX::Abstract::Vector
  {
  public:
    using Base = NOX::Abstract::Vector;

    explicit VectorAdapter(harmap::Vector entries)
      : entries(std::move(entries))
    {}

    VectorAdapter(const VectorAdapter &) = default;

    static const harmap::Vector &
    of(const Base &v)
    {
      return static_cast<const VectorAdapter &>(v).entries;
    }

    Base &
    init(const double a) override
    {
      return assign([&](std::size_t) { return a; });
    }

    Base &
    random(bool, const int seed) override
    {
      return assign(
        [&](const std::size_t i) { return std::sin(1e4 * (seed + i * i)); });
    }

    Base &
    abs(const Base &y) override
    {
      return assign([&](const std::size_t i) { return std::abs(of(y)[i]); });
    }

    // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): copies entry by entry
    Base &
    operator=(const Base &y) override
    {
      return assign([&](const std::size_t i) { return of(y)[i]; });
    }

    Base &
    reciprocal(const Base &y) override
    {
      return assign([&](const std::size_t i) { return 1 / of(y)[i]; });
    }

    Base &
    scale(const double a) override
    {
      return assign([&](const std::size_t i) { return a * entries[i]; });
    }

    Base &
    scale(const Base &y) override
    {
      return assign([&](const std::size_t i) { return of(y)[i] * entries[i]; });
    }

    Base &
    update(const double a, const Base &y, const double c) override
    {
      return update(a, y, 0., y, c);
    }

    Base &
    update(const double a,
           const Base &y,
           const double b,
           const Base &z,
           const double c) override
    {
      return assign([&](const std::size_t i) {
        return a * of(y)[i] + b * of(z)[i] + (c == 0 ? 0 : c * entries[i]);
      });
    }

    Teuchos::RCP<Base>
    clone(NOX::CopyType) const override
    {
      return Teuchos::rcp(new VectorAdapter(entries));
    }

    double
    norm(const NormType type) const override
    {
      if (type == OneNorm)
        return std::accumulate(
          entries.begin(),
          entries.end(),
          0.,
          [](const double sum, const double a) { return sum + std::abs(a); });
      return type == MaxNorm ? max_norm(entries) : harmap::norm(entries);
    }

    double
    norm(const Base &weights) const override
    {
      return std::sqrt(
        VectorAdapter(entries).scale(weights).innerProduct(*this));
    }

    double
    innerProduct(const Base &y) const override
    {
      return dot(entries, of(y));
    }

    NOX::size_type
    length() const override
    {
      return entries.size();
    }

    harmap::Vector entries;

  private:
    template <typename Entry>
    Base &
    assign(const Entry &entry)
    {
      for (std::size_t i = 0; i < entries.size(); ++i)
        entries[i] = entry(i);
      return *this;
    }
  };

  /** What an iteration supplies to NOX. */
  class Method
  {
  public:
    virtual ~Method() = default;

    virtual Vector
    residual(const Vector &x) = 0;

    /** The step from x, where the residual is f; zero if there is none. */
    virtual Vector
    direction(const Vector &, const Vector &f)
    {
      return f;
    }

    /** Whether to go on. */
    NOX::StatusTest::StatusType status = NOX::StatusTest::Unconverged;
  };

  /** An iterate with its residual and its direction. */
  class Group : public NOX::Abstract::Group
  {
  public:
    using Base = NOX::Abstract::Group;
    using Adapted = NOX::Abstract::Vector;

    Group(Method &method, const Vector &start)
      : method(method)
      , x(start)
      , f(Vector(start.size()))
      , step(f)
    {}

    Group(const Group &) = default;

    // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): vectors allow it
    Base &
    operator=(const Base &source) override
    {
      const auto &other = static_cast<const Group &>(source);
      x.entries = other.x.entries;
      f.entries = other.f.entries;
      has_f = other.has_f;
      return *this;
    }

    void
    setX(const Adapted &y) override
    {
      x = y;
      has_f = false;
    }

    void
    computeX(const Base &from,
             const Adapted &direction,
             const double length) override
    {
      x.update(1., from.getX(), length, direction, 0.);
      has_f = false;
    }

    ReturnType
    computeF() override
    {
      if (!has_f)
        f.entries = method.residual(x.entries);
      has_f = true;
      return Ok;
    }

    /** The method decides in direction() whether it needs a new Jacobian. */
    ReturnType
    computeJacobian() override
    {
      return Ok;
    }

    ReturnType
    computeNewton(Teuchos::ParameterList &) override
    {
      step.entries = method.direction(x.entries, f.entries);
      return Ok;
    }

    bool
    isF() const override
    {
      return has_f;
    }

    const Adapted &
    getX() const override
    {
      return x;
    }

    const Adapted &
    getF() const override
    {
      return f;
    }

    double
    getNormF() const override
    {
      return norm(f.entries);
    }

    const Adapted &
    getGradient() const override
    {
      return f;
    }

    const Adapted &
    getNewton() const override
    {
      return step;
    }

    Teuchos::RCP<const Adapted>
    getXPtr() const override
    {
      return Teuchos::rcpFromRef(x);
    }

    Teuchos::RCP<const Adapted>
    getFPtr() const override
    {
      return Teuchos::rcpFromRef(f);
    }

    Teuchos::RCP<const Adapted>
    getGradientPtr() const override
    {
      return Teuchos::rcpFromRef(f);
    }

    Teuchos::RCP<const Adapted>
    getNewtonPtr() const override
    {
      return Teuchos::rcpFromRef(step);
    }

    Teuchos::RCP<Base>
    clone(NOX::CopyType) const override
    {
      return Teuchos::rcp(new Group(*this));
    }

  private:
    Method &method;
    VectorAdapter x, f, step;
    bool has_f = false;
  };

  /** Reports the method's own status. */
  class StatusTest : public NOX::StatusTest::Generic
  {
  public:
    explicit StatusTest(const Method &method)
      : method(method)
    {}

    NOX::StatusTest::StatusType
    checkStatus(const NOX::Solver::Generic &,
                NOX::StatusTest::CheckType) override
    {
      return method.status;
    }

    NOX::StatusTest::StatusType
    getStatus() const override
    {
      return method.status;
    }

    std::ostream &
    print(std::ostream &out, int) const override
    {
      return out;
    }

  private:
    const Method &method;
  };

  /** Runs a NOX solver, silently, from and into x; true if the method
   * converged. */
  template <typename Solver>
  bool
  run(Method &method, Teuchos::ParameterList options, Vector &x)
  {
    options.sublist("Printing").set("Output Information", 0);
    StatusTest test(method);
    Solver solver(Teuchos::rcp(new Group(method, x)),
                  Teuchos::rcpFromRef(test),
                  Teuchos::rcpFromRef(options));
    solver.solve();
    x = VectorAdapter::of(solver.getSolutionGroup().getX());
    return method.status == NOX::StatusTest::Converged;
  }
} // namespace harmap::nox
