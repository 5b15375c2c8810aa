// Using an installed lqgame from outside the checkout, as a user would.
#pragma once

#include <sstream>

#include "support/catch.h"
#include "support/paths.h"
#include "support/program.h"

namespace lqgame::test {

inline constexpr const char* kCostOfMainGame = "2.871546";

/// An empty folder outside the checkout, in which commands must succeed.
class Workplace : public TemporaryDirectory {
 public:
  /// Puts lqgame on the PATH. The package moves once installed, which shows that it is relocatable.
  void Install() const {
    Run("cmake --install " + ShellQuote(BuildDirectory()) + " --prefix \"$PWD/staged\"\n" +
        "mv staged prefix");
  }

  /// Returns standard output.
  std::string Run(const std::string& script) const {
    const ProgramRun run = RunShell("set -e; cd " + ShellQuote(path()) +
                                    "; PATH=$PWD/prefix/bin:$PATH; unset CXXFLAGS\n" + script);
    CAPTURE(script, run.out, run.err);
    REQUIRE(run.status == 0);
    return run.out;
  }

  /// Does what a page of the manual says. A block of C++ or CMake whose first line is a comment is
  /// saved under the name in that comment, and a block of sh is run. Returns what they printed.
  std::string Follow(const std::filesystem::path& page) const {
    std::istringstream lines(ReadFile(SourceDirectory() / page));
    std::string printed;
    for (std::string fence; std::getline(lines, fence);) {
      if (!fence.starts_with("```")) continue;
      std::string block;
      for (std::string line; std::getline(lines, line) && line != "```";) block += line + '\n';
      if (fence == "```sh") printed += Run(block);
      if (fence == "```cpp" || (fence == "```cmake" && block.starts_with("# "))) {
        const std::size_t name = block.find(' ') + 1;
        Write(block.substr(name, block.find('\n') - name), block);
      }
    }
    return printed;
  }
};

}  // namespace lqgame::test
