#include "analysis/peak_gain.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "lqgame/error.h"

namespace lqgame {
namespace {

constexpr double kPi = std::numbers::pi;
constexpr double kPrecision = 1e-9;
constexpr int kMaxLevels = 60;

Matrix Solved(const Matrix& A, Matrix B) {
  if (!SolveInPlace(A, B)) {
    throw SolveError(Status::kFailed, "the frequency test met a singular matrix");
  }
  return B;
}

Matrix Blocks(const Matrix& a, const Matrix& b, const Matrix& c, const Matrix& d) {
  Matrix M(a.rows() + c.rows(), a.cols() + b.cols());
  M.topLeftCorner(a.rows(), a.cols()) = a;
  M.topRightCorner(b.rows(), b.cols()) = b;
  M.bottomLeftCorner(c.rows(), c.cols()) = c;
  M.bottomRightCorner(d.rows(), d.cols()) = d;
  return M;
}

/// The real matrix that acts on (Re v, Im v) as `real + i·imaginary` acts on v.
Matrix Embed(const Matrix& real, const Matrix& imaginary) {
  return Blocks(real, -imaginary, imaginary, real);
}

/// Scales (Re u, Im u) to unit length and turns its phase so that the largest entry is positive.
std::vector<std::complex<double>> Direction(const Vector& u, double frequency) {
  const Index m = u.size() / 2;
  std::vector<std::complex<double>> direction;
  for (Index i = 0; i < m; ++i) direction.emplace_back(u(i), u(m + i));
  const std::complex<double> largest =
      *std::ranges::max_element(direction, {}, [](auto entry) { return std::abs(entry); });
  if (largest == 0.0) return direction;
  double squared_length = 0;
  for (std::complex<double>& entry : direction) {
    entry /= largest;
    if (frequency == 0 || frequency == kPi) entry = entry.real();
    squared_length += std::norm(entry);
  }
  for (std::complex<double>& entry : direction) entry /= std::sqrt(squared_length);
  return direction;
}

/// The loop in terms of v, where u = K x + S⁻ᵀ v and S Sᵀ is the penalty.
class FrequencyTest {
 public:
  explicit FrequencyTest(const DrivenLoop& loop) : n_(loop.B.rows()), m_(loop.B.cols()) {
    const Matrix whiten =
        Solved(SquareRootFactor(loop.penalty).transpose(), Matrix::Identity(m_, m_));
    const Matrix T = Blocks(Matrix::Identity(n_, n_), Matrix::Zero(n_, m_), loop.K, whiten);
    A_ = loop.A + Product(loop.B, loop.K);
    B_ = Product(loop.B, whiten);
    input_ = T.bottomRows(m_);
    Matrix rest = loop.weight;
    rest.bottomRightCorner(m_, m_) -= loop.penalty;
    earned_ = -Congruence(T.transpose(), rest);
    paid_ = Congruence(input_.transpose(), loop.penalty);
    // At a pole of the open loop on the unit circle, motion needs no input: avoid 0 / 0.
    paid_.diagonal().tail(m_).array() += 1e-12;
  }

  /// Both ends of the band, and the frequencies of the least damped poles.
  std::vector<double> LikelyFrequencies() const {
    std::vector<std::complex<double>> poles = Eigenvalues(A_);
    std::erase_if(poles, [](auto pole) { return pole.imag() <= 0; });
    std::ranges::sort(poles, {}, [](auto pole) { return -std::abs(pole); });
    std::vector<double> frequencies = {0, kPi};
    for (std::size_t i = 0; i < poles.size() && i < 4; ++i) {
      frequencies.push_back(std::arg(poles[i]));
    }
    return frequencies;
  }

