// What a decoder prints, within bounds.
#pragma once

#include <deque>
#include <string>
#include <vector>

namespace bitexact {

// Keeps the first lines and the last, and between them the first that tell of trouble.
class DecoderLog {
 public:
  void add(std::string_view line);
  // Without what differs from run to run: the path of `scratch`, and FFmpeg's addresses.
  std::vector<std::string> lines(const std::string& scratch) const;

 private:
  struct Line {
    int64_t number;
    std::string text;
  };

  std::vector<Line> early_;
  std::deque<Line> late_;
  int64_t count_ = 0;
};

// The few that are most likely to give the cause, the likeliest first.
std::vector<std::string> telling_lines(const std::vector<std::string>& log);

// Those that `detail` does not quote already, each as "it said: ...".
std::vector<std::string> quotes_beside(const std::string& detail, const std::vector<std::string>& log);

}  // namespace bitexact
