#include "stages/statistics.h"

#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <limits>
#include <numeric>

namespace lqgame::stages {
namespace {

double SizeOf(const Sample& sample) { return static_cast<double>(sample.size()); }

// The regularised incomplete beta function Iₓ(a, b) gives the distributions of all three intervals.
double Beta(double a, double b, double x) {
  namespace policies = boost::math::policies;
  return boost::math::ibeta(a, b, x, policies::policy<policies::promote_double<false>>());
}

// The x with Iₓ(a, b) = p, by bisection to the last bit.
double InverseBeta(double a, double b, double p) {
  double low = 0, high = 1;
  while (true) {
    const double x = (low + high) / 2;
    if (x == low || x == high) return x;
    (Beta(a, b, x) < p ? low : high) = x;
  }
}

// The k-th of n sorted values exceeds the quantile if fewer than k fall below it, which has the
// probability I₁₋ₛ(n − k + 1, k). Returns the largest k for which that is at most `tail`, or 0.
std::size_t LowerRank(std::size_t n, double share, double tail) {
  std::size_t low = 0, high = n + 1;
  while (high - low > 1) {
    const std::size_t k = (low + high) / 2;
    const double miss = Beta(static_cast<double>(n - k + 1), static_cast<double>(k), 1 - share);
    (miss <= tail ? low : high) = k;
  }
  return low;
}

}  // namespace

double Sum(const Sample& sample) { return std::accumulate(sample.begin(), sample.end(), 0.0); }

double Mean(const Sample& sample) { return Sum(sample) / SizeOf(sample); }

double StandardDeviation(const Sample& sample) {
  const double mean = Mean(sample);
  double squares = 0;
  for (const double value : sample) squares += (value - mean) * (value - mean);
  return std::sqrt(squares / (SizeOf(sample) - 1));
}

double StandardError(const Sample& sample) {
  return StandardDeviation(sample) / std::sqrt(SizeOf(sample));
}

double Quantile(const Sample& sample, double share) {
  const double place = share * (SizeOf(sample) - 1);
  const auto below = static_cast<std::size_t>(place);
  const double weight = place - static_cast<double>(below);
  if (weight == 0 || sample[below] == sample[below + 1]) return sample[below];
  return (1 - weight) * sample[below] + weight * sample[below + 1];  // Keeps an infinite value.
}

Interval MeanInterval(const Sample& sample, double level) {
  const double freedom = SizeOf(sample) - 1;
  if (freedom == 0) return {std::nan(""), std::nan("")};
  const double x = InverseBeta(0.5, freedom / 2, level);  // P(|T| ≤ t), for x = t² / (ν + t²).
  const double half_width = std::sqrt(freedom * x / (1 - x)) * StandardError(sample);
  return {Mean(sample) - half_width, Mean(sample) + half_width};
}

Interval QuantileInterval(const Sample& sample, double share, double level) {
  constexpr double kNoEnd = std::numeric_limits<double>::infinity();
  const std::size_t n = sample.size();
  const std::size_t from_below = LowerRank(n, share, (1 - level) / 2);
  const std::size_t from_above = LowerRank(n, 1 - share, (1 - level) / 2);
  return {from_below == 0 ? -kNoEnd : sample[from_below - 1],
          from_above == 0 ? kNoEnd : sample[n - from_above]};
}

Interval ShareInterval(const Sample& sample, double level) {
  const double ones = Sum(sample), zeros = SizeOf(sample) - ones, tail = (1 - level) / 2;
  return {ones == 0 ? 0 : InverseBeta(ones, zeros + 1, tail),
          zeros == 0 ? 1 : InverseBeta(ones + 1, zeros, 1 - tail)};
}

}  // namespace lqgame::stages
