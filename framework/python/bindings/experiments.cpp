// Experiments, and stages in Python.
#include "cli/files.h"
#include "plugins.h"
#include "records.h"

namespace lqgame::python {
namespace {

template <typename T>
nb::object ToPythonOrNone(const T* value) {
  return value == nullptr ? nb::none() : ToPython(*value);
}

nb::object NewCell(const Cell& cell) {
  nb::dict rivals;
  for (const Rival& rival : cell.rivals)
    rivals[rival.method.c_str()] = ToPythonOrNone(rival.result);
  return Bridge("Cell")(ToPython(cell.game), cell.method.ToString(), ToPythonOrNone(cell.result),
                        ToPythonOrNone(cell.designed_for), rivals);
}

class PythonCellStage final : public CellStage {
 public:
  explicit PythonCellStage(const Held& instance)
      : instance_(instance),
        needs_result_(FlagOf(instance, "needs_result")),
        needs_rivals_(FlagOf(instance, "needs_rivals")) {}

  bool NeedsResult() const override { return needs_result_; }
  bool NeedsRivals() const override { return needs_rivals_; }

  std::vector<std::string> Columns(const Cell& cell) const override {
    std::vector<std::string> columns;
    Invoke([&] {
      const nb::object names = instance_.get().attr("columns")(NewCell(cell));
      columns = Returned<std::vector<std::string>>(names, label(), "columns");
    });
    return columns;
  }

  CellOutput Run(const Cell& cell) override {
    CellOutput output;
    Invoke([&] {
      const nb::object both =
          Bridge("run_cell")(instance_.get(), NewCell(cell), nb::cast(Registry(cell.registry)));
      output.table = Returned<Table>(both[0], label());
      if (!both[1].is_none()) output.result = std::make_shared<Result>(nb::cast<Result>(both[1]));
    });
    return output;
  }

 private:
  Held instance_;
  bool needs_result_, needs_rivals_;
};

class PythonTableStage final : public TableStage {
 public:
  explicit PythonTableStage(Held instance) : instance_(std::move(instance)) {}

  TableOutput Run(const Table& input) override {
    TableOutput output;
    Invoke([&] {
      output =
          Returned<TableOutput>(Bridge("run_table")(instance_.get(), ToPython(input)), label());
    });
    return output;
  }

 private:
  Held instance_;
};

nb::object Experiment(const std::filesystem::path& file,
                      const std::optional<std::filesystem::path>& output, int jobs, bool fresh,
                      bool quick, nb::handle progress, const Registry& registry) {
  ExperimentOptions options{.output = output.value_or(""),
                            .named_games = cli::ShippedFolder("experiments/games"),
                            .jobs = jobs,
                            .fresh = fresh,
                            .quick = quick};
  if (!progress.is_none()) {
    options.progress = [progress](std::size_t done, std::size_t total) {
      Invoke([&] { progress(done, total); });
    };
  }
  return ToPython(Call([&] { return RunExperiment(file, options, registry); }, Mode::kParallel));
}

}  // namespace

std::unique_ptr<Plugin> NewStage(const Held& instance) {
  if (nb::isinstance(instance.get(), Bridge("CellStage"))) {
    return std::make_unique<PythonCellStage>(instance);
  }
  return std::make_unique<PythonTableStage>(instance);
}

void BindExperiments(nb::module_& module) {
  module.def("run_experiment", Experiment, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg().none(), nb::arg());
}

}  // namespace lqgame::python
