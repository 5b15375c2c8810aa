// The structure-preserving doubling algorithm for P = H + AᵀP (I + G P)⁻¹ A. Step k turns
// (A, G, H) into the coefficients of 2^k steps of the recursion, so that H tends to P.
#include <cmath>

#include "lqgame/interrupt.h"
#include "numerics/riccati.h"
#include "numerics/scratch.h"
#include "numerics/units.h"

namespace lqgame::numerics {
namespace {

/// Enough for a pole at the stability margin.
constexpr int kMaxDoublings = 52;

/// Completes the square in u:  A − B R⁻¹Nᵀ,  G = B R⁻¹Bᵀ  and  H = Q − N R⁻¹Nᵀ.
bool EliminateInputs(const RiccatiEquation& equation, Scratch& A, Scratch& G, Matrix& H) {
  const Index n = A.rows();
  Scratch solved(equation.R.rows(), 2 * n);
  solved << equation.B.transpose(), equation.N.transpose();
  if (!SolveInPlace(equation.R, solved)) return false;
  Multiply(equation.B, solved.leftCols(n), G);
  if (!equation.N.isZero(0)) {
    MultiplyAdd(equation.B, solved.rightCols(n), A, -1);
    MultiplyAdd(equation.N, solved.rightCols(n), H, -1);
  }
  Symmetrize(G);
  Symmetrize(H);
  return true;
}

/// C += A B, which is symmetric but for the error of a solve. The mean of its two triangles has
/// less of that error than either, and up to this order costs little more.
void AddProductOfSymmetricForm(const Operand& A, const Operand& B, const Target& C) {
  constexpr Index kLargestAveraged = 64;
  if (C.rows > kLargestAveraged) return AddSymmetricProduct(A, B, C);
  MultiplyAdd(A, B, C);
  Symmetrize(C);
}

/// G as Z E⁻¹ Zᵀ. Its rank starts at the number of inputs and doubles with each step. While that is
/// small, Woodbury's identity gives the step for about half the work.
class ThinFactor {
 public:
  explicit ThinFactor(const RiccatiEquation& equation) {
    constexpr Index kLeastOrder = 32;  // Below it, the many small products take longer.
    if (equation.A.rows() < kLeastOrder || 4 * equation.B.cols() > equation.A.rows()) return;
    Z_ = equation.B;
    E_ = equation.R;
  }

  bool in_use() const { return Z_.size() > 0; }

  /// Sets `step` to what H gains, and doubles A, G and the factor. That is no longer in use once
  /// its rank exceeds half the order.
  bool Double(const Matrix& H, Scratch& A, Scratch& G, Scratch& step) {
    const Index n = Z_.rows(), rank = Z_.cols();
    const Matrix HZ = Product(H, Z_), AZ = Product(A, Z_), slopes = Product(HZ.transpose(), A);
    Matrix curvature = E_, gain = slopes;
    MultiplyAdd(Z_.transpose(), HZ, curvature);
    Symmetrize(curvature);
    if (!SolveInPlace(curvature, gain)) return false;
    Matrix closed = A;
    MultiplyAdd(Z_, gain, closed, -1);
    step.setZero();
    AddSymmetricProduct(A.transpose(), Product(H, closed), step);
    Copy(Product(A, closed), A);

    Matrix solved = AZ.transpose();
    if (!SolveInPlace(curvature, solved)) return false;
    AddSymmetricProduct(AZ, solved, G);
    Z_.conservativeResize(n, 2 * rank);
    Z_.rightCols(rank) = AZ;
    E_ = BlockDiagonal({E_, curvature});
    if (4 * rank > n) Z_.resize(0, 0);
    return true;
  }

 private:
  Matrix Z_, E_;
};

/// Whether the step is small beside H in the units of every variable.
bool HasSettled(const Scratch& step, const Matrix& H, double last_step) {
  if (std::abs(step(0, 0)) > last_step * H.col(0).cwiseAbs().maxCoeff()) return false;
  Scratch sizes(H.rows(), 1);
  VariableSizes(H, sizes);
  sizes = sizes.cwiseAbs2();
  return RelativeResidual(step, sizes, 0) <= last_step;
}

}  // namespace

std::optional<Matrix> SolveByDoubling(const RiccatiEquation& equation,
                                      const std::function<bool(const Matrix&)>& observer,
                                      double last_step) {
  const Index n = equation.A.rows();
  Scratch A(equation.A), G(n, n), W(n, n), solved(n, 2 * n), products(n, 2 * n), At(n, n);
  Matrix H = equation.Q;
  if (!EliminateInputs(equation, A, G, H)) return {};
  ThinFactor thin(equation);
  for (int doubling = 0; doubling < kMaxDoublings; ++doubling) {
    CheckInterrupt();
    if (observer && !observer(H)) return {};
    if (thin.in_use()) {
      if (!thin.Double(H, A, G, W)) return {};
      H += W;
      if (HasSettled(W, H, last_step)) return H;
      continue;
    }
    // With W = I + G H:  H += AᵀH W⁻¹A,  G += A W⁻¹G Aᵀ,  A = A W⁻¹A.
    Multiply(G, H, W);
    W.diagonal().array() += 1;
    Copy(A, solved.leftCols(n));
    Copy(G, solved.rightCols(n));
    if (!SolveInPlace(W, solved)) return {};

    Copy(A.transpose(), At);
    Multiply(H, solved.leftCols(n), products.leftCols(n));
    W.setZero();
    AddProductOfSymmetricForm(At, products.leftCols(n), W);
    H += W;
    if (HasSettled(W, H, last_step)) return H;

    Multiply(A, solved, products);
    AddProductOfSymmetricForm(products.rightCols(n), At, G);
    Copy(products.leftCols(n), A);
  }
  return {};
}

std::optional<Twofold> SolveByTwofoldDoubling(const RiccatiEquation& equation,
                                              const Matrix& start) {
  // P − start solves the equation whose weights include one step of the cost-to-go `start`.
  const Twofold B = equation.B, AtP = Twofold(equation.A).transpose() * start;
  const Twofold R = B.transpose() * start * B + equation.R, N = AtP * B + equation.N;
  const Twofold gain = LeftDivide(R, N.transpose());
  const Matrix identity = Matrix::Identity(start.rows(), start.rows());
  Twofold A = equation.A - B * gain, G = SymmetricPart(B * LeftDivide(R, B.transpose()));
  Twofold H = SymmetricPart(AtP * equation.A + equation.Q - start - N * gain);
  for (int doubling = 0; doubling < kMaxDoublings && H.high.allFinite(); ++doubling) {
    CheckInterrupt();
    const Twofold W = G * H + identity, WA = LeftDivide(W, A);
    H = H + SymmetricPart(A.transpose() * H * WA);
    G = G + SymmetricPart(A * LeftDivide(W, G) * A.transpose());
    A = A * WA;
    if (A.high.norm() < kEpsilon) return H + start;
  }
  return {};
}

}  // namespace lqgame::numerics
