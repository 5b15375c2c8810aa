#include "pipeline/contests.h"

#include <algorithm>

namespace lqgame::pipeline {
namespace {

struct Entrant {
  std::string name;
  Labels game;  // The labels that tell its game from others.
};

Entrant Identify(const StageDefinition& stage, const Job& job) {
  Entrant entrant;
  Labels options;
  const std::vector<std::size_t> axes = stage.sweep.MethodAxes();
  for (const auto& [name, value] : job.labels) {
    const auto is_it = [&name = name, &stage](std::size_t a) {
      return stage.sweep.Name(a) == name;
    };
    if (name == "method") {
      entrant.name = ToString(value);
    } else {
      (std::ranges::any_of(axes, is_it) ? options : entrant.game).emplace_back(name, value);
    }
  }
  if (!Describe(options).empty()) entrant.name += ", " + Describe(options);
  std::ranges::sort(entrant.game);
  return entrant;
}

}  // namespace

std::vector<Contest> Contests(const Definition& definition, RunPlan& plan) {
  std::vector<Contest> contests;
  for (std::size_t stage = 0; stage < definition.stages.size(); ++stage) {
    if (!definition.stages[stage].needs_rivals) continue;
    std::map<Labels, std::size_t> by_game;
    for (Job& job : plan.jobs) {
      if (std::ranges::count(job.followers, stage, &Job::stage) == 0) continue;
      const Entrant entrant = Identify(definition.stages[job.stage], job);
      const auto [place, is_new] = by_game.try_emplace(entrant.game, contests.size());
      if (is_new) contests.push_back({stage, {}});
      auto& entrants = contests[place->second].entrants;
      if (std::ranges::any_of(entrants, [&](const auto& e) { return e.first == entrant.name; })) {
        definition.stages[stage].node.At("from").Fail("two cells with " + Describe(job.labels) +
                                                      " would meet; give their methods labels");
      }
      entrants.emplace_back(entrant.name, &job);
    }
  }
  return contests;
}

}  // namespace lqgame::pipeline
