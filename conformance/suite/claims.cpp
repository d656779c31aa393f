#include "conformance/suite/claims.h"

#include <algorithm>

#include "codec/bits/error.h"
#include "conformance/container/stream_file.h"
#include "conformance/system/lists.h"
#include "conformance/system/md5.h"
#include "conformance/system/text.h"
#include "conformance/system/text_file.h"

namespace bitexact {
namespace {

using Of = Claim::Of;
using Names = std::vector<std::string>;

// A stream's own files have its stem or its whole name, then perhaps a mark, and then an ending.
const Names kOutputMarks{"_yuv", ".yuv", "-yuv", "_dec", "_rec", "_dec.yuv", "_rec.yuv", "_dec_yuv"};
const Names kEndings{".md5", "_md5.txt", ".md5.txt", ".md5sum"};

std::string key_of(const Path& name) { return lower_case(name.filename()); }

bool names_raw_video(const std::string& name) {
  return contains<std::string>({".yuv", ".rec", ".dec", ".raw", ".rgb"}, key_of(Path(name).extension()));
}

// The name without the longest of `endings` that it has.
std::string without(const Names& endings, const std::string& name) {
  size_t longest = 0;
  for (const std::string& ending : endings)
    if (name.ends_with(ending)) longest = std::max(longest, ending.size());
  return name.substr(0, name.size() - longest);
}

bool is_list_by_name(const std::string& key) {
  return contains<std::string>({"md5sums", "md5sums.txt", "md5sum.txt", "md5.txt"}, key);
}

bool is_checksum_file(const std::string& key) {
  return without(kEndings, key) != key || is_list_by_name(key);
}

// The name or the stem of the stream that a list's line is about.
std::string owner_of(const Checksum& checksum) {
  const std::string name = lower_case(checksum.file);
  return names_raw_video(name) ? without(kOutputMarks, Path(name).stem()) : name;
}

std::string checksum_bytes(const Path& file) {
  refuse_special_file(file);
  return read_text_bytes(file);
}

std::string place_of(const Path& file, const Checksum& checksum) {
  return fmt::format("{}: line {}", file.string(), checksum.line);
}

std::vector<Claim> claims_of(const std::vector<Claim>& claims, const std::vector<Of>& kinds) {
  std::vector<Claim> chosen;
  std::ranges::copy_if(claims, std::back_inserter(chosen),
                       [&](const Claim& claim) { return contains(kinds, claim.of); });
  return chosen;
}

Names md5s_of(const std::vector<Claim>& claims) {
  Names md5s;
  std::ranges::transform(claims, std::back_inserter(md5s), &Claim::md5);
  return md5s;
}

[[noreturn]] void not_the_stream(const Claim& claim, const std::string& md5) {
  usage_error("{}: the stream is not the file that is listed: its MD5 is {}, expected {}", claim.place, md5,
              claim.md5);
}

std::string doubt_about(const std::vector<Claim>& claims) {
  const Claim& first = claims.front();
  for (const Claim& claim : claims)
    if (claim.md5 != first.md5)
      return fmt::format("{}: the MD5 differs from that of {}", claim.place, first.place);
  if (!claims_of(claims, {Of::output, Of::either}).empty()) return {};
  return first.place + (first.of == Of::stream_by_name ? ": the MD5 is not that of the stream, which it names"
                                                       : ": the MD5 may be that of another file");
}

}  // namespace

ChecksumFolder::ChecksumFolder(const Path& folder, const Lines& from_above) : folder_(folder) {
  std::error_code unlisted;  // then the stream stands alone
  for (const auto& entry : std::filesystem::directory_iterator(folder.empty() ? "." : folder, unlisted)) {
    const Path file = folder / entry.path().filename();
    const std::string key = key_of(file);
    if (has_stream_extension(file)) {
      stream_stems_.insert(key_of(file.stem()));
      owners_.insert({key, key_of(file.stem())});
    }
    if (is_checksum_file(key) && !key.starts_with('.')) files_.emplace(key, file);
  }
  for (const auto& [key, file] : files_) {
    const std::string base = without(kEndings, key);
    if (!owners_.contains(base) && !owners_.contains(without(kOutputMarks, base))) read_list(file);
  }
  for (const Listed& line : from_above) add_line(line);
}

std::vector<Path> ChecksumFolder::files() const {
  std::vector<Path> paths;
  paths.reserve(files_.size());
  for (const auto& [key, file] : files_) paths.push_back(file);
  return paths;
}

// A list that was made elsewhere may name any folder, so only one that is there counts.
bool ChecksumFolder::is_for_below(Checksum& checksum) const {
  const Path below = (Path(checksum.folder) / "file").lexically_normal().parent_path();
  if (below.empty() || below.is_absolute() || *below.begin() == "..") return false;
  checksum.folder = below;
  std::error_code absent;
  if (!owners_.contains(owner_of(checksum))) return is_directory(folder_ / below, absent);
  return !names_raw_video(checksum.file) && exists(folder_ / below / checksum.file, absent);
}

void ChecksumFolder::add_line(const Listed& line) {
  const auto& [checksum, file] = line;
  if (std::error_code absent; owners_.contains(owner_of(checksum)))
    listed_.emplace(owner_of(checksum), line);
  else if (!exists(folder_ / checksum.file, absent))
    absent_.emplace(checksum.file, place_of(file, checksum) + ": there is no stream for this checksum");
}

void ChecksumFolder::read_list(const Path& file) {
  // "a.zip.md5" is none of our business, and "a.md5" lacks its stream.
  const Path base = without(kEndings, key_of(file));
  const bool is_ours =
      is_list_by_name(base) || !base.has_extension() || names_raw_video(base) || has_stream_extension(base);
  std::string bytes;
  try {
    bytes = checksum_bytes(file);
    for (Checksum& checksum : parse_checksums(bytes, file.string())) {
      if (checksum.file.empty() && is_ours)
        absent_.emplace(file.filename(), place_of(file, checksum) + ": there is no stream for this checksum");
      if (!names_raw_video(checksum.file) && !has_stream_extension(checksum.file)) continue;
      is_for_below(checksum) ? below_.push_back({checksum, file}) : add_line({checksum, file});
    }
  } catch (const Error& error) {
    std::erase(bytes, '\0');  // which leaves the ASCII of any encoding
    unreadable_.emplace(lower_case(bytes), error.what());
    if (is_list_by_name(key_of(file)) || (is_ours && trimmed(bytes).empty()))
      absent_.emplace(file.filename(), error.what());
  }
}

bool ChecksumFolder::shares_its_stem(const Path& stream) const {
  return stream_stems_.count(key_of(stream.stem())) > 1;
}

// `unnamed` is what a line that names no file is about.
void ChecksumFolder::add_own_file(const Path& file, const Path& stream, Of unnamed, Claims& claims) const {
  const std::vector<Checksum> checksums = parse_checksums(checksum_bytes(file), file.string());
  for (const Checksum& checksum : checksums) {
    const std::string name = lower_case(checksum.file);
    Of of = unnamed;
    if (name == key_of(stream)) {
      of = unnamed == Of::output ? unnamed : Of::stream_by_name;
    } else if (has_stream_extension(name) && stream_stems_.contains(Path(name).stem())) {
      continue;  // another stream's
    } else if (names_raw_video(name)) {
      of = unnamed == Of::either ? Of::output : unnamed;
    } else if (Path(name).has_extension() && unnamed != Of::output) {
      if (checksums.size() > 1) continue;  // a trace, a note, an archive
      of = Of::something_unsure;
    }
    claims.list.push_back({of, checksum.md5, place_of(file, checksum)});
  }
}

Claims ChecksumFolder::claims_for(const Path& stream) const {
  Claims claims;
  const auto add_files = [&](const std::string& base, Of unnamed) {
    for (const std::string& ending : kEndings)
      for (auto [at, end] = files_.equal_range(base + ending); at != end; ++at)
        add_own_file(at->second, stream, unnamed, claims);
  };
  // "a.yuv" can be the output of a.264 or of a.265.
  const auto add_all = [&](const std::string& base, bool is_shared) {
    add_files(base, is_shared ? Of::something_unsure : Of::either);
    for (const std::string& mark : kOutputMarks)
      if (!stream_stems_.contains(base + mark))
        add_files(base + mark, is_shared ? Of::something_unsure : Of::output);
    for (auto [at, end] = listed_.equal_range(base); at != end; ++at) {
      const auto& [checksum, file] = at->second;
      const Of of = !names_raw_video(checksum.file) ? Of::stream_by_name
                    : is_shared                     ? Of::something_unsure
                                                    : Of::output;
      claims.list.push_back({of, checksum.md5, place_of(file, checksum)});
    }
  };
  try {
    add_all(key_of(stream), false);
    if (stream.has_extension()) add_all(key_of(stream.stem()), shares_its_stem(stream));
  } catch (const Error& error) {
    claims.fault = error.what();
  }
  for (const auto& [text, fault] : unreadable_)
    if (claims.empty() &&
        (trimmed(text).empty() || text.find(key_of(stream.stem()) + '.') != std::string::npos))
      claims.fault = fault;
  return claims;
}

Published published_output(const Claims& claims, const Path& stream) {
  if (!claims.fault.empty()) usage_error("{}", claims.fault);
  if (claims.list.empty()) return {};
  const std::string stream_md5 = md5_of_file(stream);
  std::vector<Claim> open = claims.list;
  const bool intact = std::erase_if(open, [&](const Claim& claim) { return claim.md5 == stream_md5; }) > 0;
  for (const Claim& claim : claims_of(open, {Of::stream})) not_the_stream(claim, stream_md5);

  // Beside the output's MD5, one other can only be the stream's. Many others are those of single pictures.
  if (const std::vector<Claim> outputs = claims_of(open, {Of::output}); !outputs.empty()) {
    const std::vector<Claim> others = claims_of(open, {Of::either, Of::stream_by_name});
    if (!intact && others.size() == 1 && !contains(md5s_of(outputs), others[0].md5))
      not_the_stream(others[0], stream_md5);
    open = outputs;
  }
  if (open.empty()) return {};
  if (open.front().md5 == md5_of("")) usage_error("{}: this is the MD5 of an empty file", open.front().place);
  return {md5s_of(open), doubt_about(open)};
}

}  // namespace bitexact
