#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "conformance/container/stream_file.h"
#include "conformance/suite/fluster.h"
#include "conformance/suite/vector.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

namespace fs = std::filesystem;

// Sorted. Hidden files and folders, such as .git and the ._ files of macOS, are left out.
std::vector<Path> files_below(const Path& folder) {
  std::vector<Path> files;
  std::error_code error;
  for (fs::recursive_directory_iterator at(folder, error), end; !error && at != end; at.increment(error)) {
    if (at->path().filename().string().starts_with('.'))
      at.disable_recursion_pending();
    else if (!at->is_directory())
      files.push_back(at->path());
  }
  if (error) system_failure(folder.string(), "search", error.value());
  std::sort(files.begin(), files.end());
  return files;
}

class Finder {
 public:
  Finder(Clips clips, Path fluster_resources)
      : clips_(clips), fluster_resources_(std::move(fluster_resources)) {}

  void add_path(const Path& path) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (error) system_failure(path.string(), "read", error.value());
    const size_t before = found.size();
    if (is_directory(status))
      add_folder(path);
    else if (!is_regular_file(status))
      usage_error("{}: neither a file nor a folder", path.string());
    else if (lower_case(path.extension()) == ".json")
      add_suite(path, {});
    else
      add_stream(path.filename(), path);
    if (found.size() == before) usage_error("{}: it holds no vector and no stream", path.string());
  }

  std::vector<Vector> found;
  std::vector<Path> descriptions;  // suites and checksum files

 private:
  // `group` is the suite's folder as seen from the path that the user gave.
  void add_suite(const Path& suite_file, Path group) {
    const Json document = read_json(suite_file);
    descriptions.push_back(suite_file);
    if (is_fluster_suite(document)) {
      std::ranges::move(fluster_vectors(document, suite_file, fluster_resources_), std::back_inserter(found));
      return;
    }
    if (group.empty()) group = fs::canonical(fs::absolute(suite_file).parent_path()).filename();
    for (const SuiteEntry& entry : suite_entries(document, suite_file))
      found.push_back(
          {(group / entry.file).replace_extension(), suite_file.parent_path() / entry.file, entry});
  }

  void add_stream(const std::string& name, const Path& file) {
    const Path folder = file.parent_path();
    const auto [checksums, is_new] = checksums_.try_emplace(folder, folder);
    if (is_new) std::ranges::move(checksums->second.files(), std::back_inserter(descriptions));
    found.push_back({name, file, {}, checksums->second.claims_for(file)});
  }

  void add_folder(const Path& folder) {
    const std::vector<Path> files = files_below(folder);
    const auto is_suite = [](const Path& file) { return file.filename() == kSuiteFile; };
    const bool has_suite = std::any_of(files.begin(), files.end(), is_suite);
    for (const Path& file : files) {
      const Path relative = file.lexically_relative(folder);
      if (is_suite(file)) add_suite(file, relative.parent_path());
      if (!has_suite && has_stream_extension(file)) add_stream(relative, file);
      if (clips_ == Clips::included && has_clip_extension(file)) found.push_back({relative, file, {}});
    }
  }

  Clips clips_;
  Path fluster_resources_;
  std::map<Path, ChecksumFolder> checksums_;
};

}  // namespace

bool has_clip_extension(const Path& path) { return lower_case(path.extension()) == ".y4m"; }

FoundVectors search_for_vectors(const std::vector<Path>& paths, Clips clips, const Path& fluster_resources) {
  Finder finder(clips, fluster_resources);
  for (const Path& path : paths) finder.add_path(path);

  std::vector<Vector> vectors;
  std::set<Path> files;
  std::map<std::string, int> uses_of_name;
  for (Vector& vector : finder.found) {
    if (!files.insert(fs::absolute(vector.path).lexically_normal()).second) continue;
    ++uses_of_name[vector.name];
    vectors.push_back(std::move(vector));
  }
  for (Vector& vector : vectors) {
    vector.name = one_line(uses_of_name[vector.name] > 1 ? vector.path.string() : vector.name);
    if (vector.path == "-") vector.path = "./-";  // a file, not standard input
  }
  finder.descriptions.insert(finder.descriptions.end(), files.begin(), files.end());
  return {std::move(vectors), std::move(finder.descriptions)};
}

std::vector<Vector> find_vectors(const std::vector<Path>& paths) {
  return search_for_vectors(paths, Clips::excluded, {}).vectors;
}

}  // namespace bitexact
