// JSON reports, as `merge` reads them. What is read can be shown in every format, and survives writing and
// reading.
#include "conformance/report/formats.h"
#include "fuzz/harness/scratch.h"

using namespace bitexact;
using namespace bitexact::fuzz;

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const Path file = scratch_file("input.json", {data, data + size});
  RunReport report;
  if (!takes(file, [&] { report = read_json_report(file); })) return 0;
  require_success("a report that was read can be written and read again", [&] {
    const Judgement run(report);
    for (const std::string& page : {junit_report(run), html_report(run), markdown_report(run)})
      require(page.find_first_of(std::string_view("\0\1\x1b", 3)) == std::string::npos &&
                  page.find("<injected") == std::string::npos,
              "names stay text");
    const std::string json = json_report(run);
    const RunReport again = read_json_report(scratch_file("copy.json", json));
    require(json_report(Judgement(again)) == json, "a report keeps its contents");
  });
  return 0;
}
