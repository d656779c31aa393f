#include "testing/shared_streams.h"

#include <fmt/format.h>

#include <fstream>
#include <sstream>
#include <stdexcept>

#include "testing/folders.h"
#include "testing/skip.h"

namespace bitexact::testing {

std::vector<SharedStream> shared_streams(std::string_view folder, std::string_view extension) {
  const auto root = in_source("../shared/streams") / folder;
  std::ifstream index(root / "index.tsv");
  if (!index) {
    report_skip(fmt::format("{} is absent", root.string()));
    return {};
  }
  std::vector<SharedStream> streams;
  for (std::string line; std::getline(index, line);) {
    std::string name;
    std::string md5;
    std::istringstream(line) >> name >> md5;
    if (name.ends_with(extension)) streams.push_back({root / name, md5});
  }
  if (streams.empty()) throw std::runtime_error(root.string() + " lists no stream");
  return streams;
}

}  // namespace bitexact::testing
