// One run of a decoder's program on one stream.
#pragma once

#include "conformance/run/decoder.h"
#include "conformance/run/ending.h"
#include "conformance/run/log.h"
#include "conformance/run/output.h"

namespace bitexact {

struct Job {
  const Support& support() const { return decoder.description.codecs.at(facts.codec); }

  const Decoder& decoder;
  StoredStream stream;
  const StreamFacts& facts;
  bool damaged = false;
  double timeout_seconds = 60;
  Rect crop{};  // known only if the command asks for it
};

// Where piped output is kept for a diagnosis.
enum class Keep { in_memory, on_disk };

// Has a new folder of its own, so that no file of an earlier run can pass for its output. The decoder gets a
// copy of the stream there, which it may treat as it likes.
class Attempt {
 public:
  // Runs the program. `shapes` are as LayoutReader takes them. Throws an Error for what is not its fault.
  Attempt(const Job& job, const std::vector<FrameShape>& shapes, Keep keep);

  // All that can be said without knowing the right pictures. If it is a pass, the rest is valid too.
  const Outcome& outcome() const { return outcome_; }
  // Of the pictures in the standard layout, or as the decoder printed it.
  const std::string& md5() const { return md5_; }
  bool gave(const std::string& md5) const { return md5_ == md5 && pictures_.is_whole(); }
  // A seekable file with the very bytes that the decoder gave. Empty if they were too many to keep.
  Path pictures() const { return uses_file_ ? output_ : pictures_.kept(); }

  // For before a decoder is blamed: a usage error if it had no room for its output.
  void check_room() const;
  // Adds what the decoder printed, and whether it wrote to its input.
  Outcome with_evidence(Outcome outcome) const;

 private:
  Path input_path() const;
  bool write_input();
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
  const uint64_t times_full_at_start_;
  TemporaryFolder scratch_;
  Path input_ = input_path();
  Path output_ = scratch_.path() / "output.yuv";
  std::optional<platform::MemoryFile> input_in_memory_;
  std::filesystem::file_time_type input_time_;
  PictureOutput pictures_;
  PrintedMd5 printed_;
  DecoderLog log_;
  EndingSigns signs_;
  std::string forbidden_line_;
  Words unseen_ = support_.must_print;
  Outcome outcome_;
  std::string md5_;
};

}  // namespace bitexact
