#include "conformance/run/output.h"

#include <fcntl.h>
#include <unistd.h>

#include "conformance/suite/checksums.h"
#include "conformance/system/text.h"

namespace bitexact {

PictureOutput::PictureOutput(const OutputLayout& layout, std::vector<FrameShape> shapes)
    : reader_(layout, std::move(shapes), [this](auto bytes) { md5_.update(bytes); }) {}

void PictureOutput::keep_in_memory() { kept_path_ = memory_.emplace().path; }

void PictureOutput::keep_in(const Path& file) {
  disk_ = Descriptor(open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  if (disk_.is_open()) kept_path_ = file;
}

void PictureOutput::add(std::span<const uint8_t> bytes) {
  constexpr uint64_t kMostInMemory = 8 << 20;
  size_ += bytes.size();
  reader_.add(bytes);
  if (kept_path_.empty()) return;
  if ((memory_ && size_ > kMostInMemory) ||
      (memory_ ? memory_->file : disk_).write(std::as_bytes(bytes)) != 0) {
    if (disk_.is_open()) unlink(kept_path_.c_str());
    disk_.close();
    memory_.reset();
    kept_path_.clear();
  }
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
