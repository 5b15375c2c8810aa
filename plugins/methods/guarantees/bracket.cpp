#include "methods/guarantees/bracket.h"

#include <algorithm>
#include <cmath>

namespace lqgame::guarantees {

Bracket::Bracket(const StandardForm& form)
    : form_(&form), best_{{{0, Idle(game(), 0)}, {1, Idle(game(), 1)}}} {}

bool Bracket::Offer(const Guarantee& guarantee) {
  if (!(guarantee.loss < best_[guarantee.player].loss)) return false;
  if (IsBluff(game(), guarantee, best_[0])) return false;
  Replace(guarantee);
  return true;
}

double Bracket::gap() const {
  if (!best_[0].bounded() || !best_[1].bounded()) return kInfinity;
  const double width = best_[0].loss + best_[1].loss;
  return width == 0 ? 0 : width / std::max(std::abs(lower()), std::abs(upper()));
}

double Bracket::scale() const {
  double scale = 0;
  for (const Guarantee& guarantee : best_) {
    if (guarantee.bounded()) scale = std::max(scale, std::abs(guarantee.loss));
  }
  scale += std::abs(form_->offset());
  return scale > 0 ? scale : 1;
}

Index Bracket::memory() const {
  return std::max(best_[0].strategy.memory(), best_[1].strategy.memory());
}

}  // namespace lqgame::guarantees
