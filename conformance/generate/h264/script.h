// Directed streams: plain headers that a few lines of code spell out, around random or given macroblocks.
#pragma once

#include <functional>

#include "conformance/generate/directed.h"
#include "conformance/generate/h264/composer.h"

namespace bitexact::h264 {

constexpr SliceType I = SliceType::I;
constexpr SliceType P = SliceType::P;
constexpr SliceType B = SliceType::B;

class Script {
 public:
  using Edit = std::function<void(SliceHeader&)>;

  explicit Script(const GenerateRequest& request);

  // Begins a picture. The first is an IDR picture, and frame_num counts by itself. `sps` and `pps` are sent
  // when they have changed.
  void begin(FramePlan frame, bool second_field = false);
  // A slice of that picture, with all reference pictures in its lists.
  Slice slice(SliceType type, int first_mb_in_slice = 0) const;

  // A whole frame or pair of fields, each as one slice of random macroblocks.
  void add(SliceType type, const FramePlan& frame, const Edit& edit = {}, const SliceStyle& style = {});
  // A frame of given macroblocks. Skipped or flat ones fill it up.
  void add_given(SliceType type, const FramePlan& frame, const Edit& edit, std::vector<Macroblock> mbs);

  // Makes the pictures 144x160, and lets them be fields.
  void interlace(bool mb_adaptive_frame_field_flag);
  int macroblocks() const { return sps.FrameSizeInMbs(); }

  Workshop w;
  Composer composer;
  Sps sps;  // 144x144 at level 3, with 4 reference frames
  Pps pps;  // QP 32. Odd seeds have CABAC, if the profile does.

 private:
  Slice common_;
  int next_frame_num_ = 0;
};

inline FramePlan reference(int poc) { return {.poc = {poc, poc}}; }
inline FramePlan non_reference(int poc) { return {.reference = false, .poc = {poc, poc}}; }
// A frame, or a pair of fields whose bottom one comes a count later.
inline FramePlan frame_or_fields(int poc, bool fields, bool is_reference) {
  return {.reference = is_reference,
          .coding = fields ? FramePlan::field_pair : FramePlan::frame,
          .poc = {poc, poc + (fields ? 1 : 0)}};
}

inline const SliceStyle kLight{.bits = 10, .intra_rate = 20};

// Edits of a slice header.
Script::Edit marking(const std::vector<MarkingOperation>& operations);
Script::Edit modification(const std::vector<ListModification>& steps, int list_size);
void unfiltered(SliceHeader& h);

// I_16x16_2_0_0 in an I slice, which predicts the mean.
Macroblock flat();
// P_L0_16x16
Macroblock moved(int mvd_x, int mvd_y);
// Also sets the macroblock's coded_block_pattern.
void set_luma_level(Macroblock& mb, int blkIdx, int position, int level);

inline constexpr const char* kLowestProfile = "constrained-baseline";

Directed scripted(const std::string& name, const char* profile, const std::string& purpose,
                  std::function<void(Script&)> play);

std::vector<Directed> corner_streams();
std::vector<Directed> table_streams();
std::vector<Directed> sweep_streams();
std::vector<Directed> extreme_streams();
std::vector<Directed> reference_streams();
std::vector<Directed> header_streams();

}  // namespace bitexact::h264
