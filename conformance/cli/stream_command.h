// What the commands that read one stream share.
#pragma once

#include "conformance/cli/command.h"
#include "conformance/container/stream_file.h"

namespace bitexact::cli {

class StreamCommand : public Command {
 public:
  void declare(Arguments& arguments) final;
  // Puts the input's name before each warning and error that is about the stream.
  int run() final;

 protected:
  virtual void declare_own(Arguments& arguments) = 0;
  virtual void process(StreamFile& input, const StreamOptions& options) = 0;

  const std::string& input_path() const { return input_path_; }

  std::string output_path_;  // if set, it is checked not to be the input
  int exit_code_ = 0;

 private:
  std::string input_path_;
  bool strict_ = false;
  Limits limits_;
};

}  // namespace bitexact::cli
