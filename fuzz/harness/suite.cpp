// suite.json, Fluster's suites and baselines. What is read must survive writing and reading.
#include "conformance/suite/suite.h"

#include <nlohmann/json.hpp>
#include <tuple>

#include "conformance/run/baseline.h"
#include "conformance/suite/fluster.h"
#include "fuzz/harness/scratch.h"

namespace bitexact::fuzz {
namespace {

bool stays_inside(const Path& relative) {
  return relative.is_relative() && (relative.empty() || *relative.lexically_normal().begin() != "..");
}

void check_suite(const Path& file) {
  std::vector<SuiteEntry> entries;
  if (!takes(file, [&] { entries = read_suite(file); })) return;
  std::vector<SuiteEntry> again;
  require_success("a suite that is written can be read", [&] {
    const Path copy = scratch_path("copy.json");
    add_to_suite(copy, entries);
    again = read_suite(copy);
  });
  const auto gist = [](const SuiteEntry& e) {
    require(stays_inside(e.file), "a vector lies inside its suite's folder", e.file);
    return std::tie(e.file, e.stream_md5, e.facts, e.variants, e.purpose, e.command, e.damage);
  };
  require(std::ranges::equal(entries, again, {}, gist, gist), "a suite keeps its entries");
}

void check_fluster_suite(const Path& file) {
  const Path resources = file.parent_path();
  create_directories(resources / "suite");
  takes(file, [&] {
    const Json document = read_json(file);
    if (!is_fluster_suite(document)) return;
    for (const Vector& vector : fluster_vectors(document, file, resources))
      require(stays_inside(vector.path.lexically_relative(resources)), "a vector lies inside the resources");
  });
}

void check_baseline(const Path& file) {
  Baseline baseline;
  if (!takes(file, [&] { baseline = Baseline::read(file); })) return;
  require_success("a baseline that is written can be read", [&] {
    const Path copy = scratch_path("copy.json");
    baseline.write(copy);
    require(Baseline::read(copy).to_json() == baseline.to_json(), "a baseline keeps its entries");
  });
}

}  // namespace
}  // namespace bitexact::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace bitexact::fuzz;
  const bitexact::Path file = scratch_file("input.json", {data, data + size});
  check_suite(file);
  check_fluster_suite(file);
  check_baseline(file);
  return 0;
}
