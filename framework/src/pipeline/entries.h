// Entries of a result's matrices as columns, such as K.pursuer(1,3). There are too many to list, so
// a stage's table gains one when a later stage asks for it.
#pragma once

#include <string>
#include <string_view>

#include "lqgame/stage.h"

namespace lqgame::pipeline {

/// Whether the name is that of a matrix, with a capital, followed by one to three indices.
bool IsEntry(std::string_view name);

/// What Table::Column throws for an entry that the table lacks.
class MissingEntry : public InputError {
 public:
  MissingEntry(const std::string& option, const std::string& message, std::string_view name)
      : InputError(option, message), name_(name) {}

  const std::string& name() const { return name_; }

 private:
  std::string name_;
};

/// From the result's details, or else from its strategies. Empty if the result has no such entry,
/// or did not converge.
Value EntryOf(const Result& result, std::string_view name);

/// "K.pursuer (2 by 4), …"
std::string DescribeMatrices(const Result& result);

}  // namespace lqgame::pipeline
