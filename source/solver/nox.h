#pragma once
#include "base/library_lock.h"
#include "base/serial_libraries.h"
#include "space/vectors.h"

#include <NOX_Abstract_Group.H>
#include <NOX_LAPACK_Vector.H>
#include <NOX_Solver_Generic.H>
#include <NOX_StatusTest_Generic.H>
#include <Teuchos_ParameterList.hpp>

/** NOX's view of harmap's vectors and problems. */
namespace harmap::nox
{
  inline Vector
  entries_of(const NOX::Abstract::Vector &v)
  {
    const double *first = &static_cast<const NOX::LAPACK::Vector &>(v)(0);
    return {first, first + v.length()};
  }

  /** What an iteration supplies to NOX. */
  class Method : public NOX::StatusTest::Generic
  {
  public:
    using Status = NOX::StatusTest::StatusType;

    virtual Vector
    residual(const Vector &x) = 0;

    /** The step from x, where the residual is f; zero if there is none. */
    virtual Vector
    direction(const Vector &, const Vector &f)
    {
      return f;
    }

    Status
    checkStatus(const NOX::Solver::Generic &,
                NOX::StatusTest::CheckType) override
    {
      return status;
    }

    Status
    getStatus() const override
    {
      return status;
    }

    std::ostream &
    print(std::ostream &out, int) const override
    {
      return out;
    }

    /** Whether to go on. */
    Status status = NOX::StatusTest::Unconverged;
  };

  /** An iterate with its residual and its direction. */
  class Group : public NOX::Abstract::Group
  {
  public:
    using Base = NOX::Abstract::Group;
    using Adapted = NOX::Abstract::Vector;

    Group(Method &method, Vector &start)
      : method(method)
      , x(start.size(), start.data())
      , f(start.size())
      , step(f)
    {}

    Group(const Group &) = default;

    // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): vectors allow it
    Base &
    operator=(const Base &source) override
    {
      const auto &other = static_cast<const Group &>(source);
      x = other.x;
      f = other.f;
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
      setX(from.getX());
      x.update(length, direction, 1.);
    }

    ReturnType
    computeF() override
    {
      if (!has_f)
        f = method.residual(entries_of(x));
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
      step = method.direction(entries_of(x), entries_of(f));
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
      return f.norm();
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
    NOX::LAPACK::Vector x, f, step;
    bool has_f = false;
  };

  /** Runs a NOX solver, silently, from and into x; true if the method
   * converged. */
  template <typename Solver>
  bool
  run(Method &method, Teuchos::ParameterList options, Vector &x)
  {
    options.sublist("Printing").set("Output Information", 0);

    // OpenBLAS would start its threads for a sum of two vectors, and they spin.
    const SerialLibraries serial;
    // Only the set-up touches what Teuchos shares between objects.
    std::optional<LibraryLock> lock(std::in_place);
    Solver solver(Teuchos::rcp(new Group(method, x)),
                  Teuchos::rcpFromRef(method),
                  Teuchos::rcpFromRef(options));
    lock.reset();
    solver.solve();
    x = entries_of(solver.getSolutionGroup().getX());
    return method.status == NOX::StatusTest::Converged;
  }
} // namespace harmap::nox
