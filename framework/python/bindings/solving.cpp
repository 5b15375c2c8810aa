// Solve, and its result. Python converts each part of a result when it is first asked for.
#include "calls.h"
#include "lqgame/files.h"
#include "lqgame/io.h"
#include "records.h"

namespace lqgame::python {
namespace {

Result SolveGame(const Game& game, const std::string& method, nb::handle options, bool certify,
                 nb::handle callback, const Registry& registry) {
  SolveOptions chosen{.method = method, .certify = certify};
  for (const auto& [name, value] : Read<std::map<std::string, std::string>>(options, "options")) {
    if (!chosen.method.options.emplace(name, value).second) {
      throw InputError(name, "this option is set twice, here and in the method's text");
    }
  }
  if (!callback.is_none()) {
    chosen.callback = [callback](const Iteration& iteration) {
      std::optional<bool> wanted;
      Invoke([&] { Assign(callback(ToPython(iteration)), "callback", &wanted); });
      return wanted.value_or(true);
    };
  }
  return Call([&] { return Solve(game, chosen, registry); });
}

nb::object HistoryOf(const Result& result) {
  std::vector<double> numbers, residuals, seconds;
  for (const Iteration& iteration : result.summary.history) {
    numbers.push_back(iteration.number);
    residuals.push_back(iteration.residual);
    seconds.push_back(iteration.seconds);
  }
  return Bridge("History")(ToPython(numbers).attr("astype")("int"), ToPython(residuals),
                           ToPython(seconds));
}

template <auto member>
nb::object PartOf(const Result& result) {
  return ToPython(result.*member);
}

}  // namespace

void BindSolving(nb::module_& module) {
  nb::class_<Result>(module, "Result")
      .def("game", PartOf<&Result::game>)
      .def("players", PartOf<&Result::players>)
      .def("zero_sum", PartOf<&Result::zero_sum>)
      .def("seconds", PartOf<&Result::seconds>)
      .def("strategies", PartOf<&Result::strategies>)
      .def("details", PartOf<&Result::details>)
      .def("costs", PartOf<&Result::costs>)
      .def("certificate", PartOf<&Result::certificate>)
      .def("nominal", PartOf<&Result::nominal>)
      .def("cost", &Result::cost)
      .def("method", [](const Result& self) { return ToPython(self.method.name); })
      .def("options", [](const Result& self) { return ToPython(self.method.options); })
      .def("status", [](const Result& self) { return ToPython(self.summary.status); })
      .def("message", [](const Result& self) { return ToPython(self.summary.message); })
      .def("iterations", [](const Result& self) { return self.summary.iterations; })
      .def("history", HistoryOf)
      .def("to_json", [](const Result& self) { return ToPython(ToJson(self)); })
      .def("save", WriteResult);
  module.def("solve", SolveGame, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg());
  module.def("result_from_file", ReadResult);
  module.def("result_from_text", [](const std::string& text) { return ParseResult(text); });
  module.def("check_output", CheckOutput);
}

}  // namespace lqgame::python
