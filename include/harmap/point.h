#pragma once
#include <cmath>

namespace dealii
{
  template <int dim, typename Number>
  class Point;
}

namespace harmap
{
  /**
   * A point or a vector in the plane. It converts to and from dealii::Point<2>
   * without including that header, which takes seconds to compile.
   */
  struct Point
  {
    double x = 0;
    double y = 0;

    constexpr Point() = default;

    constexpr Point(const double x, const double y)
      : x(x)
      , y(y)
    {}

    template <typename Number>
    Point(const dealii::Point<2, Number> &p)
      : x(p[0])
      , y(p[1])
    {}

    template <typename Number>
    operator dealii::Point<2, Number>() const
    {
      return dealii::Point<2, Number>(x, y);
    }

    double
    operator[](const unsigned int i) const
    {
      return i == 0 ? x : y;
    }

    double &
    operator[](const unsigned int i)
    {
      return i == 0 ? x : y;
    }

    Point &
    operator+=(const Point b)
    {
      x += b.x;
      y += b.y;
      return *this;
    }

    Point &
    operator-=(const Point b)
    {
      x -= b.x;
      y -= b.y;
      return *this;
    }

    friend Point
    operator+(const Point a, const Point b)
    {
      return {a.x + b.x, a.y + b.y};
    }

    friend Point
    operator-(const Point a, const Point b)
    {
      return {a.x - b.x, a.y - b.y};
    }

    friend Point
    operator-(const Point a)
    {
      return {-a.x, -a.y};
    }

    friend Point
    operator*(const double s, const Point a)
    {
      return {s * a.x, s * a.y};
    }

    friend Point
    operator*(const Point a, const double s)
    {
      return s * a;
    }

    friend Point
    operator/(const Point a, const double s)
    {
      return {a.x / s, a.y / s};
    }

    friend bool
    operator==(const Point a, const Point b)
    {
      return a.x == b.x && a.y == b.y;
    }

    friend bool
    operator!=(const Point a, const Point b)
    {
      return !(a == b);
    }
  };

  inline double
  dot(const Point a, const Point b)
  {
    return a.x * b.x + a.y * b.y;
  }

  inline double
  cross(const Point a, const Point b)
  {
    return a.x * b.y - a.y * b.x;
  }

  inline double
  norm(const Point a)
  {
    return std::sqrt(dot(a, a));
  }
} // namespace harmap
