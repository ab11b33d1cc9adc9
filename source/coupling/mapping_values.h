#pragma once
#include <deal.II/fe/fe_update_flags.h>
#include <deal.II/fe/mapping_q.h>

#include <array>

/**
 * Fills deal.II's FEValues from the exact derivatives of a map, for a MappingQ
 * whose map is no polynomial. MappingQ::transform() then works as it is.
 */
namespace harmap::mapping_values
{
  template <int dim>
  using Output =
    dealii::internal::FEValuesImplementation::MappingRelatedData<dim, dim>;

  template <int dim>
  using Data = typename dealii::MappingQ<dim>::InternalData;

  /** Without the tables of MappingQ's shape functions. The flags are those that
   * requires_update_flags() gives. */
  template <int dim>
  std::unique_ptr<Data<dim>>
  make_data(const unsigned int degree, const dealii::UpdateFlags flags)
  {
    auto data = std::make_unique<Data<dim>>(degree);
    data->update_each = flags;
    return data;
  }

  /** The highest order of the map's derivatives that the output holds. */
  template <int dim>
  unsigned int
  needed_order(const Output<dim> &output)
  {
    if (!output.jacobian_3rd_derivatives.empty() ||
        !output.jacobian_pushed_forward_3rd_derivatives.empty())
      return 4;
    if (!output.jacobian_2nd_derivatives.empty() ||
        !output.jacobian_pushed_forward_2nd_derivatives.empty())
      return 3;
    if (!output.jacobian_grads.empty() ||
        !output.jacobian_pushed_forward_grads.empty())
      return 2;
    return 1;
  }

  /** Makes room for what transform() reads, at n points. */
  template <int dim>
  void
  prepare(const Data<dim> &data,
          [[maybe_unused]] Output<dim> &output,
          const unsigned int n)
  {
    data.volume_elements.resize(n);
#if DEAL_II_VERSION_GTE(9, 5, 0)
    data.output_data = &output;
#else
    data.contravariant.resize(n);
    data.covariant.resize(n);
#endif
  }

  /** Stores the derivatives of one order at point q: by the unit coordinates,
   * and pushed forward to real ones. */
  template <int order, int dim, typename Derivative>
  void
  store_order(const Derivative &derivative,
              const dealii::Tensor<2, dim> &inverse,
              const unsigned int q,
              std::vector<dealii::DerivativeForm<order, dim, dim>> &plain,
              std::vector<dealii::Tensor<order + 1, dim>> &pushed)
  {
    if (plain.empty() && pushed.empty())
      return;
    using Tensor = dealii::Tensor<order, dim>;
    constexpr unsigned int n = Tensor::n_independent_components;
    std::array<dealii::Tensor<1, dim>, n> entries;
    const auto write = [&](auto &target) {
      for (unsigned int k = 0; k < n; ++k)
        for (unsigned int c = 0; c < dim; ++c)
          target[c][Tensor::unrolled_to_component_indices(k)] = entries[k][c];
    };
    for (unsigned int k = 0; k < n; ++k)
      {
        std::array<unsigned int, dim> counts{};
        for (unsigned int stride = 1; stride < n; stride *= dim)
          ++counts[k / stride % dim];
        entries[k] = derivative(counts);
      }
    if (!plain.empty())
      write(plain[q]);
    if (pushed.empty())
      return;
    for (unsigned int stride = 1; stride < n; stride *= dim)
      {
        const auto before = entries;
        for (unsigned int k = 0; k < n; ++k)
          {
            const unsigned int i = k / stride % dim;
            entries[k] = 0;
            for (unsigned int a = 0; a < dim; ++a)
              entries[k] += before[k - i * stride + a * stride] * inverse[a][i];
          }
      }
    write(pushed[q]);
  }

  /**
   * Stores all that is wanted at point q. derivative(counts) is the map derived
   * counts[d] times along axis d of the unit cell. On a face or another
   * surface,
   * @p normal is its normal in the unit cell; in a cell it is null.
   */
  template <int dim, typename Derivative>
  void
  store(const Derivative &derivative,
        const double weight,
        const dealii::Tensor<1, dim> *const normal,
        const unsigned int q,
        const Data<dim> &data,
        Output<dim> &output)
  {
    const auto set = [&](auto &values, const auto &value) {
      if (!values.empty())
        values[q] = value;
    };
    dealii::Tensor<2, dim> jacobian;
    for (unsigned int d = 0; d < dim; ++d)
      {
        std::array<unsigned int, dim> counts{};
        counts[d] = 1;
        const dealii::Tensor<1, dim> column = derivative(counts);
        for (unsigned int c = 0; c < dim; ++c)
          jacobian[c][d] = column[c];
      }
    const double det = determinant(jacobian);
    const dealii::Tensor<2, dim> inverse = invert(jacobian);

    set(output.quadrature_points,
        dealii::Point<dim>(derivative(std::array<unsigned int, dim>{})));
    set(output.jacobians, jacobian);
    set(output.inverse_jacobians, inverse);
    data.volume_elements[q] = det;
#if !DEAL_II_VERSION_GTE(9, 5, 0)
    data.contravariant[q] = jacobian;
    data.covariant[q] = transpose(inverse);
#endif
    store_order<2>(derivative,
                   inverse,
                   q,
                   output.jacobian_grads,
                   output.jacobian_pushed_forward_grads);
    store_order<3>(derivative,
                   inverse,
                   q,
                   output.jacobian_2nd_derivatives,
                   output.jacobian_pushed_forward_2nd_derivatives);
    store_order<4>(derivative,
                   inverse,
                   q,
                   output.jacobian_3rd_derivatives,
                   output.jacobian_pushed_forward_3rd_derivatives);
    if (normal == nullptr)
      return set(output.JxW_values, det * weight);

    // Nanson's formula: n da = det J J^-T N dA.
    const dealii::Tensor<1, dim> form = det * (*normal * inverse);
    set(output.boundary_forms, form);
    set(output.normal_vectors, form / form.norm());
    set(output.JxW_values, form.norm() * weight);
  }
} // namespace harmap::mapping_values
