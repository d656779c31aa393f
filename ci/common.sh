# shellcheck shell=bash
# What the scripts share. Sourcing it goes to the top of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

has() { command -v "$1" >/dev/null; }

is_installed() {
  case $1 in
    apt-get) [[ $(dpkg-query -W -f '${db:Status-Status} ' "$2" 2>/dev/null) =~ (^| )installed ]] ;;
    dnf) [[ $2 == - ]] || rpm -q --whatprovides "$2" &>/dev/null ;;
    *) false ;;
  esac
}

# Installs what is missing of the program's packages, and of those that ci/packages lists under the given words.
install_packages() {
  local manager=none missing=() as_root=() need package for_dnf
  if has apt-get && has dpkg-query; then manager=apt-get; elif has dnf; then manager=dnf; fi
  while read -r need package for_dnf; do
    if [[ $manager == dnf ]]; then package=$for_dnf; fi
    if [[ " program $* " == *" $need "* ]] && ! is_installed $manager "$package"; then missing+=("$package"); fi
  done <ci/packages
  ((${#missing[@]} > 0)) || return 0
  if [[ $manager == none ]]; then
    echo "Without apt-get or dnf, see to the equivalents of these Debian packages yourself: ${missing[*]}" >&2
    return
  fi
  if ((EUID != 0)); then
    if ! has sudo; then
      echo "There is no sudo. Run as root: $manager install ${missing[*]@Q}" >&2
      exit 2
    fi
    as_root=(sudo)
  fi
  if [[ $manager == dnf ]]; then
    "${as_root[@]}" dnf install -y --setopt=install_weak_deps=False "${missing[@]}" >&2 || exit 2
    return
  fi
  # One broken source fails the update, though the others may hold all that we need.
  "${as_root[@]}" apt-get update >&2 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}" >&2 ||
    exit 2
}

# For our own checks, never for a user's build: a new compiler has new warnings.
be_the_gate() {
  install_packages gate
  export BITEXACT_WARNINGS_ARE_ERRORS=ON
  # A new clone in another folder then finds what this one has compiled.
  export CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
}

# configure PRESET TESTS, where TESTS is ON, OFF, or KEEP for what the folder has, and OFF in a new one. A folder
# that is configured keeps its generator.
configure() {
  local tests=$2
  if [[ $tests == KEEP ]]; then tests=$(sed -n 's/^BITEXACT_TESTS:.*=//p' "build/$1/CMakeCache.txt" 2>/dev/null) || true; fi
  CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja} cmake --preset "$1" "-DBITEXACT_TESTS=${tests:-OFF}" \
    "-DCMAKE_COMPILE_WARNING_AS_ERROR=${BITEXACT_WARNINGS_ARE_ERRORS:-OFF}" >&2 || exit 2
}

# build PRESET TESTS TARGET...
build() {
  configure "$1" "$2"
  cmake --build --preset "$1" --parallel "$jobs" --target "${@:3}" >&2 || exit 2
}
