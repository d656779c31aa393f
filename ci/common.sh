# shellcheck shell=bash
# What the scripts share. Sourcing it goes to the top of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

program_packages=(cmake ninja-build g++ libavformat-dev libcli11-dev libfmt-dev libhwy-dev libpng-dev
  libssl-dev libtomlplusplus-dev nlohmann-json3-dev)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# Installs those of the program's packages and the named ones that are missing.
install_packages() {
  local wanted=("${program_packages[@]}" "$@") missing=() as_root=() package
  if ! command -v apt-get >/dev/null; then
    echo "Without apt-get, see to the equivalents of these Debian packages yourself: ${wanted[*]}" >&2
    return
  fi
  for package in "${wanted[@]}"; do
    [[ $(dpkg-query -W -f '${db:Status-Status} ' "$package" 2>/dev/null) =~ (^| )installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. Run as root: apt-get install ${missing[*]}" >&2
      exit 2
    fi
    as_root=(sudo)
  fi
  # One broken source fails the update, though the others may hold all that we need.
  "${as_root[@]}" apt-get update >&2 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}" >&2 ||
    exit 2
}

# configure PRESET TESTS, where TESTS is ON, OFF, or KEEP for what the folder has, and OFF in a new one. A folder
# that is configured keeps its generator.
configure() {
  local tests=$2
  if [[ $tests == KEEP ]]; then tests=$(sed -n 's/^BITEXACT_TESTS:.*=//p' "build/$1/CMakeCache.txt" 2>/dev/null) || true; fi
  CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja} cmake --preset "$1" "-DBITEXACT_TESTS=${tests:-OFF}" >&2 || exit 2
}

# build PRESET TESTS TARGET...
build() {
  configure "$1" "$2"
  cmake --build --preset "$1" --parallel "$jobs" --target "${@:3}" >&2 || exit 2
}
