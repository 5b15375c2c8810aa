// Exact first and second derivatives of a function that is written once, for any type of number:
//
//   spec.dynamics = lqgame::AutoDiff<3>([dt](int /*t*/, const auto& z) {
//     const auto& [angle, rate, torque] = z;
//     return std::array{angle + dt * rate, rate + dt * (torque - sin(angle))};
//   });
//
// This header needs Ceres, whose jets carry the derivatives. No other public header includes it.
#pragma once

#include <ceres/jet.h>

#include <array>
#include <cmath>
#include <compare>
#include <memory>
#include <type_traits>
#include <utility>

#include "lqgame/smooth_function.h"

namespace lqgame {
namespace autodiff {

inline double ValueOf(double x) { return x; }
template <typename T, int kSize>
double ValueOf(const ceres::Jet<T, kSize>& x) {
  return ValueOf(x.a);
}

template <typename T>
T Constant(double x) {
  if constexpr (std::is_same_v<T, double>) {
    return x;
  } else {
    return T(Constant<typename T::Scalar>(x));
  }
}

/// A double, a jet, or a jet of jets. Unlike the last it mixes freely with plain numbers. Call its
/// functions without a namespace: sin(x).
template <typename T>
struct Number {
  Number(double constant = 0) : carried(Constant<T>(constant)) {}

  static Number Of(const T& carried) {
    Number number;
    number.carried = carried;
    return number;
  }

  friend Number operator-(const Number& a) { return Of(-a.carried); }
  friend Number operator+(const Number& a, const Number& b) { return Of(a.carried + b.carried); }
  friend Number operator-(const Number& a, const Number& b) { return Of(a.carried - b.carried); }
  friend Number operator*(const Number& a, const Number& b) { return Of(a.carried * b.carried); }
  friend Number operator/(const Number& a, const Number& b) { return Of(a.carried / b.carried); }
  Number& operator+=(const Number& b) { return *this = *this + b; }
  Number& operator-=(const Number& b) { return *this = *this - b; }
  Number& operator*=(const Number& b) { return *this = *this * b; }
  Number& operator/=(const Number& b) { return *this = *this / b; }

  friend bool operator==(const Number& a, const Number& b) { return (a <=> b) == 0; }
  friend std::partial_ordering operator<=>(const Number& a, const Number& b) {
    return ValueOf(a.carried) <=> ValueOf(b.carried);
  }

  // Ceres has each of these for jets, and for doubles.
  friend Number sqrt(const Number& a) { return Of(ceres::sqrt(a.carried)); }
  friend Number exp(const Number& a) { return Of(ceres::exp(a.carried)); }
  friend Number log(const Number& a) { return Of(ceres::log(a.carried)); }
  friend Number sin(const Number& a) { return Of(ceres::sin(a.carried)); }
  friend Number cos(const Number& a) { return Of(ceres::cos(a.carried)); }
  friend Number tan(const Number& a) { return Of(ceres::tan(a.carried)); }
  friend Number asin(const Number& a) { return Of(ceres::asin(a.carried)); }
  friend Number acos(const Number& a) { return Of(ceres::acos(a.carried)); }
  friend Number atan(const Number& a) { return Of(ceres::atan(a.carried)); }
  friend Number sinh(const Number& a) { return Of(ceres::sinh(a.carried)); }
  friend Number cosh(const Number& a) { return Of(ceres::cosh(a.carried)); }
  friend Number tanh(const Number& a) { return Of(ceres::tanh(a.carried)); }
  friend Number pow(const Number& a, const Number& b) {
    return Of(ceres::pow(a.carried, b.carried));
  }
  /// Whole powers are products, since Ceres' rule has no second derivative at zero.
  friend Number pow(const Number& a, double b) {
    if (!std::isfinite(b) || b != std::floor(b)) return pow(a, Number(b));
    if (b <= 0) return b == 0 ? 1 : 1 / pow(a, -b);
    const Number root = pow(a, std::floor(b / 2));
    return std::fmod(b, 2) == 0 ? root * root : root * root * a;
  }
  friend Number atan2(const Number& y, const Number& x) {
    return Of(ceres::atan2(y.carried, x.carried));
  }

  friend Number abs(const Number& a) { return a < 0 ? -a : a; }
  friend Number min(const Number& a, const Number& b) { return b < a ? b : a; }
  friend Number max(const Number& a, const Number& b) { return a < b ? b : a; }
  friend Number hypot(const Number& a, const Number& b) { return sqrt(a * a + b * b); }
  /// log(1 + eᵃ), without overflow.
  friend Number softplus(const Number& a) { return a > 0 ? a + log(1 + exp(-a)) : log(1 + exp(a)); }

  T carried;
};

template <int kArguments, typename Functor>
class Differentiated final : public SmoothFunction {
  using Slope = ceres::Jet<double, kArguments>;
  using Curvature = ceres::Jet<Slope, kArguments>;

  // The values, as an array even if there is only one. `seed` makes argument j.
  template <typename T, typename Seed>
  static auto Call(const Functor& functor, int t, Seed seed) {
    std::array<Number<T>, kArguments> z;
    for (int j = 0; j < kArguments; ++j) z[j].carried = seed(j);
    auto values = functor(t, std::as_const(z));
    if constexpr (std::is_convertible_v<decltype(values), Number<T>>) {
      return std::array<Number<T>, 1>{values};
    } else {
      return values;
    }
  }

  static auto Values(const Functor& functor, int t, const Vector& z) {
    return Call<double>(functor, t, [&](int j) { return z(j); });
  }

 public:
  explicit Differentiated(Functor functor)
      : SmoothFunction(kArguments, std::tuple_size_v<decltype(Values(functor, 0, Vector()))>),
        functor_(std::move(functor)) {}

  void Evaluate(int t, const Vector& z, Vector* value) const override {
    Index k = 0;
    for (const auto& number : Values(functor_, t, z)) (*value)(k++) = number.carried;
  }

  void Jacobian(int t, const Vector& z, Matrix* jacobian) const override {
    Index k = 0;
    for (const auto& number : Call<Slope>(functor_, t, [&](int j) { return Slope(z(j), j); })) {
      jacobian->row(k++) = number.carried.v;
    }
  }

  void AddHessian(int t, const Vector& z, const Vector& weights, Matrix* hessian) const override {
    const auto values =
        Call<Curvature>(functor_, t, [&](int j) { return Curvature(Slope(z(j), j), j); });
    for (Index k = 0; k < num_values(); ++k) {
      if (weights(k) == 0) continue;
      for (int j = 0; j < kArguments; ++j) hessian->col(j) += weights(k) * values[k].carried.v[j].v;
    }
  }

  bool exact_derivatives() const override { return true; }

 private:
  Functor functor_;
};

}  // namespace autodiff

/// `functor(t, z)` takes the step and a std::array of kArguments numbers, and returns one number or
/// a std::array of them. A number takes (kArguments + 1)² doubles, on the stack.
template <int kArguments, typename Functor>
SharedFunction AutoDiff(Functor functor) {
  return std::make_shared<autodiff::Differentiated<kArguments, Functor>>(std::move(functor));
}

}  // namespace lqgame
