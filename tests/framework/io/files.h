// What the tests of files share.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>
#include "support/catch.h"

#include "lqgame/io.h"
#include "support/paths.h"

namespace lqgame::test {

/// Some input, and part of the message with which it must be refused.
struct Refusal {
  std::string input;
  std::string message;
};

inline std::filesystem::path Data(const std::string& name) {
  return SourceDirectory() / "tests/framework/io/data" / name;
}

inline Game FromText(const std::string& text, const std::vector<std::string>& settings = {}) {
  return GameFile::FromText(text, "game.yaml").Build(settings);
}

/// The message of the InputError that the action throws.
inline std::string ErrorOf(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

/// Checks that `read` refuses each input with its message.
inline void CheckRefusals(const std::vector<Refusal>& refusals,
                          const std::function<void(const std::string&)>& read) {
  for (const Refusal& refusal : refusals) {
    INFO(refusal.input.substr(0, 400));
    CHECK_THAT(ErrorOf([&] { read(refusal.input); }), Catch::Contains(refusal.message));
  }
}

using Table = std::vector<std::vector<double>>;

/// Unlike matrices, tables of different sizes can be compared, and Catch prints them.
inline Table Entries(const Matrix& M) {
  Table rows(static_cast<std::size_t>(M.rows()));
  Index i = 0;
  for (std::vector<double>& row : rows) {
    for (Index j = 0; j < M.cols(); ++j) row.push_back(M(i, j));
    ++i;
  }
  return rows;
}

/// Checks that `read` gives the same matrix for each input.
inline void CheckReadings(const std::vector<std::string>& inputs, const Table& expected,
                          const std::function<Matrix(const std::string&)>& read) {
  for (const std::string& input : inputs) {
    INFO(input);
    Table found;
    CHECK(ErrorOf([&] { found = Entries(read(input)); }) == "(accepted)");
    CHECK(found == expected);
  }
}

inline std::string Replace(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(text.find(from) != std::string::npos);
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

}  // namespace lqgame::test
