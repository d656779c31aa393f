#include "conformance/reduce/reduce.h"

#include <algorithm>
#include <optional>
#include <sstream>

#include "conformance/reduce/rewrite.h"
#include "conformance/system/md5.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

// Nothing if the edit cannot be made.
std::optional<std::string> try_edit(const ValidStream& stream, Edit& edit) {
  try {
    return edited(stream, edit);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::usage) throw;
    return {};
  }
}

std::optional<ValidStream> if_as_valid(const std::string& bytes, const ValidStream& original) {
  try {
    ValidStream stream(bytes, {.limits = original.limits});
    if (stream.facts.pictures > 0 && std::ranges::includes(original.lapses, stream.lapses)) return stream;
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::usage) throw;
  }
  return {};
}

class Reducer {
 public:
  Reducer(ValidStream stream, const Property& holds, int most_tries)
      : best_{std::move(stream)}, holds_(holds), most_tries_(most_tries) {}

  // A part may let go of what an earlier one needed, so the parts come round until none makes a change.
  Reduction run() {
    constexpr int kParts = static_cast<int>(Part::magnitudes) + 1;
    seen_.insert(md5_of(best_.stream.bytes));
    for (int turn = 0, idle = 0; idle < kParts && best_.finished; ++turn)
      idle = shrink(static_cast<Part>(turn % kParts)) ? 0 : idle + 1;
    best_.tools = tools_in_use();
    return std::move(best_);
  }

 private:
  bool shrink(Part part) {
    survey_ = Edit(part);
    const std::optional<std::string> rewritten = try_edit(best_.stream, survey_);
    if (!rewritten) return false;
    changed_ = false;
    most_bytes_ = room_after(*rewritten);
    accept(*rewritten);
    take(0, survey_.items());
    return changed_;
  }

  // A stream may grow a little by losing a tool: the gain comes later, or is in the reading.
  static size_t room_after(const std::string& bytes) { return bytes.size() + bytes.size() / 8 + 256; }

  // The later half goes first, so that the earlier items keep their numbers.
  void take(size_t first, size_t last) {
    if (first == last || !best_.finished) return;
    Edit edit(survey_.part(), first, last, survey_.tools());
    const std::optional<std::string> candidate = try_edit(best_.stream, edit);
    const bool as_sure = std::ranges::includes(survey_.doubts(), edit.doubts());
    if ((candidate && as_sure && accept(*candidate)) || last - first == 1) return;
    const size_t middle = first + (last - first) / 2;
    take(middle, last);
    take(first, middle);
  }

  bool accept(const std::string& bytes) {
    if (bytes == best_.stream.bytes) return true;
    if (bytes.size() > most_bytes_ || !seen_.insert(md5_of(bytes)).second) return false;
    std::optional<ValidStream> candidate = if_as_valid(bytes, best_.stream);
    if (!candidate) return false;
    best_.finished = best_.tries < most_tries_;
    if (!best_.finished) return false;
    ++best_.tries;
    if (!holds_(*candidate)) return false;
    best_.stream = std::move(*candidate);
    most_bytes_ = room_after(bytes);
    return changed_ = true;
  }

  // A tool that leaves no trace in the bytes is not in use.
  std::vector<std::string> tools_in_use() const {
    Edit survey(Part::tools);
    const std::optional<std::string> whole = try_edit(best_.stream, survey);
    std::vector<std::string> tools;
    for (const std::string& tool : survey.tools()) {
      Edit without(Part::tools, 0, 1, {tool});
      if (try_edit(best_.stream, without) != whole) tools.push_back(tool);
    }
    tools.insert(tools.end(), survey.doubts().begin(), survey.doubts().end());
    Edit renumbering(Part::renumbered_pictures);
    if (try_edit(best_.stream, renumbering) != whole) tools.emplace_back("picture-order");
    std::ranges::sort(tools);
    return tools;
  }

  Reduction best_;
  const Property& holds_;
  int most_tries_;
  std::set<std::string> seen_;  // by MD5
  // Of the current part:
  Edit survey_;
  size_t most_bytes_ = 0;
  bool changed_ = false;
};

}  // namespace

ValidStream::ValidStream(std::string stream, const StreamOptions& options)
    : bytes(std::move(stream)), limits(options.limits) {
  std::istringstream head(bytes);
  std::istringstream input(bytes);
  StreamOptions watching = options;
  watching.warn = [&](const std::string& warning) {
    if (options.warn) options.warn(warning);
    // What follows the place in the stream.
    lapses.insert(constant_words(warning.starts_with("NAL") ? warning.substr(warning.find(": ")) : warning));
  };
  facts = examine(input, detect_codec(head), watching);
}

std::string edited(const ValidStream& stream, Edit& edit) {
  std::istringstream input(stream.bytes);
  ByteStreamReader source(input, stream.limits);
  Diagnostics parsing;
  parsing.limits = stream.limits;
  Diagnostics writing = parsing;
  writing.strict = stream.lapses.empty();
  const auto rewrite = stream.facts.codec == Codec::h264 ? h264::rewrite : hevc::rewrite;
  return rewrite(source, parsing, {edit, writing});
}

Reduction reduce(ValidStream stream, const Property& holds, int most_tries) {
  return Reducer(std::move(stream), holds, most_tries).run();
}

std::string constant_words(const std::string& message) {
  std::istringstream words(message);
  std::vector<std::string> kept;
  for (std::string word; words >> word;)
    if (word.find_first_of("0123456789/") == std::string::npos) kept.push_back(word);
  return joined(kept, " ");
}

}  // namespace bitexact
