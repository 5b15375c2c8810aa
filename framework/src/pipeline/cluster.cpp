#include "pipeline/cluster.h"

#include <fmt/format.h>

#include <random>

#include "pipeline/record.h"

namespace lqgame::pipeline {

std::vector<Job*> ShareOf(Plan& plan, int rank, int size) {
  std::vector<Job*> all;
  all.reserve(plan.jobs.size());
  for (Job& job : plan.jobs) all.push_back(&job);
  // Dealt in order, every slow cell could fall to one rank. std::shuffle differs between libraries.
  std::mt19937_64 random;
  for (std::size_t i = all.size(); size > 1 && i > 1; --i) std::swap(all[i - 1], all[random() % i]);
  std::vector<Job*> share;
  for (std::size_t i = rank; i < all.size(); i += size) share.push_back(all[i]);
  return share;
}

std::string PackRecords(const std::vector<Job*>& share) {
  std::string bytes = PackError("");
  for (const Job* first : share) {
    Visit(*first, [&](const Job& job) {
      AppendField(bytes, Describe(job.labels));
      AppendField(bytes, job.record);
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

void ReceiveRecords(Plan& plan, const Cluster& cluster) {
  if (cluster.size == 1) return;
  const std::vector<std::string> messages = cluster.gather({});
  for (int rank = 1; rank < cluster.size; ++rank) {
    std::string_view bytes = messages.at(rank);
    const auto fail = [&](std::string_view reason) {
      throw std::runtime_error(fmt::format("on rank {}: {}", rank, reason));
    };
    if (const std::string_view error = TakeField(bytes); !error.empty()) fail(error);
    for (Job* first : ShareOf(plan, rank, cluster.size)) {
      Visit(*first, [&](Job& job) {
        if (bytes.empty() || TakeField(bytes) != Describe(job.labels)) {
          fail("the experiment file differs from that of rank 0");
        }
        job.record = TakeField(bytes);
        job.reused = !TakeField(bytes).empty();
      });
    }
  }
}

}  // namespace lqgame::pipeline
