// What the readers of linear and nonlinear games share: parameters, time, and single terms.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "io/array_reader.h"
#include "io/settings.h"
#include "io/term.h"
#include "lqgame/game.h"

namespace lqgame::io {

using OptionalNode = std::optional<Node>;

/// The keys `time`, `sample_time`, `discount` and `discount_rate`, as in GameSpec and unchecked.
struct Timing {
  std::optional<TimeDomain> time;
  std::optional<double> sample_time;
  double discount = 1;
  double discount_rate = 0;
};

/// Every error is an InputError at the value concerned. An absent term stays absent.
class TermReader {
 public:
  /// Reads `parameters` and `horizon`. The game and the files must outlive the reader.
  TermReader(const EditedGame& game, MatrixFiles& files);

  const Parameters& parameters() const { return scope_.parameters; }
  std::optional<int> horizon() const { return scope_.horizon; }
  /// For a game that takes its horizon from elsewhere. Call it before any term is read.
  void set_horizon(int horizon) { scope_.horizon = horizon; }
  Timing ReadTiming();

  /// Either may be a formula.
  double Number(const Node& node);
  int Integer(const Node& node, int least, int most);

  /// The term as it is written, parsed once.
  const Term& Get(const Node& node);
  /// Null if the map has no such key.
  const Term* Find(const Node& map, std::string_view name);

  /// The term in this shape, with the settings of its entries applied.
  Schedule<Matrix> Matrices(const OptionalNode& node, Shape shape, bool symmetric = false);
  Schedule<Matrix> Symmetric(const OptionalNode& node, Index size);
  Schedule<Vector> Vectors(const OptionalNode& node, Index size);

  /// The one value of the term that `map` has under `name`.
  template <typename Dense>
  static Dense Constant(const Node& map, std::string_view name, const Schedule<Dense>& term) {
    if (term.varies()) map.At(name).Fail("this cannot vary with time");
    return term.empty() ? Dense() : term[0];
  }

  /// Counts memory against the limit, before it is taken.
  void Reserve(const Node& node, std::size_t steps, Shape shape);

  /// Throws if a setting names an entry of something that has not been read as a matrix.
  void CheckEntriesSet() const;

 private:
  void ReadParameters(const Node& map);
  std::optional<int> ReadHorizon();
  const Term& Checked(const Node& node, Shape shape);
  template <typename Dense>
  Schedule<Dense> Edited(Schedule<Dense> term, const Node& node, bool symmetric);

  const EditedGame& game_;
  Scope scope_;
  std::map<std::string, Term> terms_;
  std::size_t bytes_ = 0;
  std::set<std::string> edited_;
};

/// Throws a model's error at the place in the file that its key names.
[[noreturn]] void FailInFile(const EditedGame& game, const InputError& error);

/// Runs the model's checks, which know the key at fault but not its place.
template <typename Check>
auto Located(const EditedGame& game, Check check) {
  try {
    return check();
  } catch (const InputError& error) {
    FailInFile(game, error);
  }
}

}  // namespace lqgame::io
