#pragma once
#include <array>

namespace harmap
{
  /** Vectors and matrices in the plane, over any number type. */
  template <typename Number>
  using Vector2 = std::array<Number, 2>;

  template <typename Number>
  struct Matrix2
  {
    Vector2<Number> rows[2];

    Matrix2() = default;

    Matrix2(const Number &a00,
            const Number &a01,
            const Number &a10,
            const Number &a11)
      : rows{{a00, a01}, {a10, a11}}
    {}

    Vector2<Number> &
    operator[](const unsigned int i)
    {
      return rows[i];
    }

    const Vector2<Number> &
    operator[](const unsigned int i) const
    {
      return rows[i];
    }

    Vector2<Number>
    column(const unsigned int j) const
    {
      return {rows[0][j], rows[1][j]};
    }

    static Matrix2
    identity()
    {
      return {1., 0., 0., 1.};
    }
  };

  template <typename A, typename B>
  auto
  dot(const Vector2<A> &a, const Vector2<B> &b)
  {
    return a[0] * b[0] + a[1] * b[1];
  }

  template <typename A, typename B>
  auto
  outer(const Vector2<A> &a, const Vector2<B> &b)
    -> Matrix2<decltype(a[0] * b[0])>
  {
    return {a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]};
  }

  template <typename A, typename B>
  auto
  operator+(const Matrix2<A> &a, const Matrix2<B> &b)
    -> Matrix2<decltype(a[0][0] + b[0][0])>
  {
    return {a[0][0] + b[0][0],
            a[0][1] + b[0][1],
            a[1][0] + b[1][0],
            a[1][1] + b[1][1]};
  }

  template <typename A, typename B>
  auto
  operator*(const Matrix2<A> &a, const Matrix2<B> &b)
    -> Matrix2<decltype(a[0][0] * b[0][0])>
  {
    return {dot(a[0], b.column(0)),
            dot(a[0], b.column(1)),
            dot(a[1], b.column(0)),
            dot(a[1], b.column(1))};
  }

  template <typename A, typename B>
  auto
  operator*(const Matrix2<A> &a, const Vector2<B> &b)
    -> Vector2<decltype(a[0][0] * b[0])>
  {
    return {dot(a[0], b), dot(a[1], b)};
  }

  template <typename A, typename B>
  auto
  scaled(const A &factor, const Matrix2<B> &a)
    -> Matrix2<decltype(factor * a[0][0])>
  {
    return {
      factor * a[0][0], factor * a[0][1], factor * a[1][0], factor * a[1][1]};
  }

  /** The Frobenius product a : b. */
  template <typename A, typename B>
  auto
  contract(const Matrix2<A> &a, const Matrix2<B> &b)
  {
    return dot(a[0], b[0]) + dot(a[1], b[1]);
  }

  template <typename Number>
  Matrix2<Number>
  transpose(const Matrix2<Number> &a)
  {
    return {a[0][0], a[1][0], a[0][1], a[1][1]};
  }

  template <typename Number>
  Number
  trace(const Matrix2<Number> &a)
  {
    return a[0][0] + a[1][1];
  }

  template <typename Number>
  Number
  determinant(const Matrix2<Number> &a)
  {
    return a[0][0] * a[1][1] - a[0][1] * a[1][0];
  }

  /** det(a) times the inverse of a. */
  template <typename Number>
  Matrix2<Number>
  adjugate(const Matrix2<Number> &a)
  {
    return {a[1][1], -a[0][1], -a[1][0], a[0][0]};
  }

  template <typename Number>
  Matrix2<Number>
  inverse(const Matrix2<Number> &a)
  {
    return scaled(1. / determinant(a), adjugate(a));
  }
} // namespace harmap
