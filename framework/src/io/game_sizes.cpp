#include "io/game_sizes.h"

#include <fmt/format.h>

#include "io/settings.h"
#include "model/limits.h"

namespace lqgame::io {
namespace {

using Size = std::optional<Index>;

Index Extent(const Array& array, std::size_t axis) { return static_cast<Index>(array.shape[axis]); }

// The size of a square matrix, unless it is a bare number.
Size SquareSize(const Term* term) {
  if (term == nullptr || term->sample().rank() == 0) return std::nullopt;
  for (const Array& array :
       {std::cref(term->sample()),
        std::cref(term->unlabelled() ? *term->unlabelled() : term->sample())}) {
    if (array.values.size() == 1) return 1;
    if (array.rank() == 2 && array.shape[0] == array.shape[1]) return Extent(array, 0);
  }
  term->node().Fail(
      fmt::format("expected a square matrix, found {}{}", Describe(term->sample()),
                  term->sample().rank() == 1 ? "; give it row by row, or as {diag: [...]}" : ""));
}

// The other size of B (whose axis 0 has the states) or C (axis 1), if the array can be one.
Size OtherSize(const Array& array, std::size_t state_axis, Index states) {
  if (array.rank() == 0) return states;
  if (array.rank() == 1 && states == 1) return Extent(array, 0);
  if (array.rank() == 1) return Extent(array, 0) == states ? Size(1) : std::nullopt;
  return Extent(array, state_axis) == states ? Size(Extent(array, 1 - state_axis)) : std::nullopt;
}

class SizeFinder {
 public:
  SizeFinder(const Node& root, TermReader& terms) : root_(root), terms_(terms) {}

  GameSizes Find() {
    const Node list = root_.At("players");
    for (const auto& [name, node] : NamedPlayers(root_))
      sizes_.players.push_back({name, node, {}, {}});
    if (sizes_.players.empty() || std::ssize(sizes_.players) > kMaxPlayers) {
      list.Fail(fmt::format("expected from 1 to {} players, found {}", kMaxPlayers,
                            sizes_.players.size()));
    }
    CheckNames();
    sizes_.states = CheckedDimension(States(), root_.At("A"), "states");
    for (PlayerSizes& player : sizes_.players) {
      const Term& B = terms_.Get(player.node.At("B"));
      player.inputs = {sizes_.inputs, Channels(B, 0, OwnPenalty(player))};
      sizes_.inputs = CheckedDimension(sizes_.inputs + player.inputs.size, B.node(), "inputs");
      player.readings = {sizes_.readings, 0};
      if (const Term* C = terms_.Find(player.node, "C")) {
        player.readings.size = Channels(*C, 1, terms_.Find(player.node, "V"));
        sizes_.readings =
            CheckedDimension(sizes_.readings + player.readings.size, C->node(), "readings");
      }
    }
    return std::move(sizes_);
  }

 private:
  void CheckNames() const {
    for (const PlayerSizes& player : sizes_.players) {
      const std::string& name = player.name;
      if (name == "diag" || name == "file" || name == "steps" || name == "variable") {
        player.node.Fail("this name is kept for a form of matrix; choose another");
      }
      for (const PlayerSizes* other = sizes_.players.data(); other != &player; ++other) {
        if (other->name == name) player.node.Fail("two players have this name");
      }
    }
  }

  static Index CheckedDimension(Index size, const Node& node, std::string_view what) {
    if (size > kMaxDimension) {
      node.Fail(fmt::format("{} {} are past the limit of {}", size, what, kMaxDimension));
    }
    return size;
  }

  std::optional<Node> CostOf(const PlayerSizes& player) const {
    const std::optional<Node> own = player.node.Find("cost");
    return own ? own : root_.Find("cost");
  }

  const Term* OwnPenalty(const PlayerSizes& player) {
    const std::optional<Node> cost = CostOf(player);
    const std::optional<Node> R = cost ? cost->Find("R") : std::nullopt;
    if (R && IsByPlayer(*R)) return terms_.Find(*R, player.name);
    return R && sizes_.players.size() == 1 ? &terms_.Get(*R) : nullptr;
  }

  // A decides, unless it is a bare number.
  Index States() {
    for (const char* name : {"A", "W", "X0"}) {
      if (const Size size = SquareSize(terms_.Find(root_, name))) return *size;
    }
    for (const PlayerSizes& player : sizes_.players) {
      const std::optional<Node> cost = CostOf(player);
      if (const Size size = SquareSize(cost ? terms_.Find(*cost, "Q") : nullptr)) return *size;
      for (const std::size_t axis : {0U, 1U}) {
        const Term* term = terms_.Find(player.node, axis == 0 ? "B" : "C");
        if (term && term->sample().rank() == 2 && !term->unlabelled())
          return Extent(term->sample(), axis);
      }
    }
    if (const Term* x0 = terms_.Find(root_, "x0"); x0 && !x0->is_zero() && !x0->unlabelled()) {
      return std::ssize(x0->sample().values);
    }
    for (const PlayerSizes& player : sizes_.players) {
      for (const char* name : {"B", "C"}) {
        const Term* term = terms_.Find(player.node, name);
        if (term == nullptr || term->sample().values.size() == 1) continue;
        term->node().Fail(
            "this could be a row or a column, since no matrix gives the number of "
            "states; write A in full, such as [[1]]");
      }
    }
    return 1;
  }

  // The number of inputs or readings. `weight` is the R or V that goes with them.
  Index Channels(const Term& term, std::size_t state_axis, const Term* weight) const {
    if (term.is_zero()) return SquareSize(weight).value_or(1);
    const Size whole = OtherSize(term.sample(), state_axis, sizes_.states);
    const Size trimmed =
        term.unlabelled() ? OtherSize(*term.unlabelled(), state_axis, sizes_.states) : std::nullopt;
    if (whole && trimmed) {
      const Size stated = SquareSize(weight);
      if (stated == whole || stated == trimmed) return *stated;
      const char* option = state_axis == 0 ? "index" : "header";
      term.node().Fail(fmt::format(
          "the first {} of the file counts from 0, and could be labels or data; add '{}: true' or "
          "'{}: false'",
          state_axis == 0 ? "column" : "row", option, option));
    }
    if (whole || trimmed) return whole ? *whole : *trimmed;
    const bool transposed = OtherSize(term.sample(), 1 - state_axis, sizes_.states).has_value();
    term.node().Fail(fmt::format("expected {} {}, one for each state, found {}{}", sizes_.states,
                                 state_axis == 0 ? "rows" : "columns", Describe(term.sample()),
                                 transposed ? "; is it transposed?" : ""));
  }

  const Node& root_;
  TermReader& terms_;
  GameSizes sizes_;
};

}  // namespace

bool IsByPlayer(const Node& node) { return node.is_map() && !IsMatrixForm(node); }

GameSizes InferSizes(const Node& root, TermReader& terms) { return SizeFinder(root, terms).Find(); }

}  // namespace lqgame::io
