// The reduced form of an experiment, which ExperimentOptions::quick asks for.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/document.h"

namespace lqgame::pipeline {

/// The stage with the entries under its key `quick` in place of its own. A null removes a key.
io::Node WithQuickKeys(const io::Node& stage);

/// Decides which values of a sweep, and which seeds of a family, a trial keeps.
class Trial {
 public:
  explicit Trial(const std::vector<std::pair<std::string, io::Node>>& stages);

  /// The values of this label that some stage's `where` asks for, as they were written.
  std::vector<std::string> Wanted(const std::string& label) const;

 private:
  std::map<std::string, std::vector<std::string>> wanted_;
};

}  // namespace lqgame::pipeline
