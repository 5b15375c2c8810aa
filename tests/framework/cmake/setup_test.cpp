// How the scripts install what is missing, against stand-ins for the package tools.
#include "support/workplace.h"

namespace lqgame::test {
namespace {

using Catch::Contains;

/// Installs the group "fuzz" on a machine that has only these programs, and says what happened.
std::string InstallWith(const std::string& programs) {
  const Workplace workplace;
  workplace.Write("apt-get", "#!/bin/sh\necho \"called apt-get $*\"\n");
  workplace.Write("dpkg-query", "#!/bin/sh\necho 'installed clang-19 clang '\n");
  workplace.Write("sudo", "#!/bin/sh\nexec \"$@\"\n");
  return workplace.Run(
      "mkdir bin; chmod +x *; cp sudo " + programs + " bin\n" +
      "for tool in bash dirname env grep tr; do ln -s \"$(command -v $tool)\" bin; done\n" +
      "PATH=$PWD/bin bash -euc 'source \"$0\"; install_packages fuzz' " +
      ShellQuote(SourceDirectory() / "framework/scripts/setup.sh") + " 2>&1");
}

TEST_CASE("Any system with apt gets the packages that it lacks") {
  CHECK_THAT(InstallWith("apt-get dpkg-query"),
             Contains("called apt-get install --yes --no-install-recommends libclang-rt-dev\n"));
}

TEST_CASE("Any other system is told the packages") {
  CHECK_THAT(InstallWith(""), Contains("packages: clang libclang-rt-dev") && !Contains("called"));
}

}  // namespace
}  // namespace lqgame::test
