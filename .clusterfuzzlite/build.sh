#!/usr/bin/env bash
# Builds the harnesses for ClusterFuzzLite and OSS-Fuzz, from the top of the checkout. CMake takes CXX and
# CXXFLAGS from the environment.
set -euo pipefail

build=${WORK:-$PWD/build}/oss-fuzz
mkdir -p "$OUT"
out=$(realpath "$OUT")
rm -rf "$build/CMakeCache.txt" "$build/seeds"
cmake -S . -B "$build" -G Ninja -DBITEXACT_TESTS=OFF -DBITEXACT_INSTALL=OFF -DBITEXACT_CONTAINERS=OFF \
  "-DCMAKE_BUILD_RPATH=\$ORIGIN/lib" \
  "-DCMAKE_PROJECT_INCLUDE=$PWD/.clusterfuzzlite/self_contained.cmake" "-DBITEXACT_FUZZ_ENGINE=$LIB_FUZZING_ENGINE"
mapfile -t programs < <(awk '{ print "fuzz_" $1 }' "$build/fuzz/targets")
cmake --build "$build" --parallel "$(nproc)" --target make_seeds "${programs[@]}"
"$build/fuzz/make_seeds" . "$build/seeds"

# Highway is packaged only as a shared library, so it travels with the harnesses.
mkdir -p "$out/lib"
ldd "$build/fuzz/fuzz_hevc_stream" | awk '/libhwy/ { print $3 }' | xargs -r cp -t "$out/lib"

while read -r name source _ options; do
  program=$out/fuzz_$name
  cp "$build/fuzz/fuzz_$name" "$program"
  echo "[libfuzzer] $options" | tr ' ' '\n' >"$program.options"
  if [[ -f fuzz/dictionaries/$source.dict ]]; then cp "fuzz/dictionaries/$source.dict" "$program.dict"; fi
  if [[ -d fuzz/regressions/$name ]]; then cp "fuzz/regressions/$name"/* "$build/seeds/$name/"; fi
  (cd "$build/seeds/$name" && cmake -E tar cf "${program}_seed_corpus.zip" --format=zip -- *)
done <"$build/fuzz/targets"
