// What each standard gives to the counting of points, and the parts that they share.
#pragma once

#include <map>
#include <unordered_map>

#include "codec/bits/codec.h"
#include "codec/bits/diagnostics.h"
#include "codec/bits/nal.h"
#include "codec/picture/output.h"
#include "conformance/coverage/probed/registry.h"

namespace bitexact {

struct Counting {
  void (*decode)(NalSource& source, Diagnostics& diagnostics, const PictureSink& sink);
  // Also reaches the points that lie outside the decoder.
  void (*count)(NalSource& source, Diagnostics& diagnostics, const PictureSink& sink);
};

// `parse` is that of the decoder's own standard.
template <class Decoder, class Counter>
Counting counting_with(std::initializer_list<void (*)()> shapers) {
  for (const auto shape : shapers) shape();
  return {[](NalSource& source, Diagnostics& diagnostics, const PictureSink& sink) {
            Decoder decoder(diagnostics, sink);
            parse(source, diagnostics, decoder);
          },
          [](NalSource& source, Diagnostics& diagnostics, const PictureSink& sink) {
            Counter counter(diagnostics, sink);
            parse(source, diagnostics, counter, &counter);
          }};
}

namespace h264 {
const Counting& counting();
}
namespace hevc {
const Counting& counting();
}

// Each syntax element at both ends of the range that it has where it is coded.
class ElementCounter : public Observer {
 public:
  explicit ElementCounter(Codec codec) : codec_(codec) {}

  void element(const Name& name, int64_t value, const Range& range, size_t end) override;

 private:
  Codec codec_;
  std::unordered_map<const char*, int> first_points_;  // by the address of the name, which is quick
};

// A tool, as one half of a pair.
struct Tool {
  const char* name;
  char group;      // tools of one group exclude each other; 0 for none
  unsigned kinds;  // a bit for each kind of block that may have it
};

// A point for any two tools that a block may have at once.
class ToolPairs {
 public:
  ToolPairs(probe::Standards standard, std::span<const Tool> tools);

  // `tools` has a bit for each.
  void reach(uint64_t tools) const;

 private:
  static constexpr std::array kAxes{probe::Axis("tool 0..63"), probe::Axis("tool 0..63")};
  int first_;
};

}  // namespace bitexact
