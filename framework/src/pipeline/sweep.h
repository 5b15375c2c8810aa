// The keys `set` and `sweep` of a stage: which values change, and what they become.
#pragma once

#include <string>
#include <vector>

#include "io/document.h"
#include "lqgame/stage.h"

namespace lqgame::pipeline {

inline constexpr std::size_t kMaxCells = 1'000'000;

/// What tells a cell from the others of its stage, such as its game, method and swept values.
using Labels = std::vector<std::pair<std::string, Value>>;

template <typename Item>
void Append(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

/// "game = equal-sensors, penalty = -8"
std::string Describe(const Labels& labels);

/// A scalar as it was written, and anything else as one line of YAML.
std::string OptionText(const io::Node& node);

/// The items of a list, or else the node itself.
std::vector<io::Node> OneOrMany(const io::Node& node);

/// Fails at the node if there are more than kMaxCells. A double cannot overflow on the way here.
void CheckCellCount(double cells, const io::Node& node);

struct Setting {
  enum class Target { kGame, kRandom, kMethod, kStage };

  Target target = Target::kGame;
  std::string path;  ///< Without the prefix that names the target.
  io::Node value;
};

/// Every combination of the swept values. The last axis changes fastest.
class Sweep {
 public:
  /// Reads the keys `set` and `sweep`, where the node has them.
  explicit Sweep(const io::Node& owner);

  std::size_t size() const { return size_; }

  std::vector<Setting> SettingsAt(std::size_t point) const;
  Labels LabelsAt(std::size_t point) const;

 private:
  struct Axis {
    std::string name;  ///< Empty for a value under `set`.
    std::vector<std::string> paths;
    io::Node node;
    std::vector<std::pair<Value, io::Node>> listed = {};
    // A range, whose values are made on demand.
    double first = 0, last = 0;
    bool logarithmic = false;
    std::size_t size = 0;

    void ReadList(const io::Node& values);
    void ReadRange();
    double InRange(std::size_t i) const;
  };

  static Axis ReadAxis(const std::string& name, const io::Node& node);
  std::size_t IndexOn(std::size_t axis, std::size_t point) const;

  std::vector<Axis> axes_;
  std::size_t size_ = 1;
};

/// Sets an option, or with a path such as "solver.step" that of a nested plugin.
void SetOption(PluginChoice& choice, PluginKind kind, const std::string& path,
               const std::string& value, const Registry& registry);

}  // namespace lqgame::pipeline
