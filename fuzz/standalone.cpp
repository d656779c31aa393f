// Runs a harness without libFuzzer, so under any compiler:
//
//     fuzz_TARGET [--mutants N] FILE|FOLDER...
//
// It runs each input, and then N mutants of them from a fixed seed. The one that fails stays in
// PROGRAM.mutant.
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <vector>

#include "conformance/generate/random.h"
#include "conformance/system/tool.h"
#include "fuzz/harness/harness.h"

#pragma weak LLVMFuzzerCustomMutator

namespace {

namespace fs = std::filesystem;
using Input = std::vector<uint8_t>;

bitexact::Random& randomness() {
  static bitexact::Random random(1);
  return random;
}

std::vector<fs::path> files_in(const std::vector<std::string>& paths) {
  std::vector<fs::path> files;
  for (const fs::path path : paths) {
    if (is_directory(path))
      std::copy(fs::directory_iterator(path), {}, std::back_inserter(files));
    else
      files.push_back(path);
  }
  std::ranges::sort(files);
  return files;
}

Input contents(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error(path.string() + " cannot be read");
  return {std::istreambuf_iterator<char>(file), {}};
}

void mutate(Input& input) {
  const size_t size = input.size();
  input.resize(size + 1024);
  const auto seed = randomness().between(0U, ~0U);
  input.resize(LLVMFuzzerCustomMutator != nullptr
                   ? LLVMFuzzerCustomMutator(input.data(), size, input.size(), seed)
                   : LLVMFuzzerMutate(input.data(), size, input.size()));
  input.shrink_to_fit();
}

void run(const std::string& program, std::vector<std::string> arguments) {
  int mutants = 0;
  if (arguments.size() > 1 && arguments[0] == "--mutants") {
    mutants = std::stoi(arguments[1]);
    arguments.erase(arguments.begin(), arguments.begin() + 2);
  }
  std::vector<Input> inputs;
  for (const fs::path& path : files_in(arguments)) {
    std::cerr << path.string() << '\n';
    inputs.push_back(contents(path));
    LLVMFuzzerTestOneInput(inputs.back().data(), inputs.back().size());
  }
  if (inputs.empty()) throw std::runtime_error("there is no input");

  const std::string kept = program + ".mutant";
  Input mutant;
  for (int i = 0; i < mutants; ++i) {
    if (i % 4 == 0) mutant = randomness().pick(inputs);
    mutate(mutant);
    std::ofstream(kept, std::ios::binary).write(reinterpret_cast<char*>(mutant.data()), std::ssize(mutant));
    LLVMFuzzerTestOneInput(mutant.data(), mutant.size());
  }
  if (mutants > 0) fs::remove(kept);
  std::cout << inputs.size() << " inputs and " << mutants << " mutants have passed\n";
}

}  // namespace

size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t max_size) {
  bitexact::Random& random = randomness();
  const auto at = random.between<int64_t>(0, static_cast<int64_t>(size));
  if (at == static_cast<int64_t>(size) || random.chance(15)) {
    if (size == max_size || random.chance(30)) return at;
    std::copy_backward(data + at, data + size, data + size + 1);
    ++size;
  }
  data[at] ^= random.chance(50) ? 1 << random.between(0, 7) : random.between(1, 255);
  return size;
}

int main(int argc, char** argv) {
  return bitexact::tool_main(argc > 1, "fuzz_TARGET [--mutants N] FILE|FOLDER...", [&] {
    run(argv[0], {argv + 1, argv + argc});
  });
}
