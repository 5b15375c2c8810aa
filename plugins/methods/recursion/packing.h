// Matrices in and out of the flat vector that a fixed-point solver sees. A symmetric matrix is
// stored once, by its lower triangle.
#pragma once

#include <algorithm>

#include "lqgame/beliefs.h"

namespace lqgame::plugins {

/// Each of these walks the vector from the front. Write the layout once, as a template over them.
struct Counter {
  void Dense(const auto& M) { size += M.size(); }
  void Symmetric(const Matrix& M) { size += M.rows() * (M.rows() + 1) / 2; }

  Index size = 0;
};

struct Packer {
  void Dense(const auto& M) { at = std::copy_n(M.data(), M.size(), at); }
  void Symmetric(const Matrix& M) {
    for (Index j = 0; j < M.cols(); ++j) at = std::copy_n(&M(j, j), M.rows() - j, at);
  }

  double* at;
};

/// The matrices must already have their sizes.
struct Unpacker {
  void Dense(auto& M) {
    std::copy_n(at, M.size(), M.data());
    at += M.size();
  }
  void Symmetric(Matrix& M) {
    for (Index j = 0; j < M.cols(); ++j) {
      std::copy_n(at, M.rows() - j, &M(j, j));
      at += M.rows() - j;
    }
    // In bands, so that the rows being read stay in the cache.
    constexpr Index kBand = 16;
    for (Index first = 0; first < M.rows(); first += kBand) {
      for (Index j = first + 1; j < M.cols(); ++j) {
        for (Index i = first; i < std::min(j, first + kBand); ++i) M(i, j) = M(j, i);
      }
    }
  }

  const double* at;
};

/// The offsets k and p are unknowns only in an affine game. Otherwise they stay zero.
void WalkGains(const Game& game, auto& gains, auto& walker) {
  walker.Dense(gains.K);
  if (game.affine()) walker.Dense(gains.k);
}

void WalkCostToGo(const Game& game, auto& cost_to_go, auto& walker) {
  for (auto& [P, p] : cost_to_go) {
    walker.Symmetric(P);
    if (game.affine()) walker.Dense(p);
  }
}

inline Gains ZeroGains(const Game& game) {
  return {Matrix::Zero(game.num_inputs(), game.num_states()), Vector::Zero(game.num_inputs())};
}

}  // namespace lqgame::plugins
