#include "modules/mat/matio_session.h"
#include "modules/mat/matio_writer.h"
#include "modules/mat/outline.h"
#include "modules/mat/reading.h"

namespace lqgame::mat {
namespace {

std::vector<std::string> Names(const std::string& file) {
  const MatioSession session;
  return IsHdf5(file) ? Hdf5Names(file) : MatioNames(file);
}

Variable Read(const std::string& file, const std::string& name, double max_bytes) {
  const MatioSession session;
  const Budget budget(max_bytes);
  return IsHdf5(file) ? Hdf5Read(file, name, budget) : MatioRead(file, name, budget);
}

int Write(const std::string& file, const Variable& variables) {
  const MatioSession session;
  return MatioWrite(file, variables);
}

}  // namespace

extern "C" [[gnu::visibility("default")]] const Module lqgame_mat_module = {Names, Read, Write};

}  // namespace lqgame::mat
