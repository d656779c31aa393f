// What coding a macroblock's syntax needs to know of its slice and of the macroblocks before it.
#pragma once

#include <cstdint>
#include <vector>

#include "codec/h264/syntax/contexts.h"
#include "codec/h264/syntax/macroblock.h"
#include "codec/h264/syntax/neighbours.h"

namespace bitexact::h264 {

// A macroblock as the contexts and code tables of its neighbours see it.
struct CodedMb {
  static constexpr int kDc = 16;        // the place of a DC block in `total_coeff`
  static constexpr int kNoBlock = 255;  // its value where the macroblock is not available
  static const CodedMb kUnavailable;

  uint32_t slice = 0;
  bool field = false;
  bool pcm = false;
  bool transform_size_8x8_flag = false;
  uint8_t coded_block_pattern = 0;
  // condTermFlagN for three elements
  bool not_skipped = false;
  bool mb_type_term = false;
  bool intra_chroma_pred_mode_term = false;
  uint8_t total_coeff[3][17] = {};  // by component, and blocks in rows of four
  uint8_t ref_idx[2][4] = {};       // by list and quadrant
  uint8_t abs_mvd[2][2][16] = {};   // by list and compIdx; capped
};

class SliceState {
 public:
  // All that a macroblock leaves to the next one, beyond its CodedMb and the coder. To code a macroblock (or
  // pair) again, set the cursor back.
  struct Cursor {
    int CurrMbAddr = 0;
    int QPY = 0;
    bool qp_changed = false;  // by the previous macroblock
    bool prevMbSkipped = false;
    bool field = false;  // mb_field_decoding_flag as far as it is known
    // Skipped macroblocks: when filling, those to come, or -1 if a run is due; when sending, those held back.
    int skip_run = 0;
  };

  // The slice must last until its end.
  void begin(const Slice& next);

  // Makes CurrMbAddr the current macroblock, with mb_field_decoding_flag as 7.4.4 infers it.
  void enter_macroblock();
  void set_field(bool mb_field_decoding_flag);
  void leave_macroblock(const Macroblock& mb);
  // 8.2.2
  int NextMbAddress(int n) const;

  const CodedMb& left() const { return *neighbours.left(0).mb; }
  const CodedMb& above() const { return *neighbours.above; }

  // A block next to one of the current macroblock.
  struct Block {
    int index() const { return 4 * y + x; }

    const CodedMb* mb;
    int x;
    int y;
  };
  // The component is `columns` by `rows` blocks in size.
  Block left_of(int x, int y, int columns = 4, int rows = 4) const {
    if (x > 0) return {current, x - 1, y};
    const auto row = neighbours.left(4 * y, 4 * rows);
    return {row.mb, columns - 1, row.y >> 2};
  }
  Block above_of(int x, int y, int rows = 4) const {
    return y > 0 ? Block{current, x, y - 1} : Block{neighbours.above, x, rows - 1};
  }

  const Slice* slice = nullptr;
  const Sps* sps = nullptr;
  const Pps* pps = nullptr;
  SliceType type = SliceType::I;
  bool cabac = false;
  bool variant = false;     // the residual is in the syntax of `slice->variants`
  bool high_tools = false;  // the profile allows long level prefixes, and PCM samples of 0
  int PicSizeInMbs = 0;
  Contexts contexts;
  Cursor cursor;
  MbPosition position;
  Neighbours<CodedMb> neighbours;
  CodedMb* current = nullptr;

 private:
  void find_neighbours();

  std::vector<CodedMb> all_mbs_;
  CodedMb* mbs_ = nullptr;  // those of the slice's colour plane
  uint32_t slice_number_ = 0;
  std::vector<uint8_t> slice_groups_;  // empty where there is one
  Slice slice_of_groups_;
};

}  // namespace bitexact::h264
