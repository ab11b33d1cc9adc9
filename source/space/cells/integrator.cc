#include "space/cells/integrator.h"

#include "base/assert.h"
#include "spline/knot_vector.h"

#include <algorithm>
#include <utility>

namespace harmap
{
  namespace
  {
    const Form &
    form_on(const Element &element, const Terms &terms)
    {
      return element.kind == Element::cell      ? *terms.cell :
             element.kind == Element::interface ? *terms.interface :
                                                  *terms.boundary;
    }

    bool
    vanishes(const Pack *a, const unsigned int n, const unsigned int stride)
    {
      for (unsigned int k = 0; k < n; ++k)
        for (unsigned int lane = 0; lane < Pack::width; ++lane)
          if (a[k * stride][lane] != 0)
            return false;
      return true;
    }

    /** The next multiple of the four columns that are multiplied at once. */
    unsigned int
    padded(const unsigned int n)
    {
      return (n + 3) / 4 * 4;
    }
  } // namespace

  Integrator::Integrator(const Mesh &mesh,
                         const Terms &terms,
                         const Element &element,
                         std::vector<Pack> &work,
                         Mesh::Contributions &result)
    : terms(terms)
    , element(element)
    , form(form_on(element, terms))
    , trial(form.signature.trial)
    , test(form.signature.test)
    , n_fields(form.signature.n_components)
    , n_packs(element.weights.size())
    , n_in(n_fields * trial.count)
    , n_out(n_fields * test.count)
    , n_sides(element.kind == Element::interface ? 2 : 1)
    , n_given(2 * n_sides * terms.given.size())
    , values(result.values)
  {
    Assert(n_fields <= max_fields &&
             mesh.content.known.size() + n_given / 2 <= max_known,
           ExcMessage("A form reads too many fields."));
    const unsigned int stride =
      terms.cell->signature.n_components - terms.has_multiplier;
    for (unsigned int f = 0; f < n_fields; ++f)
      {
        const unsigned int c = f % (n_fields / n_sides);
        fields[f] =
          c < stride ?
            Field{&element.shapes[f * n_sides / n_fields], c, stride} :
            Field{&element.shapes[1], stride * mesh.space.n_dofs(), 1};
        const std::vector<unsigned int> &dofs = fields[f].shapes->dofs;
        for (const unsigned int dof : dofs)
          result.indices.push_back(fields[f].offset + dof * fields[f].stride);
        size += dofs.size();
        most_functions = std::max<unsigned int>(most_functions, dofs.size());
      }
    result.sizes.push_back(size);
    work.resize(std::max<std::size_t>(
      work.size(),
      n_packs * (n_in + 3 * n_given + n_out + n_out * n_in +
                 test.count * padded(most_functions))));
    unused_work = work.data();
  }

  Pack *
  Integrator::take(const std::size_t n)
  {
    unused_work += n * n_packs;
    return unused_work - n * n_packs;
  }

  void
  Integrator::interpolate(const Field &field,
                          const Vector &x,
                          const Derivatives derivatives,
                          Pack *result) const
  {
    const Shapes &shapes = *field.shapes;
    const unsigned int n = x.empty() ? 0 : shapes.dofs.size();
    std::array<double, (max_degree + 1) * (max_degree + 1)> coefficients;
    for (unsigned int i = 0; i < n; ++i)
      coefficients[i] = x[field.offset + shapes.dofs[i] * field.stride];
    combine(coefficients.data(),
            n,
            shapes(0, derivatives.first),
            shapes.index(1, 0),
            derivatives.count * n_packs,
            result);
  }

  template <typename Visit>
  void
  Integrator::for_all_points(const Vector &x, const Visit &visit)
  {
    Pack *const unknowns = take(n_in), *const given = take(3 * n_given);
    vectorised([&] {
      for (unsigned int f = 0; f < n_fields; ++f)
        interpolate(fields[f], x, trial, unknowns + f * trial.count * n_packs);
      for (unsigned int g = 0; g < n_given; ++g)
        interpolate({&element.shapes[g / 2 % n_sides], g % 2, 2},
                    *terms.given[g / 2 / n_sides],
                    values_and_gradients,
                    given + 3 * g * n_packs);
    });

    const unsigned int n_known = element.known.size() / n_packs;
    std::array<KnownMap, max_known> known;
    for (unsigned int pack = 0; pack < n_packs; ++pack)
      {
        std::copy_n(
          element.known.data() + pack * n_known, n_known, known.data());
        for (unsigned int g = 0; g < n_given; ++g)
          {
            const Pack *const d = given + 3 * g * n_packs + pack;
            known[n_known + g / 2].value[g % 2] = d[0];
            known[n_known + g / 2].gradient[g % 2] = {d[n_packs],
                                                      d[2 * n_packs]};
          }
        FacePoints points = element.points[pack];
        points.known = known.data();
        std::array<Pack, 6 * max_fields> at_points;
        for (unsigned int k = 0; k < n_in; ++k)
          at_points[k] = unknowns[k * n_packs + pack];
        visit(pack, points, at_points.data());
      }
  }

