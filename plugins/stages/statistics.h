// Statistics of a sample, and confidence intervals for them.
#pragma once

#include <vector>

namespace lqgame::stages {

using Sample = std::vector<double>;  ///< Sorted, and not empty.

double Sum(const Sample& sample);
double Mean(const Sample& sample);

/// With n − 1 in the denominator, so NaN for one value.
double StandardDeviation(const Sample& sample);
double StandardError(const Sample& sample);

/// Interpolates linearly between the sorted values, as NumPy and R do by default.
double Quantile(const Sample& sample, double share);

/// Two-sided. `level` is its probability, such as 0.95.
struct Interval {
  double low, high;
};

/// Student's t interval, which is exact for a normal population. NaN for one value.
Interval MeanInterval(const Sample& sample, double level);

/// A pair of the sorted values, which holds for any population. An end is infinite where the sample
/// is too small to give one.
Interval QuantileInterval(const Sample& sample, double share, double level);

/// For a sample of zeros and ones: the exact interval of Clopper and Pearson (Biometrika, 1934).
Interval ShareInterval(const Sample& sample, double level);

}  // namespace lqgame::stages
