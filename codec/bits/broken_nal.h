// A broken NAL unit that decoding can do without is a lapse. At the very end of a stream it is an error, as
// the sign of a file that was cut short. So its report waits until the parser knows which it is.
#pragma once

#include <optional>
#include <utility>

#include "codec/bits/diagnostics.h"

namespace bitexact {

class BrokenNal {
 public:
  explicit BrokenNal(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  // `kind` is such as "an SEI NAL unit".
  void note(const char* kind, const Error& error) {
    error_ = Error(error.kind(), fmt::format("{} is broken: {}", kind, error.what()));
    if (diagnostics_.strict) at_end_of_stream();
  }

  void before_next_nal_unit() {
    if (error_) diagnostics_.lapse("", "{}", std::exchange(error_, {})->what());
  }

  void at_end_of_stream() const {
    if (error_) throw Error(*error_);
  }

 private:
  Diagnostics& diagnostics_;
  std::optional<Error> error_;
};

}  // namespace bitexact
