// What the built-in stages share for reading options and tables.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lqgame/stage.h"

namespace lqgame::stages {

using Row = std::vector<Value>;

/// The column that is 1 where a cost is that of a method that ran out of its budget.
inline constexpr const char* kUnfinished = "unfinished";

template <typename Item>
void Append(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

/// The number that the whole text spells, in any locale.
std::optional<double> ToFiniteNumber(std::string_view text);

/// The cells' labels, which are the columns before "status". None if there is no such column.
std::vector<std::string> LabelNames(const Table& table);

/// Throws InputError, which blames the option, if its text is empty.
const std::string& Required(const std::string& text, const std::string& option);

/// The indices of the columns that an option lists.
std::vector<std::size_t> ListedColumns(const Table& table, const std::string& list,
                                       const std::string& option);

/// The index of the column with exactly this name, or the number of columns.
std::size_t Position(const Table& table, const std::string& name);

/// Adds an empty column and returns its index. Throws InputError if the name is taken.
std::size_t AddColumn(Table& table, const std::string& name, const std::string& option);

inline bool IsEmpty(const Value& value) { return std::holds_alternative<std::monostate>(value); }

/// NaN for an empty value. Throws InputError, which blames the option, for text.
double Number(const Value& value, const std::string& option);

/// The inverse of Number: NaN becomes an empty value.
Value FromNumber(double number);

/// Whether the row comes from a cell that failed.
bool Failed(const Table& table, const Row& row);

/// Rows that agree in some columns.
struct Group {
  Row key;
  std::vector<const Row*> rows;

  /// The values of the key, with commas between them. Empty ones are left out.
  std::string Name() const;
};

std::vector<const Row*> AllRows(const Table& table);

/// The groups come in the order of their first rows.
std::vector<Group> GroupBy(const std::vector<const Row*>& rows,
                           const std::vector<std::size_t>& columns);

}  // namespace lqgame::stages
