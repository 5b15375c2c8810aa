#include "io/result_writer.h"

#include <algorithm>

#include "io/atomic_file.h"
#include "io/json_writer.h"
#include "io/mat_file.h"
#include "lqgame/io.h"

namespace lqgame {
namespace io {
namespace {

enum class Target { kJson, kMatlab };

template <typename Dense>
bool Has(const Schedule<Dense>& term) {
  return !term.empty() && term[0].size() > 0;
}

void WriteByPlayer(const std::vector<double>& values, const std::vector<std::string>& players,
                   Writer& out) {
  out.BeginMap();
  for (std::size_t i = 0; i < values.size(); ++i) {
    out.Key(i < players.size() ? players[i] : "player" + std::to_string(i + 1)).Number(values[i]);
  }
  out.End();
}

// MATLAB's ss(F, G, H, D, -1) needs all four at their full sizes. `absent` lists those filled in.
void WriteFullSystem(const Strategy& s, Writer& out) {
  const Index inputs = !s.H.empty()   ? s.H[0].rows()
                       : !s.D.empty() ? s.D[0].rows()
                       : !s.h.empty() ? s.h[0].size()
                                      : 0;
  const Index readings = !s.G.empty() ? s.G[0].cols() : !s.D.empty() ? s.D[0].cols() : 0;
  std::string absent;
  const auto write = [&](const char* name, const Schedule<Matrix>& term, Index rows,
                         Index columns) {
    if (Has(term)) return out.Key(name).Term(term);
    out.Key(name).Term(Schedule<Matrix>(Matrix::Zero(rows, columns)));
    absent += name;
  };
  write("F", s.F, s.memory(), s.memory());
  write("G", s.G, s.memory(), readings);
  write("H", s.H, inputs, s.memory());
  write("D", s.D, inputs, readings);
  out.Key("absent").Text(absent);
}

// Files have a row for each step.
void WritePath(std::string_view name, const Matrix& columns, Writer& out) {
  out.TermIfPresent(name, Matrix(columns.transpose()));
}

void WritePlan(const Plan& plan, Writer& out) {
  out.Key("plan").BeginMap();
  WritePath("x", plan.x, out);
  WritePath("u", plan.u, out);
  WritePath("y", plan.y, out);
  out.TermIfPresent("K", plan.K);
  out.End();
}

void WriteNominal(const Nominal& nominal, const std::vector<std::string>& players, Writer& out) {
  out.Key("nominal").BeginMap();
  WritePath("x", nominal.x, out);
  WritePath("u", nominal.u, out);
  WriteByPlayer(nominal.costs, players, out.Key("costs"));
  out.Key("derivatives").Text(nominal.exact_derivatives ? kExactDerivatives : "finite differences");
  out.End();
}

void WriteStrategy(const Strategy& strategy, Target target, Writer& out) {
  out.BeginMap();
  out.Key("player").Text(strategy.player);
  const bool implied = ImpliesState(strategy);
  if (target == Target::kMatlab || strategy.reads_state != implied || Has(strategy.D) != implied) {
    out.Key("reads_state").Flag(strategy.reads_state);
  }
  if (target == Target::kMatlab) {
    WriteFullSystem(strategy, out);
  } else {
    out.TermIfPresent("F", strategy.F);
    out.TermIfPresent("G", strategy.G);
    out.TermIfPresent("H", strategy.H);
    out.TermIfPresent("D", strategy.D);
  }
  out.TermIfPresent("Z", strategy.Z);
  out.TermIfPresent("f", strategy.f);
  out.TermIfPresent("h", strategy.h);
  out.TermIfPresent("initial", strategy.initial);
  out.TermIfPresent("from_estimate", strategy.from_estimate);
  out.TermIfPresent("to_estimate", strategy.to_estimate);
  if (strategy.plan) WritePlan(*strategy.plan, out);
  out.End();
}

void WriteHistory(const std::vector<Iteration>& history, Writer& out) {
  const auto write = [&](const char* name, auto field) {
    std::vector<double> column;
    column.reserve(history.size());
    for (const Iteration& iteration : history) column.push_back(iteration.*field);
    out.Key(name).Numbers(column);
  };
  out.Key("history").BeginMap();
  write("iteration", &Iteration::number);
  write("residual", &Iteration::residual);
  write("seconds", &Iteration::seconds);
  out.End();
}

void WriteDetails(const Details& details, Writer& out) {
  out.Key("details").BeginMap();
  out.Key("values").BeginMap();
  for (const auto& [name, value] : details.values) out.Key(name).Number(value);
  out.End();
  out.Key("series").BeginMap();
  for (const auto& [name, series] : details.series) out.Key(name).Numbers(series);
  out.End();
  out.Key("matrices").BeginMap();
  for (const auto& [name, term] : details.matrices) {
    term.empty() ? out.Key(name).Null() : out.Key(name).Term(term);
  }
  out.End();
  out.End();
}

void Write(const Result& result, Target target, Writer& out) {
  out.BeginMap();
  out.Key("format").Number(kFormat);
  out.Key("version").Text(result.version);
  out.Key("game").Text(result.game);
  out.Key("players").Texts(result.players);
  out.Key("status").Text(ToString(result.summary.status));
  out.Key("message").Text(result.summary.message);
  out.Key("method").Text(result.method.name);
  out.Key("options").BeginMap();
  for (const auto& [name, value] : result.method.options) out.Key(name).Text(value);
  out.End();
  WriteByObjective("cost", result.costs, result.players, result.zero_sum, out);
  out.Key("iterations").Number(result.summary.iterations);
  out.Key("seconds").Number(result.seconds);
  if (result.certificate) {
    WriteCertificate(*result.certificate, result.players, result.zero_sum, out);
  } else {
    out.Key("certificate").Null();
  }
  if (result.nominal) WriteNominal(*result.nominal, result.players, out);
  out.Key("strategies").BeginList();
  for (const Strategy& strategy : result.strategies) WriteStrategy(strategy, target, out);
  out.End();
  WriteHistory(result.summary.history, out);
  WriteDetails(result.details, out);
  out.End();
}

}  // namespace

void WriteByObjective(const std::string& name, const std::vector<double>& values,
                      const std::vector<std::string>& players, bool zero_sum, Writer& out) {
  if (!zero_sum) return WriteByPlayer(values, players, out.Key(name + "s"));
  values.empty() ? out.Key(name).Null() : out.Key(name).Number(values[0]);
}

void WriteCertificate(const Certificate& certificate, const std::vector<std::string>& players,
                      bool zero_sum, Writer& out) {
  out.Key("certificate").BeginMap();
  if (zero_sum) {
    out.Key("lower").Number(certificate.lower);
    out.Key("upper").Number(certificate.upper);
  }
  out.Key("gap").Number(certificate.gap);
  WriteByPlayer(certificate.regret, players, out.Key("regret"));
  out.Key("scope").Text(certificate.scope);
  out.Key("warnings").Texts(certificate.warnings);
  if (certificate.outer) {
    out.Key("outer").BeginMap();
    if (zero_sum) {
      out.Key("lower").Number(certificate.outer->lower);
      out.Key("upper").Number(certificate.outer->upper);
    }
    WriteByPlayer(certificate.outer->regret, players, out.Key("regret"));
    out.End();
  }
  if (!certificate.noise_free_regret.empty()) {
    WriteByPlayer(certificate.noise_free_regret, players, out.Key("noise_free_regret"));
  }
  out.End();
}

bool ImpliesState(const Strategy& strategy) {
  const auto zero = [](const Matrix& D) { return D.isZero(0); };
  return Has(strategy.D) &&
         (strategy.memory() == 0 || !std::ranges::all_of(strategy.D.values(), zero));
}

}  // namespace io

std::string ToJson(const Result& result) {
  io::JsonWriter json;
  io::Write(result, io::Target::kJson, json);
  return json.Take();
}

void WriteResult(const Result& result, const std::filesystem::path& file) {
  if (io::HasMatExtension(file)) {
    return io::WriteMatFile(file,
                            [&](io::Writer& out) { io::Write(result, io::Target::kMatlab, out); });
  }
  io::AtomicFile output(file);
  io::JsonWriter json([&](std::string_view text) { output.Write(text); });
  io::Write(result, io::Target::kJson, json);
  output.Commit();
}

}  // namespace lqgame