  void
  Integrator::energy(const Vector &x)
  {
    Pack sum = 0.;
    for_all_points(
      x, [&](const unsigned int pack, const Points &points, const Pack *u) {
        // An infinite density stays infinite beside a weight of zero.
        const Pack &weight = element.weights[pack];
        sum +=
          where_positive(weight * weight, weight * form.energy(points, u), 0.);
      });
    values.push_back(sum.sum());
  }

  void
  Integrator::densities(const Vector &x)
  {
    for_all_points(x, [&](unsigned int, const Points &points, const Pack *u) {
      values.resize(values.size() + Pack::width);
      form.energy(points, u).store(&values[values.size() - Pack::width]);
    });
  }

  void
  Integrator::residual(const Vector &x)
  {
    // The weighted fluxes, laid out like a function's row in Shapes::table.
    Pack *const fluxes = take(n_out);
    for_all_points(
      x, [&](const unsigned int pack, const Points &points, const Pack *u) {
        std::array<Pack, 6 * max_fields> flux;
        form.evaluate(points, u, flux.data(), nullptr);
        for (unsigned int k = 0; k < n_out; ++k)
          fluxes[k * n_packs + pack] = flux[k] * element.weights[pack];
      });

    values.resize(values.size() + size);
    double *entry = &values[values.size() - size];
    const unsigned int length = test.count * n_packs;
    vectorised([&] {
      for (unsigned int f = 0; f < n_fields; ++f)
        for (unsigned int i = 0; i < fields[f].shapes->dofs.size(); ++i)
          {
            const Pack *const shape = (*fields[f].shapes)(i, test.first);
            Pack sum = 0.;
            for (unsigned int k = 0; k < length; ++k)
              sum += shape[k] * fluxes[f * length + k];
            *entry++ = sum.sum();
          }
    });
  }

  void
  Integrator::add_block(const unsigned int test_field,
                        const unsigned int trial_field,
                        const Pack *tangents,
                        Pack *products,
                        double *block) const
  {
    const Shapes &rows = *fields[test_field].shapes,
                 &columns = *fields[trial_field].shapes;
    const unsigned int n_rows = rows.dofs.size(),
                       n_columns = columns.dofs.size(),
                       width = padded(n_columns), n_entries = n_out * n_in;

    // The change of the flux by each trial function, without the zero entries.
    std::array<unsigned int, 6> used;
    unsigned int n_used = 0;
    for (unsigned int a = 0; a < test.count; ++a)
      {
        Pack *const product = products + n_used * n_packs * width;
        bool is_used = false;
        for (unsigned int b = 0; b < trial.count; ++b)
          {
            const Pack *const tangent = tangents +
                                        (test_field * test.count + a) * n_in +
                                        trial_field * trial.count + b;
            if (vanishes(tangent, n_packs, n_entries))
              continue;
            if (!std::exchange(is_used, true))
              std::fill_n(product, n_packs * width, Pack(0.));
            const std::size_t step = columns.index(1, 0);
            for (unsigned int pack = 0; pack < n_packs; ++pack)
              {
                const Pack factor =
                  tangent[pack * n_entries] * element.weights[pack];
                const Pack *const shape = columns(0, trial.first + b) + pack;
                Pack *const row = product + pack * width;
                for (unsigned int j = 0; j < n_columns; ++j)
                  row[j] += factor * shape[j * step];
              }
          }
        if (is_used)
          used[n_used++] = test.first + a;
      }

    for (unsigned int i = 0; i < n_rows && n_used > 0; ++i)
      for (unsigned int j = 0; j < n_columns; j += 4)
        {
          Pack s0 = 0., s1 = 0., s2 = 0., s3 = 0.;
          const Pack *product = products + j;
          for (unsigned int a = 0; a < n_used; ++a)
            for (const Pack *shape = rows(i, used[a]), *end = shape + n_packs;
                 shape != end;
                 ++shape, product += width)
              {
                s0 += *shape * product[0];
                s1 += *shape * product[1];
                s2 += *shape * product[2];
                s3 += *shape * product[3];
              }
          const double sums[] = {s0.sum(), s1.sum(), s2.sum(), s3.sum()};
          for (unsigned int k = 0; k < 4 && j + k < n_columns; ++k)
            block[i * size + j + k] = sums[k];
        }
  }

  void
  Integrator::jacobian(const Vector &x)
  {
    Pack *const flux = take(n_out), *const tangents = take(n_out * n_in),
                *const products = take(test.count * padded(most_functions));
    for_all_points(
      x, [&](const unsigned int pack, const Points &points, const Pack *u) {
        Pack *const tangent = tangents + pack * n_out * n_in;
        if (terms.convexity > 0)
          form.evaluate_convexified(points, u, flux, tangent, terms.convexity);
        else
          form.evaluate(points, u, flux, tangent);
      });

    values.resize(values.size() + size * size);
    double *block = &values[values.size() - size * size];
    vectorised([&] {
      for (unsigned int f = 0; f < n_fields; ++f)
        {
          for (unsigned int g = 0; g < n_fields; ++g)
            {
              add_block(f, g, tangents, products, block);
              block += fields[g].shapes->dofs.size();
            }
          block += (fields[f].shapes->dofs.size() - 1) * size;
        }
    });
  }
} // namespace harmap
