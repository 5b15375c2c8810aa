#include "pipeline/flow.h"

#include <algorithm>
#include <unordered_map>

#include "lqgame/interrupt.h"
#include "pipeline/entries.h"
#include "pipeline/record.h"
#include "pipeline/table_formats.h"

namespace lqgame::pipeline {
namespace {

using Row = std::vector<Value>;

Value TextOrNothing(const std::string& text) { return text.empty() ? Value() : Value(text); }

// Stacks rows whose columns differ.
class Stack {
 public:
  std::size_t Column(const std::string& name) {
    const auto [position, is_new] = positions_.try_emplace(name, table_.columns.size());
    if (is_new) table_.columns.push_back(name);
    return position->second;
  }

  // Every row also gets the `common` values.
  void Add(Table part, const Labels& common = {}) {
    std::vector<std::size_t> columns;
    for (const auto& [name, value] : common) columns.push_back(Column(name));
    for (const std::string& name : part.columns) columns.push_back(Column(name));
    for (Row& source : part.rows) {
      Row& row = table_.rows.emplace_back(table_.columns.size());
      auto column = columns.begin();
      for (const auto& [name, value] : common) row[*column++] = value;
      for (Value& value : source) row[*column++] = std::move(value);
    }
  }

  Table Finish() {
    for (Row& row : table_.rows) row.resize(table_.columns.size());
    return std::move(table_);
  }

