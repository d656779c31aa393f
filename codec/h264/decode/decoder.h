// Turns records into pictures (clause 8).
#pragma once

#include <memory>
#include <optional>

#include "codec/h264/decode/context.h"
#include "codec/h264/decode/dpb.h"
#include "codec/h264/decode/picture_order.h"
#include "codec/h264/syntax/listener.h"
#include "codec/h264/syntax/picture_hash.h"
#include "codec/threads/later_stages.h"

namespace bitexact::h264 {

class Decoder final : public Listener {
 public:
  Decoder(Diagnostics& diagnostics, PictureSink sink, const DecoderSetup& setup = {})
      : diagnostics_(diagnostics), setup_(setup), dpb_(diagnostics, std::move(sink)), slice_(diagnostics) {}

  void sei(const NalHeader& nal, const std::vector<SeiMessage>& messages) override;
  void other_nal_unit(const NalUnit& nal) override;
  void begin_slice(const Slice& slice) override;
  // May be called again for the same macroblock (or pair), also after it has thrown.
  void macroblock(const Macroblock& mb) override;
  void end_picture() override;
  void end_stream() override;

  // The complete frames that have not been put out, in output order.
  std::vector<OutputPicture> waiting() const { return dpb_.waiting(); }

  // From now on, no grey picture stands for one from before the point where the stream was entered.
  void require_references() { references_required_ = true; }

  // For those who choose records. A first slice begins its picture by itself; beginning it earlier shows the
  // reference pictures before the slice's lists and marking are settled.
  void begin_picture(const Slice& slice);
  const References& references() const { return dpb_.references; }
  const std::shared_ptr<Frame>& current_frame() const { return frame_; }
  const SliceContext& slice_context() const { return slice_; }
  const PictureOrder& picture_order() const { return order_; }
  // Of the picture that has just ended.
  PictureHash picture_hash() const;

 private:
  bool is_second_field(const Slice& slice) const;
  void begin_frame(const Slice& slice);
  void enter_stream(const Slice& slice);
  bool precedes_recovery_point(const Slice& slice);
  void fill_frame_num_gap(const Slice& slice);
  void build_lists();
  void filter_before(int end);
  void check_picture_hash(const PictureHash& hash);
  void restart_counts();
  void finish_frame();
  std::shared_ptr<const Picture> current_picture() const;

  Diagnostics& diagnostics_;
  DecoderSetup setup_;
  Dpb dpb_;
  PictureOrder order_;
  SliceContext slice_;            // the latest primary slice
  std::shared_ptr<Frame> frame_;  // and its frame
  bool in_picture_ = false;
  bool in_redundant_slice_ = false;
  bool frame_is_open_ = false;  // it has not gone into the buffer yet
  bool in_sequence_ = false;
  // Of the current picture: how many macroblocks from the first on are decoded, and how many are filtered.
  int decoded_in_order_ = 0;
  int filtered_ = 0;
  int PrevRefFrameNum_ = 0;
  int64_t pictures_ = 0;
  std::optional<PictureHash> expected_hash_;

  // Where decoding began at a picture other than an IDR picture, until the next IDR picture.
  struct Entry {
    int frame_num = 0;
    std::optional<int> recovery_frame_cnt;  // if a recovery point SEI message vouches for the entry
    std::optional<int> recovery_poc;        // once that point is reached
    std::shared_ptr<Frame> grey;            // stands for the pictures before the entry
  };
  std::optional<Entry> entry_;
  bool references_required_ = false;
  std::optional<int> recovery_frame_cnt_;  // of the access unit to come
  bool unrecovered_ = false;               // the current frame is not put out
};

}  // namespace bitexact::h264
