// One run of a decoder's program on one stream.
#pragma once

#include "conformance/run/decoder.h"
#include "conformance/run/output.h"
#include "conformance/run/result.h"

namespace bitexact {

struct Job {
  const Support& support() const { return decoder.description.codecs.at(facts.codec); }

  const Decoder& decoder;
  Path stream;  // a byte stream, not a container
  const StreamFacts& facts;
  bool damaged = false;
  double timeout_seconds = 60;
};

// Has a new folder of its own, so that no file of an earlier run can pass for its output.
class Attempt {
 public:
  // Runs the program. `shapes` are as LayoutReader takes them. Throws an Error for what is not its fault.
  Attempt(const Job& job, const std::vector<FrameShape>& shapes, uint64_t most_kept_bytes);

  // All that can be said without knowing the right pictures. If it is a pass, the rest is valid too.
  const Outcome& outcome() const { return outcome_; }
  // Of the pictures in the standard layout, or as the decoder printed it.
  const std::string& md5() const { return md5_; }
  bool gave(const std::string& md5) const { return md5_ == md5 && pictures_.is_whole(); }
  uint64_t output_bytes() const { return pictures_.size(); }
  // A seekable file with the very bytes that the decoder gave. Empty if they were too many to keep.
  Path pictures() const { return uses_file_ ? output_ : pictures_.kept(); }

 private:
  ProcessCall make_call() const;
  void take_line(std::string_view line);
  Outcome judge_process(const ProcessResult& process) const;
  Outcome read_pictures();
  Outcome read_md5();

  const Job& job_;
  const Support& support_ = job_.support();
  // A named pipe does not reach through every wrapper.
  const bool uses_file_;
  const uint64_t most_bytes_;
  TemporaryFolder scratch_;
  Path output_ = scratch_.path() / "output.yuv";
  PictureOutput pictures_;
  PrintedMd5 printed_;
  std::string sanitizer_report_;
  std::string forbidden_line_;
  Words unseen_ = support_.must_print;
  Outcome outcome_;
  std::string md5_;
};

}  // namespace bitexact
