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

// The same however the folder is reached. The file itself may be a link.
Path true_place(const Path& file) {
  std::error_code absent;
  const Path whole = fs::absolute(file);
  const Path folder = fs::weakly_canonical(whole.parent_path(), absent);
  return absent ? whole.lexically_normal() : folder / whole.filename();
}

Path last_parts(const Path& path, size_t count) {
  const std::vector<Path> parts(path.begin(), path.end());
  Path end;
  for (const Path& part : std::span(parts).last(std::min(count, parts.size()))) end /= part;
  return end;
}

// Vectors that share a name get their extensions back, and then as many of their folders as tell them apart.
std::map<std::string, std::string> make_names_unique(std::vector<Vector>& vectors) {
  std::map<std::string, int> uses;
  for (const Vector& vector : vectors) ++uses[vector.name];
  std::vector<Vector*> clashing;
  for (Vector& vector : vectors)
    if (uses[vector.name] > 1) clashing.push_back(&vector);
  const std::vector<Vector*> all_clashing = clashing;
  for (bool first = true; !clashing.empty(); first = false) {
    for (Vector* vector : clashing) {
      const Path name = vector->name;
      const bool lacks_extension = first && vector->entry;
      vector->name = lacks_extension
                         ? name.parent_path() / vector->path.filename()
                         : last_parts(true_place(vector->path), std::distance(name.begin(), name.end()) + 1);
      ++uses[vector->name];
    }
    std::erase_if(clashing, [&](const Vector* vector) {
      return uses[vector->name] == 1 || vector->name.starts_with('/');
    });
  }
  std::map<std::string, std::string> renamed;
  for (const Vector* vector : all_clashing)
    renamed.emplace(one_line(vector->path.string()), one_line(vector->name));
  return renamed;
}

bool holds_a_stream(const Path& file) {
  refuse_special_file(file);
  try {
    StreamFile(file).stream();
    return true;
  } catch (const Error& error) {
    print_message(fmt::format("{}: left out: {}", file.string(), error.what()));
    return false;
  }
}

class Finder {
 public:
  Finder(Clips clips, Path fluster_resources)
      : clips_(clips), fluster_resources_(std::move(fluster_resources)) {}

  void add_path(const Path& path) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (error) system_failure(path.string(), "read", error.value());
    refuse_special_file(path);
    const size_t before = found.size();
    if (is_directory(status))
      add_folder(path);
    else if (lower_case(path.extension()) == ".json")
      add_suite(path, {});
    else
      add_stream(path.filename(), path);
    if (found.size() == before) usage_error("{}: it holds no vector and no stream", path.string());
  }

  std::vector<Vector> found;
  std::vector<Vector> absent;
  std::vector<Path> descriptions;  // suites and checksum files

 private:
  // `group` is the suite's folder as seen from the path that the user gave.
  void add_suite(const Path& suite_file, Path group) {
    refuse_special_file(suite_file);
    const Json document = read_json(suite_file);
    descriptions.push_back(suite_file);
    if (is_fluster_suite(document)) {
      std::ranges::move(fluster_vectors(document, suite_file, fluster_resources_), std::back_inserter(found));
      return;
    }
    if (group.empty()) group = fs::canonical(fs::absolute(suite_file).parent_path()).filename();
    for (const SuiteEntry& entry : suite_entries(document, suite_file))
      found.push_back({(group / entry.file).replace_extension(),
                       suite_file.parent_path() / entry.file,
                       entry,
                       {},
                       entry.edition});
  }

  const ChecksumFolder& checksums_of(const Path& folder, const ChecksumFolder::Lines& from_above = {}) {
    const auto [checksums, is_new] = checksums_.try_emplace(folder, folder, from_above);
    if (is_new) std::ranges::move(checksums->second.files(), std::back_inserter(descriptions));
    return checksums->second;
  }

  void add_stream(const std::string& name, const Path& file, int edition = 1) {
    found.push_back({name, file, {}, checksums_of(file.parent_path()).claims_for(file), edition});
  }

  // From the top down, since a list may name the streams of the folders below it.
  void read_checksums(const Path& top, const std::vector<Path>& files) {
    std::map<Path, ChecksumFolder::Lines> folders;
    for (const Path& file : files) folders[file.lexically_relative(top).parent_path()];
    for (const auto& [relative, from_above] : folders) {
      const Path folder = (top / relative / "file").parent_path();
      const ChecksumFolder& checksums = checksums_of(folder, from_above);
      for (const auto& line : checksums.lines_for_below())
        folders[relative / line.checksum.folder].push_back(line);
      for (const auto& [name, fault] : checksums.absent())
        absent.push_back({one_line((relative / name).string()), folder / name, {}, {{}, fault}});
    }
  }

  void add_folder(const Path& folder) {
    const std::vector<Path> files = files_below(folder);
    const auto is_suite = [](const Path& file) { return file.filename() == kSuiteFile; };
    const bool has_suite = std::any_of(files.begin(), files.end(), is_suite);
    if (!has_suite) read_checksums(folder, files);
    for (const Path& file : files) {
      const Path relative = file.lexically_relative(folder);
      if (is_suite(file)) add_suite(file, relative.parent_path());
      const bool is_rare = has_rare_extension(file);
      if (!has_suite && has_stream_extension(file) && (!is_rare || holds_a_stream(file)))
        add_stream(relative, file, is_rare ? 2 : 1);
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
  for (Vector& vector : finder.found) {
    refuse_special_file(vector.path);
    if (files.insert(true_place(vector.path)).second) vectors.push_back(std::move(vector));
  }
  std::map<std::string, std::string> renamed = make_names_unique(vectors);
  std::set<std::string> names;
  for (Vector& vector : vectors) {
    names.insert(vector.name = one_line(vector.name));
    if (vector.path == "-") vector.path = "./-";  // a file, not standard input
  }
  std::erase_if(finder.absent, [&](const Vector& vector) { return !names.insert(vector.name).second; });
  finder.descriptions.insert(finder.descriptions.end(), files.begin(), files.end());
  return {std::move(vectors), std::move(finder.descriptions), std::move(finder.absent), std::move(renamed)};
}

std::vector<Vector> find_vectors(const std::vector<Path>& paths) {
  return search_for_vectors(paths, Clips::excluded, {}).vectors;
}

}  // namespace bitexact
