#include "modules/mat/matio_session.h"

namespace lqgame::mat {
namespace {

std::mutex matio_mutex;
std::string first_error;

}  // namespace

MatioSession::MatioSession() : lock_(matio_mutex) {
  // The message is const only since matio 1.5.27.
  Mat_LogInitFunc("lqgame", [](int level, auto* message) {
    if (level <= MATIO_LOG_LEVEL_WARNING && first_error.empty()) first_error = message;
  });
  first_error.clear();
}

std::string& MatioSession::error() { return first_error; }

}  // namespace lqgame::mat
