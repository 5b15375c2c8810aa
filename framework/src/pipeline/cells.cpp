#include "pipeline/cells.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lqgame/interrupt.h"
#include "lqgame/io.h"
#include "lqgame/solve.h"
#include "pipeline/entries.h"
#include "pipeline/folder.h"
#include "pipeline/threads.h"

namespace lqgame::pipeline {
namespace {

constexpr const char* kNoResult = "null";

std::shared_ptr<const Result> StoredResult(const std::string& json) {
  return json == kNoResult ? nullptr : std::make_shared<const Result>(ParseResult(json));
}

void CheckCellOutput(CellOutput& output, const std::string& label) {
  for (std::vector<Value>& row : output.table.rows) {
    if (row.size() != output.table.columns.size()) {
      throw std::logic_error(label + " gave a row that does not match its columns");
    }
    for (Value& value : row) {
      const double* number = std::get_if<double>(&value);
      if (number != nullptr && std::isnan(*number)) value = {};
    }
  }
  std::set<std::string> endings;
  for (const CellFile& file : output.files) {
    if (std::ranges::count(output.table.columns, file.column) == 0 || !IsSafeEnding(file.ending) ||
        !endings.insert(file.ending).second) {
      throw std::logic_error(label + " gave a file without a column and a plain ending of its own");
    }
  }
}

}  // namespace

// What a cell hands to those that follow it.
struct Runner::Finished {
  Identity key;
  Record record;  // Without its table.
  std::shared_ptr<const Result> result;
};

Runner::Runner(const Definition& definition, RunPlan& plan, const ExperimentOptions& options,
               const Registry& registry)
    : definition_(definition),
      plan_(plan),
      options_(options),
      registry_(registry),
      identities_(registry),
      store_(options.output / kCellsFolder) {
  for (const Job& job : plan.jobs) Visit(job, [&](const Job& /*job*/) { ++counts_.total; });
  own_total_ = counts_.total;
  if (options.cluster.size > 1 && !options.cluster.take) {
    own_total_ = 0;
    JobQueue share(plan.jobs.size(), options.cluster);
    while (const auto index = share.Next()) {
      Visit(plan.jobs[*index], [&](const Job& /*job*/) { ++own_total_; });
    }
  }
  if (options.watch) options.watch(counts_);
}

void Runner::RunQueue(JobQueue& queue) {
  ForEach(options_.jobs, [&](std::size_t /*thread*/) {
    try {
      while (const auto index = queue.Next()) Start(plan_.jobs[*index]);
    } catch (...) {
      queue.Close();
      throw;
    }
  });
}

void Runner::RunContests(const std::vector<Contest>& contests) {
  ForEach(contests.size(), [&](std::size_t i) { RunContest(contests[i]); });
}

void Runner::Start(Job& job) {
  const StageDefinition& stage = definition_.stages[job.stage];
  const CellGame game(stage, job.point, registry_);
  const PluginChoice method = MethodAt(stage, job.point, registry_);
  Identity of_method;
  try {
    of_method =
        identities_.Of(PluginKind::kMethod,
                       method.name.empty() ? ChooseMethod(game.game, method, registry_) : method);
  } catch (const InputError& refusal) {
    of_method = refusal.what();
  }
  Run(job, game, {game.game, method, registry_},
      {Combine({identities_.Of(game.game), of_method}), {.status = "done"}, nullptr});
}

void Runner::RunContest(const Contest& contest) {
  std::vector<std::shared_ptr<const Result>> results;
  std::vector<Rival> rivals;
  std::vector<Identity> keys;
  for (const auto& [name, job] : contest.entrants) {
    rivals.push_back({name, results.emplace_back(StoredResult(job->result)).get()});
    keys.push_back(job->key.empty() ? Identity() : name + job->key);
  }
  const Identity field = Combine(keys);
  ForEach(rivals.size(), [&](std::size_t i) {
    Job& job = *contest.entrants[i].second;
    const StageDefinition& stage = definition_.stages[job.stage];
    const CellGame game(stage, job.point, registry_);
    const PluginChoice method = MethodAt(stage, job.point, registry_);
    const Record record = Decode(job.record);
    const Cell cell = {game.game, method, registry_, rivals[i].result, nullptr, rivals};
    const Finished before = {Combine({keys[i], field}), {record.status, record.message}, nullptr};
    ForEach(job.followers.size(), [&](std::size_t k) {
      if (job.followers[k].stage == contest.stage) Follow(job.followers[k], game, cell, before);
    });
  });
}

// `cell` is in the game of the cell before, which this one may change.
void Runner::Follow(Job& job, const CellGame& game, const Cell& cell, const Finished& before) {
  const std::optional<CellGame> changed = game.Changed(definition_.stages[job.stage], job.point);
  if (!changed) return Run(job, game, cell, before);
  const Game* design = cell.designed_for != nullptr ? cell.designed_for : &cell.game;
  Run(job, *changed, {changed->game, cell.method, registry_, cell.result, design, cell.rivals},
      {Combine({before.key, identities_.Of(changed->game)}), before.record, nullptr});
}

void Runner::Run(Job& job, const CellGame& game, const Cell& cell, const Finished& before) {
  CheckInterrupt();
  const PluginChoice choice = StageAt(definition_.stages[job.stage], job.point, registry_);
  Finished finished = {Combine({before.key, identities_.Of(PluginKind::kStage, choice)})};
  const bool loaded = !options_.fresh && Load(job, finished);
  if (finished.key) {  // Two stages may have the same cell, which is then from no earlier run.
    const std::scoped_lock lock(mutex_);
    job.reused = loaded && !computed_.contains(*finished.key);
    if (!loaded) computed_.insert(*finished.key);
  }
  if (!loaded) {
    finished.record = before.record;
    Compute(job, choice, cell, finished);
    CheckInterrupt();  // A plugin may have taken the interruption for a failure.
  }
  // An exception may have a passing cause, such as a lack of memory. So the cell is tried again,
  // and what follows from it is not kept either.
  if (finished.record.status == ToString(Status::kFailed)) finished.key.reset();
  Count(loaded || Save(job, finished));

  const Cell next = {cell.game, cell.method, registry_,
                     finished.result ? finished.result.get() : cell.result,
                     finished.result ? nullptr : cell.designed_for};
  AddEntries(job, next.result);
  const auto waits = [&](const Job& later) { return definition_.stages[later.stage].needs_rivals; };
  if (std::ranges::any_of(job.followers, waits)) {
    job.key = finished.key.value_or("");
    job.result = finished.result ? ToJson(*finished.result) : kNoResult;
  }
  ForEach(job.followers.size(), [&](std::size_t i) {
    if (!waits(job.followers[i])) Follow(job.followers[i], game, next, finished);
  });
}

bool Runner::KeepsResult(const Job& job) const {
  return !job.followers.empty() || !plan_.entries[job.stage].empty();
}

bool Runner::Load(Job& job, Finished& finished) const {
  std::optional<StoredCell> stored = finished.key ? store_.Load(*finished.key) : std::nullopt;
  if (!stored || (KeepsResult(job) && stored->result.empty())) return false;
  job.record = std::move(stored->record);
  if (!KeepsResult(job)) return true;
  const Record record = Decode(job.record);
  finished.record = {record.status, record.message};
  finished.result = StoredResult(stored->result);
  return true;
}

// The cell keeps the status of the one before it, unless it has a result or an error of its own.
void Runner::Compute(Job& job, const PluginChoice& choice, const Cell& cell,
                     Finished& finished) const {
  Record& record = finished.record;
  CellOutput output = {Decode(job.record).table};
  const auto fail = [&](std::string_view status, const std::string& message) {
    record = {std::string(status), message.empty() ? "no reason was given" : message};
  };
  try {
    const auto stage = registry_.Create<CellStage>(choice);
    if (!stage->NeedsResult() || cell.result != nullptr) {
      CellOutput given = stage->Run(cell);
      CheckCellOutput(given, stage->label());
      output = std::move(given);
    } else if (record.message.empty()) {
      fail("failed", "the stage in 'from' gave no strategies");
    }
  } catch (const InputError& error) {
    fail("refused", error.what());
  } catch (const SolveError& error) {
    fail(ToString(error.status()), error.what());
  } catch (const std::exception& error) {
    fail("failed", error.what());
  } catch (const Interrupted&) {
    throw;
  } catch (...) {
    fail("failed", "stage '" + choice.name + "' threw an unknown exception");
  }
  finished.result = std::move(output.result);
  if (finished.result) {
    const Summary& summary = finished.result->summary;
    record = {std::string(ToString(summary.status))};
    if (!summary.converged()) fail(record.status, summary.message);
  }
  job.record =
      Encode({record.status, record.message, std::move(output.table), std::move(output.files)});
}

bool Runner::Save(const Job& job, const Finished& finished) const {
  if (!finished.key) return false;
  StoredCell stored = {job.record};
  if (KeepsResult(job)) stored.result = finished.result ? ToJson(*finished.result) : kNoResult;
  store_.Save(*finished.key, stored);
  return true;
}

// They are not stored, so that asking for another needs no new solve.
void Runner::AddEntries(Job& job, const Result* result) {
  if (plan_.entries[job.stage].empty() || result == nullptr || !result->converged()) return;
  Record record = Decode(job.record);
  for (const std::string& name : plan_.entries[job.stage]) {
    if (std::ranges::count(record.table.columns, name) > 0) continue;
    const Value value = EntryOf(*result, name);
    record.table.columns.push_back(name);
    for (std::vector<Value>& row : record.table.rows) row.push_back(value);
    const std::scoped_lock lock(mutex_);
    if (value != Value()) absent_entries_[name].clear();
    if (!absent_entries_.contains(name)) absent_entries_[name] = DescribeMatrices(*result);
  }
  job.record = Encode(record);
}

std::vector<std::string> Runner::Warnings() const {
  std::vector<std::string> warnings;
  if (options_.cluster.size > 1) return warnings;  // Another rank may have found it.
  for (const auto& [name, matrices] : absent_entries_) {
    if (matrices.empty()) continue;
    warnings.push_back(fmt::format("no result has {}; one has {}", name, matrices));
  }
  return warnings;
}

void Runner::Count(bool saved) {
  const std::scoped_lock lock(mutex_);
  ++counts_.done;
  counts_.saved += saved ? 1 : 0;
  if (options_.progress) options_.progress(counts_.done, std::max(own_total_, counts_.done));
  if (options_.watch) options_.watch(counts_);
}

}  // namespace lqgame::pipeline
