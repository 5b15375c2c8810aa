// What the methods may assume of the built-in estimators and controllers, but not of a user's.
#pragma once

namespace lqgame::plugins {

/// Marks an estimator or controller that reads nothing of a step but its matrices, and whether it
/// is the first, and that treats independent parts of a game independently. A method may then reuse
/// its answer for a step that repeats, and solve such parts one by one.
class StructurePreserving {
 public:
  virtual ~StructurePreserving() = default;

  /// Of an estimator: whether its filters expect the others' inputs, so that estimates without
  /// error stay so while all follow their gains.
  virtual bool expects_others() const { return true; }
};

}  // namespace lqgame::plugins
