// The best pair of guarantees found so far.
#pragma once

#include <array>

#include "methods/guarantees/guarantee.h"
#include "methods/guarantees/security.h"
#include "methods/guarantees/standard_form.h"

namespace lqgame::guarantees {

class Bracket {
 public:
  /// Starts from idle players, with no bounds.
  explicit Bracket(const StandardForm& form);

  const StandardForm& form() const { return *form_; }
  const Game& game() const { return form_->game(); }
  const Guarantee& operator[](int player) const { return best_[player]; }

  /// Keeps the guarantee if it is the best of its player, and says whether it was.
  bool Offer(const Guarantee& guarantee);

  /// Keeps it in any case.
  void Replace(Guarantee guarantee) { best_[guarantee.player] = std::move(guarantee); }

  /// Where the player's first bounded strategy came from.
  Start start(int player) const { return starts_[player]; }
  void set_start(int player, Start start) { starts_[player] = start; }

  /// These include the cost of the means.
  double lower() const { return form_->offset() - best_[1].loss; }
  double upper() const { return form_->offset() + best_[0].loss; }
  double gap() const;

  /// The size against which to measure a change in a guarantee.
  double scale() const;

  Index memory() const;
  Profile Strategies() const { return form_->Restore(best_[0].strategy, best_[1].strategy); }

 private:
  const StandardForm* form_;
  std::array<Guarantee, 2> best_;
  std::array<Start, 2> starts_ = {};
};

}  // namespace lqgame::guarantees
