// Values to Python and back. Everything is copied, so no array points into the library, and the
// library never sees a stride or a dtype. Time is an array's first axis. All of it needs the GIL.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "bindings.h"
#include "io/array.h"
#include "lqgame/game.h"
#include "lqgame/result.h"
#include "lqgame/stage.h"

namespace lqgame::python {

/// Anything that NumPy can make real numbers of. Throws InputError, as every Assign does.
io::Array ReadArray(nb::handle object, const std::string& key);

nb::object ToPython(bool flag);
nb::object ToPython(int number);
nb::object ToPython(std::int64_t number);
nb::object ToPython(std::size_t number);
nb::object ToPython(double number);
nb::object ToPython(const std::string& text);
nb::object ToPython(const std::filesystem::path& path);
nb::object ToPython(Status status);
nb::object ToPython(Range range);
nb::object ToPython(const Value& value);
nb::object ToPython(const Vector& vector);
nb::object ToPython(const Matrix& matrix);
nb::object ToPython(const std::vector<double>& numbers);
nb::object ToPython(const Schedule<Vector>& term);
nb::object ToPython(const Schedule<Matrix>& term);
nb::object ToPython(const Game& game);
nb::object ToPython(const Result& result);

void Assign(nb::handle object, const std::string& key, bool* flag);
void Assign(nb::handle object, const std::string& key, double* number);
void Assign(nb::handle object, const std::string& key, std::string* text);
void Assign(nb::handle object, const std::string& key, Status* status);
void Assign(nb::handle object, const std::string& key, Value* value);
void Assign(nb::handle object, const std::string& key, Vector* vector);
void Assign(nb::handle object, const std::string& key, Matrix* matrix);
void Assign(nb::handle object, const std::string& key, std::vector<double>* numbers);
void Assign(nb::handle object, const std::string& key, Schedule<Vector>* term);
void Assign(nb::handle object, const std::string& key, Schedule<Matrix>* term);

[[noreturn]] void WrongType(nb::handle object, const std::string& key, const std::string& expected);

/// Throws InputError unless the size is right. The library checks no workspace that it is handed.
void CheckSize(const Matrix& M, Index rows, Index columns, const std::string& key);

// ---- Structs, which are dataclasses in Python. records.h lists their fields. ----

enum class Form {
  kPlain,
  kOptional,  ///< A matrix that is None where it is empty.
  kByStep,    ///< The same, with a column for each step: Python has its transpose.
};

template <typename Struct, typename Member>
struct Field {
  const char* name;
  Member Struct::*member;
  Form form = Form::kPlain;
};
template <typename Struct, typename Member>
Field(const char*, Member Struct::*, Form = {}) -> Field<Struct, Member>;

template <typename... Fields>
struct Record {
  constexpr explicit Record(const char* python_class, Fields... all)
      : name(python_class), fields(all...) {}

  template <typename Visit>
  void ForEach(Visit visit) const {
    std::apply([&](const auto&... field) { (visit(field), ...); }, fields);
  }

  const char* name;
  std::tuple<Fields...> fields;
};

template <typename Struct>
inline constexpr bool kRecord = false;

template <typename Struct>
concept IsRecord = requires {
  kRecord<Struct>.fields;
};

template <IsRecord Struct>
nb::object ToPython(const Struct& record);
template <IsRecord Struct>
void Assign(nb::handle object, const std::string& key, Struct* record);

template <typename T>
nb::object ToPython(const std::optional<T>& value) {
  return value ? ToPython(*value) : nb::none();
}

template <typename T>
nb::object ToPython(const std::vector<T>& items) {
  nb::list list;
  for (const T& item : items) list.append(ToPython(item));
  return list;
}

template <typename T>
nb::object ToPython(const std::map<std::string, T>& entries) {
  nb::dict dict;
  for (const auto& [name, value] : entries) dict[ToPython(name)] = ToPython(value);
  return dict;
}

template <typename T>
void Assign(nb::handle object, const std::string& key, std::optional<T>* value) {
  if (!object.is_none()) Assign(object, key, &value->emplace());
}

template <typename T>
void Assign(nb::handle object, const std::string& key, std::vector<T>* items) {
  if (!nb::isinstance<nb::list>(object) && !nb::isinstance<nb::tuple>(object)) {
    WrongType(object, key, "a list");
  }
  items->clear();
  // A copy, since converting an item can run code that changes the list.
  for (const nb::handle item : nb::tuple(object)) {
    const std::string item_key = key + '.' + std::to_string(items->size());
    Assign(item, item_key, &items->emplace_back());
  }
}

template <typename T>
void Assign(nb::handle object, const std::string& key, std::map<std::string, T>* entries) {
  if (!nb::isinstance<nb::dict>(object)) WrongType(object, key, "a dict");
  for (const nb::handle item : nb::borrow<nb::dict>(object).items()) {
    std::string name;
    Assign(item[0], key, &name);
    Assign(item[1], key + '.' += name, &(*entries)[name]);
  }
}

template <typename T>
T Read(nb::handle object, const std::string& key) {
  T value{};
  Assign(object, key, &value);
  return value;
}

nb::object ToPython(const Matrix& matrix, Form form);
void Assign(nb::handle object, const std::string& key, Matrix* matrix, Form form);

template <IsRecord Struct>
nb::object ToPython(const Struct& record) {
  nb::dict fields;
  kRecord<Struct>.ForEach([&](const auto& field) {
    const auto& value = record.*field.member;
    if constexpr (std::is_same_v<decltype(value), const Matrix&>) {
      fields[field.name] = ToPython(value, field.form);
    } else {
      fields[field.name] = ToPython(value);
    }
  });
  return Bridge(kRecord<Struct>.name)(**fields);
}

template <IsRecord Struct>
void Assign(nb::handle object, const std::string& key, Struct* record) {
  const char* const name = kRecord<Struct>.name;
  if (!nb::isinstance(object, Bridge(name))) WrongType(object, key, std::string("lqgame.") + name);
  kRecord<Struct>.ForEach([&](const auto& field) {
    auto* value = &(record->*field.member);
    if constexpr (std::is_same_v<decltype(value), Matrix*>) {
      Assign(object.attr(field.name), key + '.' + field.name, value, field.form);
    } else {
      Assign(object.attr(field.name), key + '.' + field.name, value);
    }
  });
}

}  // namespace lqgame::python
