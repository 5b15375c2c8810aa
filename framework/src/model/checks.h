// Checks on the matrices of games and strategies. Each throws InputError with the key at fault.
#pragma once

#include <string>
#include <string_view>

#include "lqgame/game.h"
#include "lqgame/linear_algebra.h"

namespace lqgame {

/// The size that a term must have, and in words why, such as "states by inputs".
struct Shape {
  Index rows;
  Index cols;
  std::string_view meaning;
};

enum class Structure { kGeneral, kSymmetric, kCovariance };

/// Checks the size, that every entry is finite, and the structure up to round-off.
void CheckMatrix(const std::string& key, Operand M, const Shape& shape,
                 Structure structure = Structure::kGeneral, std::optional<int> step = {});

/// Checks that a term which varies with time has a value for each step of the horizon.
void CheckLength(const std::string& key, std::size_t steps, std::optional<int> horizon);

/// Checks every value of a term. An absent term passes.
template <typename T>
void CheckSchedule(const std::string& key, const Schedule<T>& term, std::optional<int> horizon,
                   const Shape& shape, Structure structure = Structure::kGeneral) {
  if (term.varies()) CheckLength(key, term.values().size(), horizon);
  int t = 0;
  for (const T& value : term.values()) {
    CheckMatrix(key, value, shape, structure, term.varies() ? std::optional(t++) : std::nullopt);
  }
}

/// Checks a whole description, and the memory that solving it would take.
void CheckSpec(const GameSpec& spec);

}  // namespace lqgame