  /// The best direction at one frequency, by Dinkelbach's iteration for the largest ratio.
  Peak At(double frequency) const {
    const Matrix Z = Motion(frequency);
    const Matrix earned = Congruence(Z.transpose(), BlockDiagonal({earned_, earned_}));
    const Matrix paid = Congruence(Z.transpose(), BlockDiagonal({paid_, paid_}));
    double gain = 0;
    Vector v;
    for (int step = 0; step < kMaxLevels; ++step) {
      v = DecomposeSymmetric(gain * paid - earned).vectors.col(0);
      const double ratio =
          Congruence(v.transpose(), earned)(0, 0) / Congruence(v.transpose(), paid)(0, 0);
      if (!(ratio > gain * (1 + 1e-13))) break;
      gain = ratio;
    }
    const Vector u = Product(BlockDiagonal({input_, input_}), Product(Z, v));
    return {gain, frequency, Direction(u, frequency)};
  }

  /// Ascending frequencies, among which are all those where some direction's gain equals `level`.
  std::vector<double> Crossings(double level) const {
    std::vector<double> frequencies = {0, kPi};
    for (const std::complex<double> s : Eigenvalues(Hamiltonian(level))) {
      // A generous test for the imaginary axis: a false crossing only costs one evaluation.
      if (s.imag() > 0 && std::abs(s.real()) < 1e-2 * s.imag()) {
        frequencies.push_back(2 * std::atan(s.imag()));
      }
    }
    std::ranges::sort(frequencies);
    return frequencies;
  }

 private:
  /// The map from v to (x, v) in the steady state at this frequency, embedded.
  Matrix Motion(double frequency) const {
    const Matrix I = Matrix::Identity(n_, n_);
    const Matrix x = Solved(Embed(std::cos(frequency) * I - A_, std::sin(frequency) * I),
                            BlockDiagonal({B_, B_}));
    Matrix real(n_ + m_, m_), imaginary = Matrix::Zero(n_ + m_, m_);
    real.topRows(n_) = x.topLeftCorner(n_, m_);
    real.bottomRows(m_).setIdentity();
    imaginary.topRows(n_) = x.bottomLeftCorner(n_, m_);
    return Embed(real, imaginary);
  }

  /// With z = (1 + s) / (1 − s) and E = (I + A)⁻¹ the loop is s q = (I − 2E) q + E B v, where
  /// x = 2 E q − E B v. This is the Hamiltonian of level · paid − earned in those terms.
  Matrix Hamiltonian(double level) const {
    const Matrix I = Matrix::Identity(n_, n_);
    const Matrix E = Solved(I + A_, I), B = Product(E, B_);
    const Matrix T = Blocks(2 * E, -B, Matrix::Zero(m_, n_), Matrix::Identity(m_, m_));
    const Matrix M = Congruence(T.transpose(), Matrix(level * paid_ - earned_));
    const Matrix R = M.bottomRightCorner(m_, m_);
    const Matrix gain = Solved(R, M.bottomLeftCorner(m_, n_));
    const Matrix A = I - 2 * E - Product(B, gain);
    return Blocks(A, Product(B, Solved(R, B.transpose()), -1),
                  Product(M.topRightCorner(n_, m_), gain) - M.topLeftCorner(n_, n_),
                  -A.transpose());
  }

  Index n_, m_;
  Matrix A_, B_;
  Matrix input_;          // (x, v) → u.
  Matrix earned_, paid_;  // Quadratic forms in (x, v).
};

}  // namespace

Peak FindPeak(const DrivenLoop& loop) {
  const FrequencyTest test(loop);
  Peak peak = test.At(0);
  const auto improves = [&](double frequency) {
    Peak candidate = test.At(frequency);
    if (candidate.gain <= peak.gain * (1 + kPrecision)) return false;
    peak = std::move(candidate);
    return true;
  };
  for (const double frequency : test.LikelyFrequencies()) improves(frequency);

  // The gain can exceed a level only between two neighbouring crossings, and then does so all the
  // way between them.
  bool rising = true;
  for (int round = 0; rising && round < kMaxLevels; ++round) {
    const std::vector<double> crossings = test.Crossings(peak.gain * (1 + kPrecision) + kPrecision);
    rising = false;
    for (std::size_t i = 1; i < crossings.size(); ++i) {
      rising = improves((crossings[i - 1] + crossings[i]) / 2) || rising;
    }
  }
  return peak;
}

}  // namespace lqgame
