#include "conformance/suite/vector.h"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "conformance/suite/fluster.h"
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
    if (is_directory(status))
      add_folder(path);
    else if (!is_regular_file(status))
      usage_error("{}: neither a file nor a folder", path.string());
    else if (lower_case(path.extension()) == ".json")
      add_suite(path, {});
    else
      add_stream(path.filename(), path);
  }

  std::vector<Vector> found;

 private:
  // `group` is the suite's folder as seen from the path that the user gave.
  void add_suite(const Path& suite_file, Path group) {
    const Json document = read_json(suite_file);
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
    found.push_back({name, file, {}, checksums_.try_emplace(folder, folder).first->second.claims_for(file)});
  }

  void add_folder(const Path& folder) {
    const std::vector<Path> files = files_below(folder);
    const auto is_suite = [](const Path& file) { return file.filename() == kSuiteFile; };
    const bool has_suite = std::any_of(files.begin(), files.end(), is_suite);
    const size_t before = found.size();
    for (const Path& file : files) {
      const Path relative = file.lexically_relative(folder);
      if (is_suite(file)) add_suite(file, relative.parent_path());
      if (!has_suite && has_stream_extension(file)) add_stream(relative, file);
      if (clips_ == Clips::included && has_clip_extension(file)) found.push_back({relative, file, {}});
    }
    if (found.size() == before) usage_error("{}: the folder holds no vector and no stream", folder.string());
  }

  Clips clips_;
  Path fluster_resources_;
  std::map<Path, ChecksumFolder> checksums_;
};

}  // namespace

// Seen from an installed program, from one in its build folder, and from one that was copied out of that.
Path shipped_vectors() {
  std::error_code ignored;
  const Path program_folder = fs::read_symlink("/proc/self/exe", ignored).parent_path();
  const Path installed = (program_folder / BITEXACT_VECTORS_FROM_BINDIR).lexically_normal();
  for (const Path& folder :
       {installed, program_folder / BITEXACT_VECTORS_FROM_BUILD, Path(BITEXACT_VECTORS_DIR)})
    if (exists(folder / "hevc" / kSuiteFile, ignored)) return folder.lexically_normal();
  usage_error("the shipped vectors are not in {}: give their folder as a PATH", installed.string());
}

Vector standard_twin(const Vector& vector, const Path& folder) {
  if (vector.variants().standard()) return vector;
  Vector twin{vector.name + " (standard twin)", folder / vector.path.filename(), vector.entry.value()};
  OutputFile output(twin.path);
  recode(InputFile(vector.path).stream(), {}, output.stream());
  output.commit();
  twin.entry->stream_md5 = md5_of_file(twin.path);
  twin.entry->variants = {};
  return twin;
}

bool has_clip_extension(const Path& path) { return lower_case(path.extension()) == ".y4m"; }

std::vector<Vector> find_vectors(const std::vector<Path>& paths, Clips clips, const Path& fluster_resources) {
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
  return vectors;
}

}  // namespace bitexact
