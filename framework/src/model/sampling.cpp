// With z = (x, u, 1) and the input held, ż = 𝐀 z, and the cost's rate is zᵀ𝐐 z. The integrals are
// summed as series over a short interval, which is then doubled up to the sample. One exponential
// of Van Loan's block matrix would hold e^(−Aᵀh), which overflows for a stiff A.
#include "model/sampling.h"

#include <fmt/format.h>

#include <cmath>

#include "lqgame/error.h"
#include "lqgame/linear_algebra.h"

namespace lqgame {
namespace {

// Over the short interval each term is at most half of the last, over its number. So many terms
// also give the tiny variances at the end of a chain of integrators to full relative precision.
constexpr int kSeriesTerms = 24;
constexpr double kSeriesRatio = 0.5;

// Over an interval τ, with ρ the discount rate.
struct Integrals {
  Matrix change;                    // e^(𝐀τ) − I, which keeps the digits of slow modes.
  Matrix W;                         // W(τ) = ∫ e^(As) W e^(Aᵀs) ds.
  std::vector<Matrix> weights;      // ∫ e^(−ρs) e^(𝐀ᵀs) 𝐐 e^(𝐀s) ds, by objective.
  std::vector<double> noise_costs;  // ∫ e^(−ρs) tr(Q W(s)) ds.
};

// 𝐀, with further columns for S: the noise of a reading acts on the state as a held input does.
Matrix Generator(const Model& rates) {
  const Index n = rates.A.rows(), m = rates.B.cols();
  const Index correlated = rates.S.isZero(0) ? 0 : rates.S.cols();
  Matrix generator = Matrix::Zero(n + m + 1 + correlated, n + m + 1 + correlated);
  generator.topRows(n) << rates.A, rates.B, rates.c, rates.S.leftCols(correlated);
  return generator;
}

Matrix JointWeight(const Cost& cost, Index size) {
  const Index used = cost.Q.rows() + cost.R.rows() + 1;
  Matrix weight = Matrix::Zero(size, size);
  weight.topLeftCorner(used, used) << cost.Q, cost.N, cost.q, cost.N.transpose(), cost.R, cost.r,
      cost.q.transpose(), cost.r.transpose(), cost.constant;
  return weight;
}

// The rate of change of e^(−ρs) e^(As) X e^(Aᵀs) at 0.
Matrix Flow(Operand A, const Matrix& X, double rho) {
  Matrix rate = -rho * X;
  MultiplyAdd(A, X, rate, 2);
  Symmetrize(rate);
  return rate;
}

Integrals SumSeries(const Model& rates, double tau, double rho) {
  const Matrix step = tau * Generator(rates);
  const Index n = rates.A.rows(), size = step.rows();
  Integrals sums{Matrix::Zero(size, size), Matrix::Zero(n, n), {}, {}};
  sums.noise_costs.resize(rates.costs.size());

  // Y(s) = e^(−ρs) W(s) obeys Ẏ = Flow(A, Y) + e^(−ρs) W.
  Matrix power = step, Y = tau * rates.W, source = Y;
  for (int k = 1; k <= kSeriesTerms; ++k) {
    sums.change += power;
    sums.W += Y;
    for (std::size_t i = 0; i < rates.costs.size(); ++i) {
      sums.noise_costs[i] += tau / (k + 1) * rates.costs[i].Q.cwiseProduct(Y).sum();
    }
    power = Product(step, power, 1.0 / (k + 1));
    source *= -rho * tau / (k + 1);
    Y = Flow(step.topLeftCorner(n, n), Y, rho * tau) / (k + 1) + source;
  }
  sums.W *= std::exp(rho * tau);

  for (const Cost& cost : rates.costs) {
    Matrix term = tau * JointWeight(cost, size);
    Matrix& sum = sums.weights.emplace_back(term);
    for (int k = 2; k <= kSeriesTerms; ++k) {
      term = Flow(step.transpose(), term, rho * tau) / k;
      sum += term;
    }
  }
  return sums;
}

// The second interval starts where the first ends, and counts for `discount`.
void DoubleInterval(double discount, Integrals* sums) {
  const Index n = sums->W.rows();
  Matrix transition = sums->change;
  transition.diagonal().array() += 1;
  for (std::size_t i = 0; i < sums->weights.size(); ++i) {
    Matrix& weight = sums->weights[i];
    const double carried = weight.topLeftCorner(n, n).cwiseProduct(sums->W).sum();
    sums->noise_costs[i] += discount * (sums->noise_costs[i] + carried);
    weight += discount * Congruence(transition.transpose(), weight);
  }
  sums->W += Congruence(transition.topLeftCorner(n, n), sums->W);
  sums->change = 2 * sums->change + Product(sums->change, sums->change);
}

// An average cost is per unit of time, where the rest of the library averages over steps.
double TimeUnit(const GameSpec& spec) {
  return !spec.horizon && spec.discount_rate == 0 ? spec.sample_time.value_or(1) : 1;
}

[[noreturn]] void FailOverflow(double h) {
  throw InputError("sample_time",
                   fmt::format("the sampled game overflows at {}; take a shorter sample", h));
}

Integrals Integrate(const Model& rates, double h, double rho) {
  const Matrix sizes = rates.A.cwiseAbs();
  const double flow_norm =
      sizes.colwise().sum().maxCoeff() + sizes.rowwise().sum().maxCoeff() + rho;
  if (!std::isfinite(flow_norm * h)) FailOverflow(h);
  double tau = h;
  int doublings = 0;
  for (; flow_norm * tau > kSeriesRatio; ++doublings) tau /= 2;
  Integrals sums = SumSeries(rates, tau, rho);
  for (; doublings > 0; --doublings, tau *= 2) DoubleInterval(std::exp(-rho * tau), &sums);
  return sums;
}

}  // namespace

double HoldWeight(const GameSpec& spec) {
  const double h = spec.sample_time.value_or(1), rho = spec.discount_rate;
  return (rho > 0 ? -std::expm1(-rho * h) / rho : h) / TimeUnit(spec);
}

Model Sample(const GameSpec& spec, const Model& rates) {
  const double h = spec.sample_time.value_or(1);
  const Integrals sums = Integrate(rates, h, spec.discount_rate);
  const Range x{0, rates.A.rows()}, u{x.size, rates.B.cols()}, one{x.size + u.size, 1};
  Model step = rates;
  step.A = Block(sums.change, x, x);
  step.A.diagonal().array() += 1;
  step.B = Block(sums.change, x, u);
  step.c = Block(sums.change, x, one);
  step.W = sums.W;
  step.V /= h;
  if (!rates.S.isZero(0)) step.S = sums.change.topRightCorner(x.size, rates.S.cols()) / h;
  bool finite = sums.change.allFinite() && step.W.allFinite() && step.V.allFinite();

  const double unit = TimeUnit(spec);
  for (std::size_t i = 0; i < step.costs.size(); ++i) {
    const Matrix weight = sums.weights[i] / unit;
    step.costs[i] = {.Q = Block(weight, x, x),
                     .N = Block(weight, x, u),
                     .R = Block(weight, u, u),
                     .q = Block(weight, x, one),
                     .r = Block(weight, u, one),
                     .constant = weight(one.start, one.start) + sums.noise_costs[i] / unit};
    finite = finite && weight.allFinite() && std::isfinite(step.costs[i].constant);
  }
  if (!finite) FailOverflow(h);
  return step;
}

}  // namespace lqgame
