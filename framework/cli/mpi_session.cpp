#include "cli/mpi_session.h"

#include <cstdlib>
#include <string_view>

#ifdef LQGAME_HAS_MPI
#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <thread>
#endif

namespace lqgame::cli {
namespace {

// Starting MPI takes a good part of a second, so a lone process does not.
bool Launched() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* size = std::getenv(name)) return std::string_view(size) != "1";
  }
  return false;
}

}  // namespace

#ifdef LQGAME_HAS_MPI

namespace {

// MPI counts in int. A message ends with its first piece that is shorter than this.
constexpr int kPieceBytes = 1 << 24;

// MPI's own waiting spins, and would take a core from the ranks that are still at work.
template <typename Test>
void WaitUntil(const Test& test) {
  for (int done = 0; test(&done), done == 0;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

void Send(std::string_view message) {
  for (int size = kPieceBytes; size == kPieceBytes; message.remove_prefix(size)) {
    size = static_cast<int>(std::min<std::size_t>(message.size(), kPieceBytes));
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Isend(message.data(), size, MPI_BYTE, 0, 0, MPI_COMM_WORLD, &request);
    WaitUntil([&](int* done) { MPI_Test(&request, done, MPI_STATUS_IGNORE); });
  }
}

std::string Receive(int rank) {
  std::string message;
  for (int size = kPieceBytes; size == kPieceBytes;) {
    MPI_Status status;
    WaitUntil([&](int* arrived) { MPI_Iprobe(rank, 0, MPI_COMM_WORLD, arrived, &status); });
    MPI_Get_count(&status, MPI_BYTE, &size);
    const std::size_t start = message.size();
    message.resize(start + size);
    MPI_Recv(message.data() + start, size, MPI_BYTE, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  }
  return message;
}

}  // namespace

MpiSession::MpiSession() {
  if (!Launched()) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &cluster_.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &cluster_.size);
  cluster_.gather = [rank = cluster_.rank, size = cluster_.size](const std::string& message) {
    std::vector<std::string> messages = {message};
    if (rank != 0) Send(message);
    for (int other = 1; rank == 0 && other < size; ++other) messages.push_back(Receive(other));
    return messages;
  };
}

MpiSession::~MpiSession() {
  if (cluster_.gather && std::uncaught_exceptions() == 0) MPI_Finalize();
}

#else

MpiSession::MpiSession() {
  if (!Launched()) return;
  throw InputError(
      "this lqgame was built without MPI, so every process would do all the work; run one process "
      "with -j, or install Open MPI and build again");
}

MpiSession::~MpiSession() = default;

#endif

}  // namespace lqgame::cli
