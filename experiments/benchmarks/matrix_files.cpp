#include <fstream>
#include <stdexcept>

#include "measure.h"

namespace lqgame::benchmarks {

Matrix ReadMatrix(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  double shape[2] = {};
  stream.read(reinterpret_cast<char*>(shape), sizeof shape);
  Matrix M(static_cast<Index>(shape[0]), static_cast<Index>(shape[1]));
  stream.read(reinterpret_cast<char*>(M.data()), M.size() * sizeof(double));
  if (!stream) throw std::runtime_error("cannot read " + file.string());
  return M;
}

void WriteMatrix(const Matrix& M, const std::filesystem::path& file) {
  std::ofstream stream(file, std::ios::binary);
  const double shape[] = {static_cast<double>(M.rows()), static_cast<double>(M.cols())};
  stream.write(reinterpret_cast<const char*>(shape), sizeof shape);
  stream.write(reinterpret_cast<const char*>(M.data()), M.size() * sizeof(double));
  if (!stream.flush()) throw std::runtime_error("cannot write " + file.string());
}

}  // namespace lqgame::benchmarks
