#include "pipeline/cells.h"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "lqgame/io.h"
#include "pipeline/record.h"
#include "pipeline/store.h"
#include "pipeline/threads.h"

namespace lqgame::pipeline {
namespace {

// What a cell hands to those that follow it.
struct Finished {
  std::string key;
  Record record;  // Without its table.
  std::shared_ptr<const Result> result;
};

void CheckRows(Table& table, const std::string& label) {
  for (std::vector<Value>& row : table.rows) {
    if (row.size() != table.columns.size()) {
      throw std::logic_error(label + " gave a row that does not match its columns");
    }
    for (Value& value : row) {
      const double* number = std::get_if<double>(&value);
      if (number != nullptr && std::isnan(*number)) value = {};
    }
  }
}

class Runner {
 public:
  Runner(const Definition& definition, const ExperimentOptions& options, const Registry& registry,
         std::size_t total)
      : definition_(definition),
        options_(options),
        registry_(registry),
        store_(options.output / "cells"),
        total_(total) {}

  void Start(Job& job) {
    const StageDefinition& stage = definition_.stages[job.stage];
    const Game game = GameAt(stage, job.point);
    const PluginChoice method = MethodAt(stage, job.point, registry_);
    // The program counts too, for it may have added plugins of its own.
    std::string inputs = DigestOf("/proc/self/exe") + ToJson(game);
    try {
      inputs += Identity(PluginKind::kMethod,
                         method.name.empty() ? ChooseMethod(game, method, registry_) : method);
    } catch (const InputError& refusal) {
      inputs += refusal.what();
    }
    Run(job, {game, method, registry_}, {Digest(inputs), {.status = "done"}, nullptr});
  }

  const Binaries& binaries() const { return binaries_; }

 private:
  void Run(Job& job, const Cell& cell, const Finished& before) {
    const PluginChoice choice = StageAt(definition_.stages[job.stage], job.point, registry_);
    Finished finished = {Digest(before.key + Identity(PluginKind::kStage, choice))};
    job.reused = !options_.fresh && Load(job, finished);
    if (!job.reused) {
      finished.record = before.record;
      Compute(job, choice, cell, finished);
    }
    if (options_.progress) {
      const std::scoped_lock lock(mutex_);
      options_.progress(++done_, total_);
    }
    const Result* result = finished.result ? finished.result.get() : cell.result;
    ForEach(job.followers.size(), [&](std::size_t i) {
      Run(job.followers[i], {cell.game, cell.method, registry_, result}, finished);
    });
  }

  bool Load(Job& job, Finished& finished) const {
    std::optional<StoredCell> stored = store_.Load(finished.key);
    if (!stored || (!job.followers.empty() && stored->result.empty())) return false;
    job.record = std::move(stored->record);
    if (job.followers.empty()) return true;
    const Record record = Decode(job.record);
    finished.record = {record.status, record.message};
    if (stored->result != kNoResult) {
      finished.result = std::make_shared<const Result>(ParseResult(stored->result));
    }
    return true;
  }

  // The cell keeps the status of the one before it, unless it has a result or an error of its own.
  void Compute(Job& job, const PluginChoice& choice, const Cell& cell, Finished& finished) const {
    Record& record = finished.record;
    Table table = Decode(job.record).table;
    const auto fail = [&](std::string_view status, const std::string& message) {
      record = {std::string(status), message.empty() ? "no reason was given" : message};
    };
    try {
      const auto stage = registry_.Create<CellStage>(choice);
      if (!stage->NeedsResult() || cell.result != nullptr) {
        CellOutput output = stage->Run(cell);
        CheckRows(output.table, stage->label());
        table = std::move(output.table);
        finished.result = std::move(output.result);
      } else if (record.message.empty()) {
        fail("failed", "the stage in 'from' gave no strategies");
      }
    } catch (const InputError& error) {
      fail("refused", error.what());
    } catch (const SolveError& error) {
      fail(ToString(error.status()), error.what());
    } catch (const std::exception& error) {
      fail("failed", error.what());
    } catch (...) {
      fail("failed", "stage '" + choice.name + "' threw an unknown exception");
    }
    if (finished.result) {
      const Summary& summary = finished.result->summary;
      record = {std::string(ToString(summary.status))};
      if (!summary.converged()) fail(record.status, summary.message);
    }
    job.record = Encode({record.status, record.message, std::move(table)});

    // An exception may have a passing cause, such as a lack of memory, so it is tried again.
    if (record.status == ToString(Status::kFailed)) return;
    StoredCell stored = {job.record};
    if (!job.followers.empty()) {
      stored.result = finished.result ? ToJson(*finished.result) : kNoResult;
    }
    store_.Save(finished.key, stored);
  }

  // A plugin's options in force, and its code.
  std::string Identity(PluginKind kind, const PluginChoice& choice) {
    std::string identity = registry_.Resolve(kind, choice).ToString();
    for (const auto& binary : registry_.Binaries(kind, choice)) identity += DigestOf(binary);
    return identity;
  }

  std::string DigestOf(const std::filesystem::path& binary) {
    const std::scoped_lock lock(mutex_);
    std::string& digest = binaries_[binary.string()];
    if (digest.empty()) digest = Digest(io::ReadBytes(binary, kMaxBinaryBytes));
    return digest;
  }

  static constexpr const char* kNoResult = "null";
  static constexpr std::uintmax_t kMaxBinaryBytes = 4096 * io::kMiB;

  const Definition& definition_;
  const ExperimentOptions& options_;
  const Registry& registry_;
  Store store_;
  std::mutex mutex_;
  Binaries binaries_;
  std::size_t done_ = 0, total_;
};

}  // namespace

Binaries RunCells(const std::vector<Job*>& jobs, const Definition& definition,
                  const ExperimentOptions& options, const Registry& registry) {
  std::size_t total = 0;
  for (const Job* job : jobs) Visit(*job, [&](const Job& /*job*/) { ++total; });
  Runner runner(definition, options, registry, total);
  ForEach(jobs.size(), [&](std::size_t i) { runner.Start(*jobs[i]); });
  return runner.binaries();
}

}  // namespace lqgame::pipeline
