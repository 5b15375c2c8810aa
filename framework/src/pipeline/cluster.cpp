#include "pipeline/cluster.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "pipeline/record.h"

namespace lqgame::pipeline {
namespace {

// Asking for cells takes about a millisecond, as does a small cell, so a process takes several
// while many are left (guided self-scheduling). A batch is a small part of a fair share of the
// rest, so that no process is left with much when the others finish.
constexpr std::size_t kLargestBatch = 64;
constexpr std::size_t kBatchesInShare = 32;

}  // namespace

JobQueue::JobQueue(std::size_t num_jobs, const Cluster& cluster)
    : cluster_(cluster), order_(num_jobs) {
  std::iota(order_.begin(), order_.end(), 0);
  if (cluster.size == 1) {
    end_ = num_jobs;
    return;
  }
  // In order, the slow cells could all fall in one batch. std::shuffle differs between libraries.
  std::mt19937_64 random;
  for (std::size_t i = num_jobs; i > 1; --i) std::swap(order_[i - 1], order_[random() % i]);
  if (cluster.take) return;
  for (std::size_t i = cluster.rank; i < num_jobs; i += cluster.size) order_[end_++] = order_[i];
  order_.resize(end_);
}

std::optional<std::size_t> JobQueue::Next() {
  const std::scoped_lock lock(mutex_);
  if (closed_) return std::nullopt;
  if (next_ == end_ && end_ < order_.size()) {
    const std::size_t batch = std::clamp<std::size_t>(
        (order_.size() - end_) / (kBatchesInShare * cluster_.size), 1, kLargestBatch);
    next_ = std::min(cluster_.take(batch), order_.size());
    end_ = std::min(next_ + batch, order_.size());
  }
  if (next_ == end_) return std::nullopt;
  return taken_.emplace_back(order_[next_++]);
}

void JobQueue::Close() {
  const std::scoped_lock lock(mutex_);
  closed_ = true;
}

std::string PackRecords(const RunPlan& plan, const std::vector<std::size_t>& taken) {
  std::string bytes = PackError("");
  AppendField(bytes, std::to_string(plan.jobs.size()));
  for (const std::size_t index : taken) {
    AppendField(bytes, std::to_string(index));
    Visit(plan.jobs[index], [&](const Job& job) {
      AppendField(bytes, Describe(job.labels));
      for (const std::string* field : {&job.record, &job.key, &job.result}) {
        AppendField(bytes, *field);
      }
      AppendField(bytes, job.reused ? "reused" : "");
    });
  }
  return bytes;
}

std::string PackError(const std::string& message) {
  std::string bytes;
  AppendField(bytes, message);
  return bytes;
}

void ReceiveRecords(RunPlan& plan, const Cluster& cluster) {
  if (cluster.size == 1) return;
  const std::vector<std::string> messages = cluster.gather({});
  for (int rank = 1; rank < cluster.size; ++rank) {
    std::string_view bytes = messages.at(rank);
    const auto fail = [&](std::string_view reason) {
      throw std::runtime_error(fmt::format("on rank {}: {}", rank, reason));
    };
    const auto expect = [&](const std::string& field) {
      if (bytes.empty() || TakeField(bytes) != field) {
        fail("the experiment file differs from that of rank 0");
      }
    };
    if (const std::string_view error = TakeField(bytes); !error.empty()) fail(error);
    expect(std::to_string(plan.jobs.size()));
    while (!bytes.empty()) {
      Visit(plan.jobs.at(std::stoul(std::string(TakeField(bytes)))), [&](Job& job) {
        expect(Describe(job.labels));
        for (std::string* field : {&job.record, &job.key, &job.result}) *field = TakeField(bytes);
        job.reused = !TakeField(bytes).empty();
      });
    }
  }
}

}  // namespace lqgame::pipeline