 private:
  Table table_;
  std::unordered_map<std::string, std::size_t> positions_;
};

// Breaks off a rehearsal, which then starts again with one more entry as a column.
struct Restart {};

Table CellTable(const RunPlan& plan, std::size_t stage) {
  const std::vector<const Job*> jobs = JobsOf(plan, stage);
  Stack stack;
  for (const Job* job : jobs) {
    for (const auto& [name, value] : job->labels) stack.Column(name);
  }
  for (const Job* job : jobs) {
    Record record = Decode(job->record);
    if (record.table.rows.empty()) record.table.rows.emplace_back(record.table.columns.size());
    Labels common = job->labels;
    common.emplace_back("status", TextOrNothing(record.status));
    common.emplace_back("message", TextOrNothing(record.message));
    stack.Add(std::move(record.table), common);
  }
  for (const std::string& name : plan.entries[stage]) stack.Column(name);
  return stack.Finish();
}

// A rehearsal knows only the labels. It checks conditions on those, and passes over the others.
void Select(Table& table, const std::vector<Condition>& conditions, bool rehearsal) {
  std::vector<std::pair<std::size_t, const Condition*>> tests;
  for (const Condition& condition : conditions) {
    std::size_t column = 0;
    try {
      column = table.Column(condition.column, "");
    } catch (const InputError& error) {
      condition.node.Fail(error.what());
    }
    if (rehearsal) {
      std::vector<const Value*> present;
      for (const Row& row : table.rows) {
        if (row[column] != Value()) present.push_back(&row[column]);
      }
      if (present.empty()) continue;
      condition.CheckAgainst(present);
    }
    tests.emplace_back(column, &condition);
  }
  for (const auto& test : tests) {
    std::erase_if(table.rows,
                  [&](const Row& row) { return !test.second->Accepts(row[test.first]); });
  }
}

void CheckTableOutput(const TableOutput& output) {
  for (const Row& row : output.table.rows) {
    if (row.size() == output.table.columns.size()) continue;
    throw std::logic_error("it gave a row that does not match its columns");
  }
  for (const ShownColumn& column : output.shown) {
    output.table.Column(column.name, "columns");
    CheckNumberFormat(column.format);
  }
}

// Adds an entry to the nearest stages with cells that this one reads. False if they all have it.
bool AddEntry(const Definition& definition, const StageDefinition& stage, const std::string& name,
              RunPlan& plan) {
  bool added = false;
  for (const std::size_t input : stage.inputs) {
    std::vector<std::string>& entries = plan.entries[input];
    if (std::ranges::count(entries, name) > 0) continue;
    entries.push_back(name);
    const StageDefinition& earlier = definition.stages[input];
    added = earlier.has_cells || AddEntry(definition, earlier, name, plan) || added;
  }
  return added;
}

// `plan` is null except in a rehearsal.
TableOutput RunStage(const Definition& definition, const StageDefinition& stage,
                     const std::vector<TableOutput>& outputs, const Registry& registry,
                     RunPlan* plan) {
  Stack stack;
  for (const std::size_t input : stage.inputs) stack.Add(outputs[input].table);
  Table input = stack.Finish();
  // An entry that one input has, for the sake of another stage, is wanted of the others too.
  for (std::size_t i = 0; plan != nullptr && stage.inputs.size() > 1 && i < outputs.size(); ++i) {
    for (const std::string& name : std::vector(plan->entries[i])) {
      const bool has_it = std::ranges::count(input.columns, name) > 0;
      if (has_it && AddEntry(definition, stage, name, *plan)) throw Restart();
    }
  }
  Select(input, stage.conditions, plan != nullptr);
  TableOutput output;
  try {
    stage.Blame([&] {
      try {
        output = registry.Create<TableStage>(stage.choice)->Run(input);
        CheckTableOutput(output);
      } catch (const MissingEntry& missing) {
        if (plan != nullptr && AddEntry(definition, stage, missing.name(), *plan)) throw Restart();
        throw;
      }
    });
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw std::runtime_error("stage '" + stage.choice.name + "' failed: " + error.what());
  }
  return output;
}

// The work of a stage that no other reads, and that shows nothing itself, would be lost.
void ShowIfLast(const Definition& definition, std::size_t stage, TableOutput& output) {
  if (!output.shown.empty() || !output.figures.empty() || !output.notes.empty()) return;
  for (const StageDefinition& other : definition.stages) {
    if (std::ranges::count(other.inputs, stage) > 0) return;
  }
  for (const std::string& name : output.table.columns) {
    if (!name.ends_with('*')) output.shown.push_back({name});
  }
}

std::vector<TableOutput> Flow(const Definition& definition, const RunPlan& plan,
                              const Registry& registry, RunPlan* rehearsal) {
  std::vector<TableOutput> outputs(definition.stages.size());
  std::vector<bool> broken(outputs.size());
  for (const std::size_t i : definition.order) {
    const StageDefinition& stage = definition.stages[i];
    broken[i] = std::ranges::any_of(stage.inputs, [&](std::size_t k) { return broken[k] == true; });
    if (broken[i]) continue;
    CheckInterrupt();
    try {
      outputs[i] = stage.has_cells ? TableOutput{CellTable(plan, i)}
                                   : RunStage(definition, stage, outputs, registry, rehearsal);
      ShowIfLast(definition, i, outputs[i]);
    } catch (const std::exception& error) {
      if (rehearsal != nullptr) throw;
      outputs[i].failures.emplace_back(error.what());
      broken[i] = true;
    }
  }
  return outputs;
}

void AddFailures(const Definition& definition, const Job& job, Table& table) {
  if (Succeeded(job.record)) {
    for (const Job& follower : job.followers) AddFailures(definition, follower, table);
  } else {
    const Record record = Decode(job.record);
    table.rows.push_back(
        {definition.stages[job.stage].name, Describe(job.labels), record.status, record.message});
  }
}

}  // namespace

std::vector<TableOutput> Rehearse(const Definition& definition, RunPlan& plan,
                                  const Registry& registry) {
  while (true) {
    try {
      return Flow(definition, plan, registry, &plan);
    } catch (const Restart&) {
      continue;
    }
  }
}

std::vector<TableOutput> RunTableStages(const Definition& definition, const RunPlan& plan,
                                        const Registry& registry) {
  return Flow(definition, plan, registry, nullptr);
}

Table FailedCells(const Definition& definition, const RunPlan& plan) {
  Table table = {{"stage", "cell", "status", "message"}};
  for (const Job& job : plan.jobs) AddFailures(definition, job, table);
  return table;
}

}  // namespace lqgame::pipeline
