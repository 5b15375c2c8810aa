#include "tree.h"

#include "convert.h"

namespace lqgame::python {
namespace {

io::ValuePointer TreeValue(nb::handle object, const std::string& key,
                           const std::shared_ptr<const io::Source>& source) {
  using Kind = io::Value::Kind;
  io::Value value{.kind = Kind::kList, .source = source};
  const auto add = [&](const std::string& name, const std::string& place, nb::handle item) {
    value.members.push_back({name, 0, TreeValue(item, io::JoinKeys(key, place), source)});
  };
  if (object.is_none()) {
    value.kind = Kind::kNull;
  } else if (nb::isinstance<nb::str>(object)) {
    value.kind = Kind::kScalar;
    value.text = Read<std::string>(object, key);
  } else if (nb::isinstance<nb::dict>(object)) {
    value.kind = Kind::kMap;
    for (const auto& [name, item] : nb::borrow<nb::dict>(object)) {
      const auto text = Read<std::string>(name, key);
      add(text, text, item);
    }
  } else if (nb::isinstance<nb::list>(object)) {
    for (const nb::handle item : object) add("", std::to_string(value.members.size()), item);
  } else {
    io::Array array = ReadArray(object, key);
    try {
      io::CheckedSize(array.shape);
    } catch (const InputError& error) {
      io::FailAt(*source, 0, key, error.what());
    }
    // The reader knows an empty array only as a list without items.
    if (!array.values.empty()) value.packed = std::move(array);
  }
  return std::make_shared<const io::Value>(std::move(value));
}

}  // namespace

io::Node ReadTree(nb::handle tree, const std::string& name) {
  return io::Node(TreeValue(tree, "", std::make_shared<const io::Source>(io::Source{name})));
}

}  // namespace lqgame::python
