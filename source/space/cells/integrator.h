#pragma once
#include "space/cells/assembly.h"

namespace harmap
{
  /** Integrates the terms' form over one element. */
  class Integrator
  {
  public:
    /** Appends the element's indices to @p result, where its values follow. */
    Integrator(const Mesh &mesh,
               const Terms &terms,
               const Element &element,
               std::vector<Pack> &work,
               Mesh::Contributions &result);

    void
    energy(const Vector &x);

    /** The energy density at each point. */
    void
    densities(const Vector &x);

    void
    residual(const Vector &x);

    void
    jacobian(const Vector &x);

  private:
    /** A scalar unknown, whose coefficient of dof i is x[offset + i * stride].
     */
    struct Field
    {
      const Shapes *shapes;
      unsigned int offset, stride;
    };

    /** The most fields of a form, and the most maps that it knows. */
    static constexpr unsigned int max_fields = 12, max_known = 12;

    /** The room for this many packs at each pack of points. */
    Pack *
    take(std::size_t n);

    /** Writes a field's derivatives at the points, one after the other. */
    void
    interpolate(const Field &field,
                const Vector &x,
                Derivatives derivatives,
                Pack *result) const;

    /** Calls visit(pack, points, unknowns) for each pack of points. */
    template <typename Visit>
    void
    for_all_points(const Vector &x, const Visit &visit);

    /** Adds the derivative of the equations of one field by another field. */
    void
    add_block(unsigned int test_field,
              unsigned int trial_field,
              const Pack *tangents,
              Pack *products,
              double *block) const;

    const Terms &terms;
    const Element &element;
    const Form &form;
    const Derivatives trial, test;
    const unsigned int n_fields, n_packs, n_in, n_out;
    /** The number of sides, and of scalar fields in the given maps on all. */
    const unsigned int n_sides, n_given;
    std::array<Field, max_fields> fields;
    /** The number of the element's indices, and of one field's at most. */
    unsigned int size = 0, most_functions = 0;
    Pack *unused_work;
    std::vector<double> &values;
  };
} // namespace harmap
