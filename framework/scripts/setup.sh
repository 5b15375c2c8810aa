# shellcheck shell=bash
# Sourced by the scripts that build lqgame. Everything here talks on standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)

declare -A package_groups=(
  [build]="g++ make cmake ninja-build ccache pkg-config libeigen3-dev libopenblas-dev libceres-dev
           libboost-graph-dev libboost-program-options-dev libfmt-dev libyaml-cpp-dev
           nlohmann-json3-dev libmatio-dev libhdf5-dev zlib1g-dev libsdp-dev libtbb-dev
           libopenmpi-dev openmpi-bin gnuplot-nox"
  [tests]="catch2 git dpkg-dev file octave"
  [python]="python3-dev python3-venv"
  [lint]="clang-format clang-tidy shellcheck flake8 mypy"
  [benchmarks]="git libbenchmark-dev libslicot-dev python3-numpy python3-scipy"
  [fuzz]="clang libclang-rt-dev"
  [debootstrap]="debootstrap git"
)

# A package also counts if another provides it, as gnuplot-qt does gnuplot-nox.
missing_packages() {
  local installed group package
  # shellcheck disable=SC2016  # The fields are dpkg-query's.
  installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package} ${Provides} \n' \
    2>/dev/null | grep '^installed ' | tr ',\n' '  ') || true
  for group in "$@"; do
    for package in ${package_groups[$group]}; do
      [[ $installed == *" $package "* ]] || echo "$package"
    done
  done
}

# install_packages GROUP...
install_packages() {
  local missing as_root=()
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so nothing is installed for you. If the build stops, install"
    echo "your system's versions of these Debian packages: ${missing[*]}"
    return 0
  fi
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run:"
      echo "  apt-get update && apt-get install ${missing[*]}"
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install --yes --no-install-recommends "${missing[@]}"
} >&2

# One job for each core, while each has a gigabyte.
parallel_jobs() {
  local cores gigabytes
  cores=$(nproc)
  gigabytes=$(awk '/^MemAvailable/ { print int($2 / 2^20) }' /proc/meminfo)
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((gigabytes < 1 ? 1 : gigabytes < cores ? gigabytes : cores))}"
}

# configure FOLDER [CMAKE_ARGUMENT]...
configure() {
  if command -v ninja >/dev/null; then
    export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja} # A folder keeps the one that it has.
  fi
  cmake -S "$root" -B "$root/$1" --log-level=WARNING "${@:2}"
} >&2

# configure_with_python FOLDER [CMAKE_ARGUMENT]...
# Adds the Python package, for an environment that this makes in build/venv.
configure_with_python() {
  local python
  install_packages python
  python=$("$root/tests/python/environment")
  configure "$@" -DLQGAME_BUILD_PYTHON=ON "-DPython_EXECUTABLE=$python"
}

# build FOLDER [TARGET]
build() {
  cmake --build "$root/$1" --parallel "$(parallel_jobs)" --target "${2:-all}"
} >&2
