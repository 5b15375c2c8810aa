// The key `methods` of a stage, crossed with its sweep. A method that lacks a swept option is a
// baseline: it has one cell where the others have one for each value.
#pragma once

#include "lqgame/registry.h"
#include "pipeline/sweep.h"

namespace lqgame::pipeline {

class MethodList {
 public:
  /// One method at one point of the sweep.
  struct Variant {
    std::size_t method = 0, point = 0;
    std::vector<std::size_t> unswept = {};  ///< The axes that do not reach this method.
  };

  MethodList() = default;

  /// Throws InputError if a method is at fault, or if none takes an option that the sweep sets.
  MethodList(const io::Node& stage, const Sweep& sweep, const Registry& registry);

  const std::vector<Variant>& variants() const { return variants_; }

  /// Empty if the stage has no `methods`, and so takes the default method's name.
  const std::string& Label(const Variant& variant) const { return listed_[variant.method].first; }

  /// With the swept options. A choice without a name stands for the default method.
  PluginChoice Choice(const Variant& variant, const Sweep& sweep, const Registry& registry) const;

 private:
  void Read(const io::Node& node, const Registry& registry);
  void CheckSettings(const Sweep& sweep, const std::vector<std::string>& taken,
                     const Registry& registry) const;

  /// Sets the options that the method takes, and returns their settings.
  std::vector<Setting> Apply(const Variant& variant, const Sweep& sweep, const Registry& registry,
                             PluginChoice& choice) const;

  std::vector<std::pair<std::string, PluginChoice>> listed_;
  std::vector<Variant> variants_;
};

}  // namespace lqgame::pipeline
