// The game files of io.h.
#include "io/array_reader.h"
#include "io/atomic_file.h"
#include "io/game_reader.h"
#include "io/json_writer.h"
#include "io/nonlinear_writer.h"
#include "io/settings.h"
#include "lqgame/io.h"

namespace lqgame {
namespace {

Schedule<Vector> AsVectors(const Schedule<double>& numbers) {
  std::vector<Vector> steps;
  for (const double number : numbers.values()) steps.emplace_back(Vector::Constant(1, number));
  if (numbers.varies()) return Schedule<Vector>::Steps(std::move(steps));
  return steps.empty() ? Schedule<Vector>() : Schedule<Vector>(steps[0]);
}

void WriteCost(const std::optional<CostSpec>& cost, io::Writer& out) {
  if (!cost) return;
  out.Key("cost").BeginMap();
  out.TermIfPresent("Q", cost->Q);
  out.TermIfPresent("R", cost->R);
  if (cost->R.empty()) out.Key("R").Number(0);
  out.TermIfPresent("N", cost->N);
  out.TermIfPresent("q", cost->q);
  out.TermIfPresent("r", cost->r);
  out.TermIfPresent("x_ref", cost->x_ref);
  out.TermIfPresent("u_ref", cost->u_ref);
  out.TermIfPresent("constant", AsVectors(cost->constant));
  out.TermIfPresent("Q_final", cost->Q_final);
  out.TermIfPresent("q_final", cost->q_final);
  out.TermIfPresent("x_ref_final", cost->x_ref_final);
  out.End();
}

void WritePlayer(const PlayerSpec& player, io::Writer& out) {
  out.BeginMap();
  out.Key("name").Text(player.name);
  out.TermIfPresent("B", player.B);
  out.TermIfPresent("C", player.C);
  out.TermIfPresent("V", player.V);
  out.TermIfPresent("D", player.D);
  out.TermIfPresent("S", player.S);
  if (player.delay != 1) out.Key("delay").Number(player.delay);
  WriteCost(player.cost, out);
  out.End();
}

void WriteNoise(const MultiplicativeNoiseSpec& noise, io::Writer& out) {
  out.BeginMap();
  out.Key("variance").Number(noise.variance);
  out.TermIfPresent("A", noise.A);
  out.TermIfPresent("B", noise.B);
  out.TermIfPresent("C", noise.C);
  out.End();
}

void WriteSpec(const GameSpec& spec, io::Writer& out) {
  out.BeginMap();
  out.Key("format").Number(io::kFormat);
  out.Key("name").Text(spec.name);
  if (spec.time) {
    out.Key("time").Text(spec.time == TimeDomain::kContinuous ? "continuous" : "discrete");
  }
  if (spec.sample_time) out.Key("sample_time").Number(*spec.sample_time);
  out.Key("horizon");
  spec.horizon ? out.Number(*spec.horizon) : out.Text("infinite");
  if (spec.discount != 1) out.Key("discount").Number(spec.discount);
  if (spec.discount_rate != 0) out.Key("discount_rate").Number(spec.discount_rate);
  out.TermIfPresent("A", spec.A);
  out.TermIfPresent("W", spec.W);
  out.TermIfPresent("V", spec.V);
  out.TermIfPresent("c", spec.c);
  out.TermIfPresent("x0", spec.x0);
  out.TermIfPresent("X0", spec.X0);
  out.Key("players").BeginList();
  for (const PlayerSpec& player : spec.players) WritePlayer(player, out);
  out.End();
  WriteCost(spec.cost, out);
  if (!spec.multiplicative_noise.empty()) {
    out.Key("multiplicative_noise").BeginList();
    for (const MultiplicativeNoiseSpec& noise : spec.multiplicative_noise) WriteNoise(noise, out);
    out.End();
  }
  out.End();
}

}  // namespace

struct GameFile::Data {
  Data(io::Node tree, const std::filesystem::path& origin, bool on_disk)
      : root(std::move(tree)), name(origin.stem().string()), file(on_disk ? origin : "") {}

  io::Node root;
  std::string name;
  std::filesystem::path file;  // Empty for a game from text.
  mutable io::MatrixFiles files;
};

GameFile::GameFile(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

GameFile::GameFile(const std::filesystem::path& file)
    : data_(std::make_shared<const Data>(io::ReadDocument(file), file, true)) {}

GameFile GameFile::FromText(std::string_view text, const std::filesystem::path& origin) {
  return GameFile(std::make_shared<const Data>(io::ParseDocument(text, origin), origin, false));
}

Game GameFile::Build(const std::vector<std::string>& settings) const {
  return io::BuildGame(data_->root, settings, data_->files, data_->name);
}

Game GameFile::Build(const std::vector<std::string>& settings, const Registry& registry) const {
  return io::BuildGame(data_->root, settings, data_->files, data_->name, &registry);
}

std::vector<std::filesystem::path> GameFile::Inputs(
    const std::vector<std::string>& settings) const {
  std::set<std::filesystem::path> paths = data_->files.Paths(data_->root);
  if (!settings.empty()) {
    paths.merge(data_->files.Paths(io::ApplySettings(data_->root, settings).root));
  }
  if (!data_->file.empty()) paths.insert(data_->file);
  return {paths.begin(), paths.end()};
}

Game ReadGame(const std::filesystem::path& file, const std::vector<std::string>& settings,
              const Registry& registry) {
  return GameFile(file).Build(settings, registry);
}

Game ReadGame(const std::filesystem::path& file, const std::vector<std::string>& settings) {
  return GameFile(file).Build(settings);
}

std::string ToJson(const Game& game) {
  io::JsonWriter json;
  game.nonlinear() != nullptr ? io::WriteNonlinearGame(game, json) : WriteSpec(game.spec(), json);
  return json.Take();
}

void WriteGame(const Game& game, const std::filesystem::path& file) {
  WriteFileAtomically(file, ToJson(game));
}

Matrix ParseMatrix(std::string_view text) {
  io::Array array = io::ParseMatrixOrFormula(io::DecodeText(text, "matrix"));
  if (array.rank() > 2) throw InputError("expected one matrix, found " + Describe(array));
  CheckFinite(array);
  if (array.values.empty()) return {};
  const auto columns = static_cast<Index>(array.rank() > 0 ? array.shape.back() : 1);
  return Eigen::Map<const Matrix>(array.values.data(), columns, std::ssize(array.values) / columns)
      .transpose();
}

void WriteFileAtomically(const std::filesystem::path& file, std::string_view contents) {
  io::AtomicFile output(file);
  output.Write(contents);
  output.Commit();
}

}  // namespace lqgame
