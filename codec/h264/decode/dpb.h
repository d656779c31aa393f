// The decoded picture buffer, as a decoder that conforms in output order runs it (C.4).
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "codec/h264/decode/references.h"
#include "codec/picture/picture_pool.h"

namespace bitexact::h264 {

class Dpb {
 public:
  Dpb(Diagnostics& diagnostics, PictureSink sink) : diagnostics_(diagnostics), sink_(std::move(sink)) {}

  // A frame that does not exist yet, with an id of its own.
  std::shared_ptr<Frame> new_frame();
  // The same, with undefined samples.
  std::shared_ptr<Frame> new_frame(const Sps& sps);

  // C.4.5: takes a frame whose fields have all been decoded and marked.
  void store(const std::shared_ptr<Frame>& frame, bool needed_for_output, int size);
  // C.4.4: ends the output order of a coded video sequence.
  void flush();
  void discard();

  // Those that are needed for output, in its order.
  std::vector<OutputPicture> waiting() const;

  References references;

 private:
  int fullness() const;
  const Frame* bump();

  Diagnostics& diagnostics_;
  PictureSink sink_;
  std::vector<std::shared_ptr<Frame>> waiting_;  // needed for output
  std::optional<int> last_output_poc_;
  std::vector<std::shared_ptr<Frame>> frames_;
  PicturePool pictures_;
  PictureId last_id_ = 0;
};

}  // namespace bitexact::h264
