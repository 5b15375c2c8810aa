// The keys `set` and `sweep` of a stage: which values change, and what they become.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "io/document.h"
#include "lqgame/stage.h"
#include "pipeline/trial.h"

namespace lqgame::pipeline {

inline constexpr std::size_t kMaxCells = 1'000'000;

/// What tells a cell from the others of its stage, such as its game, method and swept values.
using Labels = std::vector<std::pair<std::string, Value>>;

template <typename Item>
void Append(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

/// "game = equal-sensors, penalty = -8". An empty value is left out.
std::string Describe(const Labels& labels);

/// A scalar as it was written, and anything else as one line of YAML.
std::string OptionText(const io::Node& node);

/// The items of a list, or else the node itself.
std::vector<io::Node> OneOrMany(const io::Node& node);

/// Whether the text spells the value.
bool Equals(const Value& value, const std::string& text);

/// Runs `work`, and gives an InputError from it the node's place in the file.
void At(const io::Node& node, const std::function<void()>& work);

/// Fails at the node if there are more than kMaxCells. A double cannot overflow on the way here.
void CheckCellCount(double cells, const io::Node& node);

struct Setting {
  enum class Target { kGame, kRandom, kMethod, kStage };

  Target target = Target::kGame;
  std::string path;  ///< Without the prefix that names the target.
  io::Node value;
  std::size_t axis = 0;
};

/// Every combination of the swept values. The last axis changes fastest.
class Sweep {
 public:
  /// Reads the keys `set` and `sweep`, where the node has them. A trial keeps the first and the
  /// last value of each axis, and any that it wants.
  Sweep(const io::Node& owner, const std::optional<Trial>& trial);

  std::size_t size() const { return size_; }

  std::vector<Setting> SettingsAt(std::size_t point) const;
  /// The axes in `unswept` have empty values.
  Labels LabelsAt(std::size_t point, const std::vector<std::size_t>& unswept = {}) const;

  bool Sets(Setting::Target target) const;

  /// The swept axes that change nothing but options of the method.
  std::vector<std::size_t> MethodAxes() const;

  const std::string& Name(std::size_t axis) const { return axes_[axis].name; }
  /// The labels of the only methods that an axis is for. Empty if it is for all.
  const std::vector<io::Node>& MethodsOn(std::size_t axis) const { return axes_[axis].methods; }
  std::size_t IndexOn(std::size_t axis, std::size_t point) const;

 private:
  struct Axis {
    std::string name;  ///< Empty for a value under `set`.
    std::vector<std::string> paths;
    io::Node node;
    std::vector<std::pair<Value, io::Node>> listed = {};
    std::vector<io::Node> methods = {};
    // A range, whose values are made on demand.
    double first = 0, last = 0;
    bool logarithmic = false;
    std::size_t size = 0;

    void ReadList(const io::Node& values);
    void ReadRange();
    double InRange(std::size_t i) const;
    std::pair<Value, io::Node> At(std::size_t i) const;
    bool SetsOnlyMethods() const;
    void Thin(const Trial& trial);
  };

  static Axis ReadAxis(const std::string& name, const io::Node& node);

  std::vector<Axis> axes_;
  std::size_t size_ = 1;
};

/// Sets an option, or with a path such as "solver.step" that of a nested plugin.
void SetOption(PluginChoice& choice, PluginKind kind, const std::string& path,
               const std::string& value, const Registry& registry);

}  // namespace lqgame::pipeline
