// Keeps the NAL units around the slices in their legal places while pictures come and go.
#pragma once

#include <functional>
#include <sstream>
#include <string>
#include <vector>

#include "codec/bits/nal.h"
#include "conformance/reduce/edit.h"

namespace bitexact {

class AccessUnits {
 public:
  enum class Place {
    delimiter,
    parameter_set,  // passes to the next picture if its own is taken out
    prefix,
    suffix,
    anywhere,  // beside the NAL unit before it
    end,       // of a sequence or the stream
  };
  using Send = std::function<void()>;

  explicit AccessUnits(Edit& edit) : edit_(edit) {}

  // For the stream writer.
  NalSink sink();
  std::string bytes() const { return output_.str(); }

  // Calls `send` when the NAL unit's turn has come, unless the edit takes it or its picture.
  void add(Place place, Send send);
  void begin_picture() { in_picture_ = true; }
  // One of these two follows the picture's last slice.
  void send_picture(const Send& slices);
  void drop_picture();

  // Whether the picture has the parameter sets of one that was dropped.
  bool inherits() const { return inherits_; }

 private:
  struct Unit {
    Place place;
    Send send;
  };

  Edit& edit_;
  std::ostringstream output_;
  std::vector<Unit> before_;
  std::vector<Send> after_;
  bool in_picture_ = false;
  bool picture_was_sent_ = false;
  bool in_sequence_ = false;
  bool inherits_ = false;
  bool starts_access_unit_ = false;
};

}  // namespace bitexact
