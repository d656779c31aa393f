#include "conformance/run/output.h"

#include "conformance/suite/checksums.h"
#include "conformance/system/text.h"

namespace bitexact {

PictureOutput::PictureOutput(const OutputLayout& layout, std::vector<FrameShape> shapes,
                             uint64_t most_kept_bytes)
    : reader_(layout, std::move(shapes), [this](auto bytes) { md5_.update(bytes); }),
      most_kept_bytes_(most_kept_bytes) {
  if (most_kept_bytes > 0) kept_.emplace();
}

void PictureOutput::add(std::span<const uint8_t> bytes) {
  size_ += bytes.size();
  reader_.add(bytes);
  if (kept_ && (size_ > most_kept_bytes_ || kept_->file.write(std::as_bytes(bytes)) != 0)) kept_.reset();
}

void PrintedMd5::add_line(std::string_view line) {
  const size_t start = line.find(marker_);
  if (start == std::string_view::npos) return;
  const std::string text = replaced(replaced(line.substr(start + marker_.size()), input_.string(), " "),
                                    input_.filename().string(), " ");
  for (const std::string_view md5 : md5s_in(text)) {
    if (different_.size() < 2) different_.insert(lower_case(std::string(md5)));
    if (!marker_.empty()) return;
  }
}

}  // namespace bitexact
