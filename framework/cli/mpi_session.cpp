#include "cli/mpi_session.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <chrono>
#include <cstdlib>
#include <exception>
#include <sstream>

#include "cli/files.h"
#include "lqgame/interrupt.h"

namespace lqgame::cli {
namespace {

// A request is "count done saved", and its answer the counter. A rank's last piece ends its work.
enum Tag { kRequest, kAnswer, kPiece, kLastPiece };

// Polling leaves the core to the cells, and adds little to a request.
void Pause() { std::this_thread::sleep_for(std::chrono::microseconds(500)); }

struct Launch {
  const char* variable;
  long processes;
};

// The launchers of Open MPI, of MPICH and its kin, and of Slurm.
std::optional<Launch> FindLaunch() {
  for (const char* name :
       {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MPI_LOCALNRANKS", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* size = std::getenv(name)) return Launch{name, std::strtol(size, nullptr, 10)};
  }
  return std::nullopt;
}

Messenger* StartMpi() {
  constexpr const char* kAdvice = "so every process would do all the work; run one process with -j";
  const std::filesystem::path file = LibraryFolder() / LQGAME_MPI_MODULE;
  if (!std::filesystem::exists(file)) {
    throw InputError(fmt::format(
        "this lqgame was built without MPI, {}, or install Open MPI and build again", kAdvice));
  }
  // Open MPI's own plugins look for its symbols among the global ones.
  void* const module = dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* const start = module != nullptr ? dlsym(module, "lqgame_start_mpi") : nullptr;
  if (start == nullptr)
    throw InputError(fmt::format("cannot load MPI ({}), {}", dlerror(), kAdvice));
  return reinterpret_cast<decltype(&lqgame_start_mpi)>(start)();
}

}  // namespace

MpiSession::MpiSession() : counts_(1) {
  const std::optional<Launch> launch = FindLaunch();
  if (!launch || launch->processes <= 1) return;
  messenger_ = StartMpi();
  if (messenger_->Size() < launch->processes) {
    const std::string message = fmt::format(
        "the launcher started {} processes ({}), but it does not belong to {}, which lqgame was "
        "built with and which sees {}. Each would do all the work, into one folder. Use the mpirun "
        "of that MPI, or build lqgame with the launcher's",
        launch->processes, launch->variable, messenger_->Library(), messenger_->Size());
    messenger_->Finish();
    throw InputError(message);
  }
  cluster_ = {messenger_->Rank(), messenger_->Size(),
              [this](const std::string& message) { return Gather(message); },
              [this](std::size_t count) { return Take(count); }};
  counts_.resize(cluster_.size);
  if (cluster_.rank != 0) return;
  messages_.resize(cluster_.size);
  ranks_at_work_ = cluster_.size - 1;
  server_ = std::jthread([this](const std::stop_token& stop) { Serve(stop); });
}

MpiSession::~MpiSession() {
  server_ = {};
  if (messenger_ != nullptr && std::uncaught_exceptions() == 0) messenger_->Finish();
}

void MpiSession::Note(const CellCounts& own) {
  const std::scoped_lock lock(mutex_);
  counts_[cluster_.rank] = own;
}

CellCounts MpiSession::Counts() const {
  const std::scoped_lock lock(mutex_);
  CellCounts sum = {.total = counts_[cluster_.rank].total};
  for (const CellCounts& counts : counts_) {
    sum.done += counts.done;
    sum.saved += counts.saved;
  }
  return sum;
}

std::size_t MpiSession::Take(std::size_t count) {
  if (cluster_.rank == 0) return counter_.fetch_add(count);
  const CellCounts own = Counts();
  messenger_->Send(0, kRequest, fmt::format("{} {} {}", count, own.done, own.saved));
  while (true) {
    if (const auto answer = messenger_->Poll()) return std::stoul(answer->bytes);
    CheckInterrupt();
    Pause();
  }
}

std::vector<std::string> MpiSession::Gather(const std::string& message) {
  if (cluster_.rank != 0) {
    std::string_view rest = message;
    for (; rest.size() > Messenger::kMaxBytes; rest.remove_prefix(Messenger::kMaxBytes)) {
      messenger_->Send(0, kPiece, rest.substr(0, Messenger::kMaxBytes));
    }
    messenger_->Send(0, kLastPiece, rest);
    return {};
  }
  for (; ranks_at_work_ > 0; Pause()) CheckInterrupt();
  server_.join();
  messages_[0] = message;
  return std::move(messages_);
}

void MpiSession::Serve(const std::stop_token& stop) {
  while (ranks_at_work_ > 0 && !stop.stop_requested()) {
    const std::optional<Messenger::Message> message = messenger_->Poll();
    if (!message) {
      Pause();
    } else if (message->tag == kRequest) {
      std::size_t count = 0;
      CellCounts theirs;
      std::istringstream(message->bytes) >> count >> theirs.done >> theirs.saved;
      messenger_->Send(message->sender, kAnswer, std::to_string(counter_.fetch_add(count)));
      const std::scoped_lock lock(mutex_);
      counts_[message->sender] = theirs;
    } else {
      messages_[message->sender] += message->bytes;
      if (message->tag == kLastPiece) --ranks_at_work_;
    }
  }
}

}  // namespace lqgame::cli
