// A model gives the equations of a nonlinear game. Write each once; AutoDiff takes the derivatives.
// Every function is of z = (states, all inputs), except a final cost, which is of the states.
#include <lqgame/autodiff.h>
#include <lqgame/nonlinear.h>

namespace {

// A pilot swings a pendulum up against the wind, and reads only how far its tip is to the side.
class MyModel final : public lqgame::NonlinearModel {
 public:
  explicit MyModel(const lqgame::Options& options) : friction_(options.Real("friction")) {}

  lqgame::NonlinearSpec Describe() const override {
    lqgame::NonlinearSpec spec;
    spec.states = {"angle", "rate"};
    spec.sample_time = 0.1;  // With this, the dynamics are derivatives and a stage cost is a rate.
    spec.dynamics = lqgame::AutoDiff<4>([friction = friction_](int /*t*/, const auto& z) {
      const auto& [angle, rate, torque, gust] = z;
      return std::array{rate, sin(angle) - friction * rate + torque + gust * cos(angle)};
    });

    const auto sensor = [](int /*t*/, const auto& z) { return sin(z[0]); };
    spec.players = {{.name = "pilot",
                     .inputs = {"torque"},
                     .sensor = lqgame::AutoDiff<4>(sensor),
                     .V = lqgame::Matrix::Constant(1, 1, 1e-5)},
                    {.name = "wind", .inputs = {"gust"}}};

    const auto stage = [](int /*t*/, const auto& z) {
      const auto& [angle, rate, torque, gust] = z;
      return angle * angle + torque * torque - 50 * gust * gust;
    };
    const auto final = [](int /*t*/, const auto& x) { return 5 * (x[0] * x[0] + x[1] * x[1]); };
    spec.cost = {lqgame::AutoDiff<4>(stage), lqgame::AutoDiff<2>(final)};

    // A game file may replace these.
    spec.horizon = 60;
    spec.x0 = lqgame::Vector::Unit(2, 0) * 3;
    spec.X0 = 1e-4 * lqgame::Matrix::Identity(2, 2);
    spec.W = 1e-5 * lqgame::Matrix::Identity(2, 2);
    return spec;
  }

 private:
  double friction_;
};

lqgame::PluginInfo Describe() {
  return {.name = "my-plugin",
          .summary = "A pendulum that is swung up against the wind.",
          .options = {lqgame::RealOption("friction", 0.1, 0, 10, "The damping of the pendulum.")},
          .factory = lqgame::MakeFactory<MyModel>()};
}

LQGAME_REGISTER_PLUGIN(Describe);

}  // namespace
