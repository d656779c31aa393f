#include "conformance/generate/h264/frame_plans.h"

#include <algorithm>
#include <cstdlib>

#include "codec/h264/decode/picture_order.h"

namespace bitexact::h264 {
namespace {

using namespace tool;

class FramePlanner {
 public:
  FramePlanner(Workshop& w, Sps& sps, int count, int most_waiting)
      : w_(w), random_(w.random), sps_(sps), frames_(count), most_waiting_(most_waiting) {}

  FramePlans plan() {
    plan_counters();
    plan_kinds();
    plan_fields();
    if (free_order())
      plan_free_order();
    else
      plan_fixed_order();
    return {frames_, bottom_deltas_};
  }

 private:
  // Whether the slice headers give the order. They cannot keep it clear of the counts of a gap's frames.
  bool free_order() const {
    return sps_.pic_order_cnt_type == 0 ||
           (sps_.pic_order_cnt_type == 1 && !sps_.delta_pic_order_always_zero_flag &&
            !sps_.gaps_in_frame_num_value_allowed_flag);
  }

  void plan_counters() {
    sps_.pic_order_cnt_type = w_.steer("pic_order_cnt_type", {0, 2}, random_.pick({0, 0, 0, 1, 1, 2}));
    if (sps_.pic_order_cnt_type == 1)
      sps_.delta_pic_order_always_zero_flag = w_.flag("delta_pic_order_always_zero_flag", 30);
    sps_.gaps_in_frame_num_value_allowed_flag = w_.steer(
        "gaps_in_frame_num_value_allowed_flag", sps_.max_num_ref_frames > 0 && w_.has("frame-num-gaps", 15));
    // Short counters wrap, and long ones need emulation prevention.
    const int least = sps_.max_num_ref_frames == 16 ? 1 : 0;
    sps_.log2_max_frame_num_minus4 = w_.steer("log2_max_frame_num_minus4", {least, 12},
                                              random_.pick({least, least, 12, random_.between(least, 12)}));
  }

  int draw_gap(int room) {
    if (!sps_.gaps_in_frame_num_value_allowed_flag || sps_.max_num_ref_frames == 0 || !random_.chance(30))
      return 0;
    return std::min(random_.between(1, random_.pick({1, 2, 2, 14, 40})), room);
  }

  void plan_kinds() {
    const bool idrs = w_.has("several-idrs", 15);
    const bool restarts = w_.has("mmco-5", 12) && w_.pins.allows("memory_management_control_operation", 5) &&
                          w_.pins.allows("adaptive_ref_pic_marking_mode_flag", 1);
    const int droppable = w_.pins.allows("nal_ref_idc", 0) ? random_.pick({10, 30, 30, 50}) : 0;
    int frame_num = 0;
    int left_out = 0;  // since the last reference frame
    for (size_t i = 0; i < frames_.size(); ++i) {
      FramePlan& frame = frames_[i];
      frame.idr = i == 0 || !w_.profile.has(kInter) || (idrs && random_.chance(20));
      if (frame.idr) {
        frame_num = 1;
        left_out = 0;
        continue;
      }
      const FramePlan& previous = frames_[i - 1];
      frame.gap = previous.restarts ? 0 : draw_gap(sps_.MaxFrameNum() - 3 - left_out);
      frame.frame_num = (frame_num + frame.gap) % sps_.MaxFrameNum();
      // Without deltas, two non-reference frames in a row would have the same count.
      frame.reference = !(free_order() || previous.reference) || !random_.chance(droppable) ||
                        (sps_.max_num_ref_frames > 8 && random_.chance(80));
      // 7.4.1.2.4: the next picture will have frame_num 1, and may have nothing else to differ in.
      frame.restarts = restarts && frame.reference && frame.frame_num != 1 && random_.chance(25);
      frame_num = frame.restarts ? 1 : frame.frame_num + (frame.reference ? 1 : 0);
      left_out = frame.reference ? 0 : left_out + frame.gap;
    }
  }

  void plan_fields() {
    if (sps_.frame_mbs_only_flag) return;
    const int percent = !w_.has("fields", sps_.mb_adaptive_frame_field_flag ? 40 : 95) ? 0
                        : sps_.mb_adaptive_frame_field_flag                            ? 35
                                                            : random_.pick({50, 50, 100});
    const bool unpaired = w_.has("unpaired-field", w_.profile.has(kInter) ? 12 : 50);
    for (size_t i = 0; i < frames_.size(); ++i) {
      FramePlan& frame = frames_[i];
      // A second field is no IDR picture, so the Intra profiles have only lone ones.
      const bool pairs = w_.profile.has(kInter);
      if (!w_.steer("field_pic_flag", (pairs || unpaired) && random_.chance(percent))) continue;
      frame.coding =
          !pairs || (unpaired && random_.chance(25)) ? FramePlan::unpaired_field : FramePlan::field_pair;
      frame.bottom_first = w_.flag("bottom_field_flag", 30);
      if (!w_.pins.allows("bottom_field_flag", frame.bottom_first ? 0 : 1))
        frame.coding = FramePlan::unpaired_field;
      // It would pair up with a lone field of the other parity that has its frame_num.
      if (i > 0 && frames_[i - 1].coding == FramePlan::unpaired_field && !frames_[i - 1].reference)
        frame.bottom_first = frames_[i - 1].bottom_first;
    }
  }

  // Groups of frames follow each other in output order, and are shuffled within.
  void plan_times(int width) {
    const int deepest = w_.has("deep-reordering", 10) ? 9 : 4;
    const bool reorders = w_.has("reordering", w_.profile.has(kBSlices) ? 85 : 25);
    const int largest = reorders ? std::min(deepest, most_waiting_ + 1) : 1;
    // Past the clipping of temporal distances, and up to the 16 bits that a distance may have (8.2.1).
    const int farthest = std::max<int>(30000 / std::ssize(frames_) - width, 4);
    const int stride = !w_.has("far-apart", 15) ? 4 : std::min(random_.pick({90, 90, 300, 30000}), farthest);
    int64_t time = 0;
    for (auto first = frames_.begin(); first != frames_.end();) {
      const auto limit = first + std::min<int64_t>(random_.between(1, largest), frames_.end() - first);
      const auto end = std::find_if(first + 1, limit, [](const FramePlan& f) { return f.idr || f.restarts; });
      std::vector<int64_t> times(end - first);
      for (int64_t& slot : times) slot = time += width + random_.between(1, stride);
      random_.shuffle(times);
      if ((first->idr && !w_.has("negative-order", 12)) ||
          (first->restarts && !w_.has("negative-order-after-mmco-5", 0)))
        std::iter_swap(times.begin(), std::ranges::min_element(times));
      // 7.4.1.2.2: non-reference pictures in a row are in output order.
      for (int i = 1; i < std::ssize(times); ++i)
        for (int j = i; j > 0 && !first[j].reference && !first[j - 1].reference && times[j] < times[j - 1];
             --j)
          std::swap(times[j], times[j - 1]);
      for (const int64_t slot : times) (first++)->time = slot;
    }
  }

  // BottomFieldOrderCnt - TopFieldOrderCnt
  int field_distance(const FramePlan& frame, int width) {
    if (frame.coding == FramePlan::frame)
      return bottom_deltas_ ? random_.between(-width, width) : sps_.offset_for_top_to_bottom_field;
    if (frame.coding == FramePlan::unpaired_field) return 0;
    const bool reversed = frame.reference && !frame.idr && !frame.restarts &&
                          w_.has("second-field-shown-first", 10) && random_.chance(50);
    const int distance = random_.between(w_.has("fields-of-equal-order", 10) ? 0 : 1, width);
    w_.note("second-field-shown-first", reversed && distance > 0);
    w_.note("fields-of-equal-order", distance == 0);
    return reversed != frame.bottom_first ? -distance : distance;
  }

  void plan_free_order() {
    const int width = random_.pick({1, 1, 1, 3});
    const bool wide = sps_.pic_order_cnt_type == 1 && w_.has("wide-order-offsets", 25);
    bottom_deltas_ = w_.steer("bottom_field_pic_order_in_frame_present_flag", wide || random_.chance(50));
    if (sps_.pic_order_cnt_type == 1) draw_offsets(wide, width);
    plan_times(width);
    int64_t origin = 0;
    for (FramePlan& frame : frames_) {
      if (frame.idr) origin = frame.time;
      const int poc = static_cast<int>(frame.time - origin);
      const int distance = field_distance(frame, width);
      frame.poc = {poc + std::max(-distance, 0), poc + std::max(distance, 0)};
      w_.note("negative-order", poc < 0);
      if (!frame.restarts) continue;
      origin = frame.time;
      if (frame.coding == FramePlan::field_pair) frame.poc[frame.bottom_first ? 0 : 1] -= poc;
    }
    if (sps_.pic_order_cnt_type != 0) return;
    const int least = least_log2_max_lsb_minus4();
    if (least > 12) throw Unmet("the order counts are too far apart");
    sps_.log2_max_pic_order_cnt_lsb_minus4 =
        w_.steer("log2_max_pic_order_cnt_lsb_minus4", {least, 12},
                 random_.pick({least, least, 12, random_.between(least, 12)}));
  }

  // The least value that lets pic_order_cnt_lsb bridge the step from each reference picture (8.2.1.1).
  int least_log2_max_lsb_minus4() const {
    // After a restart, JM may step on from an older count. The directed stream wrap-after-mmco-5 shows that.
    const bool restarts = std::ranges::any_of(frames_, &FramePlan::restarts);
    int half = 8;
    int previous = 0;
    const auto step_to = [&](int poc, bool reference) {
      half = std::max({half, poc - previous, previous - poc + 1});
      if (reference) previous = poc;
    };
    for (const FramePlan& frame : frames_) {
      if (frame.idr) previous = 0;
      if (restarts) half = std::max(half, std::ranges::max(frame.poc) + 1);
      step_to(frame.poc[frame.bottom_first], frame.reference);
      if (frame.restarts)
        previous = frame.coding == FramePlan::frame ? std::max(frame.poc[0] - frame.poc[1], 0) : 0;
      if (frame.coding == FramePlan::field_pair) step_to(frame.poc[!frame.bottom_first], frame.reference);
    }
    return ceil_log2(half) - 3;
  }

  void draw_cycle_length(int least) {
    const int drawn = w_.has("long-order-cycle", 10) ? random_.pick({255, random_.between(6, 255)})
                                                     : random_.between(least, 5);
    sps_.num_ref_frames_in_pic_order_cnt_cycle =
        w_.steer("num_ref_frames_in_pic_order_cnt_cycle", {least, 255}, drawn);
    sps_.offset_for_ref_frame.resize(sps_.num_ref_frames_in_pic_order_cnt_cycle);
  }

  // The slice headers make up for these offsets. Wide ones cancel in pairs, so that no sum leaves 32 bits.
  void draw_offsets(bool wide, int width) {
    w_.note("wide-order-offsets", wide);
    const int most = wide ? 1 << 29 : 20;
    sps_.offset_for_non_ref_pic =
        w_.steer("offset_for_non_ref_pic", kPocOffset, random_.between(-most, most));
    const int to_bottom = bottom_deltas_ ? most : width;
    sps_.offset_for_top_to_bottom_field = w_.between("offset_for_top_to_bottom_field", -to_bottom, to_bottom);
    draw_cycle_length(0);
    std::vector<int>& cycle = sps_.offset_for_ref_frame;
    for (size_t i = 0; i < cycle.size(); ++i) {
      int offset = random_.between(-20, 20);
      if (wide && i % 2 == 1) offset = -cycle[i - 1];
      if (wide && i % 2 == 0 && i + 1 < cycle.size())
        offset = w_.any("offset_for_ref_frame", i >= frames_.size() ? kPocOffset : Range{-most, most});
      cycle[i] = w_.steer("offset_for_ref_frame", kPocOffset, offset);
    }
  }

  // Draws offsets until the order that they give is legal. Late draws keep to the decoding order.
  void plan_fixed_order() {
    for (int tries = 0; tries < 200; ++tries) {
      if (sps_.pic_order_cnt_type == 1) {
        const bool rising = tries >= 100 || !w_.has("reordering", w_.profile.has(kBSlices) ? 85 : 25);
        sps_.offset_for_non_ref_pic = w_.between("offset_for_non_ref_pic", rising ? 2 : -9, rising ? 2 : 9);
        sps_.offset_for_top_to_bottom_field = w_.between("offset_for_top_to_bottom_field", 0, 1);
        draw_cycle_length(1);
        for (int& offset : sps_.offset_for_ref_frame)
          offset = w_.between("offset_for_ref_frame", rising ? 4 : -8, 20);
      }
      if (derive_order()) return;
    }
    throw Unmet("no offsets give a legal order");
  }

  // Returns whether the counts keep the rules of 8.2.1 and 7.4.1.2.2.
  bool derive_order() {
    PictureOrder order;
    Slice slice;
    slice.sps = std::make_shared<Sps>(sps_);
    const int width = sps_.offset_for_top_to_bottom_field;
    std::vector<int> taken;  // the top fields' counts since the last restart
    const auto is_free = [&](int poc) {
      return std::ranges::none_of(taken, [&](int other) { return std::abs(other - poc) <= width; });
    };
    std::vector<int64_t> times;
    int64_t origin = 0;
    for (FramePlan& frame : frames_) {
      if (frame.bottom_first && width > 0 && (frame.idr || frame.restarts || !frame.reference)) return false;
      for (int before = frame.gap; before >= 0; --before) {
        slice.nal = {before > 0 || frame.reference ? 1 : 0, frame.idr ? kIdrSlice : kNonIdrSlice};
        slice.header.frame_num = (frame.frame_num - before) & (sps_.MaxFrameNum() - 1);
        frame.poc = order.next(slice);
        if (!frame.idr && !is_free(frame.poc[0])) return false;
        taken.push_back(frame.poc[0]);
      }
      if (frame.restarts && frame.poc[0] < std::ranges::max(taken)) return false;
      if (frame.restarts) order.restart(0);
      if (frame.restarts && frame.coding == FramePlan::field_pair) frame.poc[!frame.bottom_first] = width;
      if (frame.idr || frame.restarts) {
        taken = {0};
        origin += int64_t{1} << 32;
      }
      if (taken.back() < 0) return false;
      times.push_back(frame.time = origin + taken.back());
    }
    return reordering(times) <= most_waiting_;
  }

  Workshop& w_;
  Random& random_;
  Sps& sps_;
  std::vector<FramePlan> frames_;
  int most_waiting_;
  bool bottom_deltas_ = false;
};

}  // namespace

FramePlans plan_frames(Workshop& w, Sps& sps, int count, int most_waiting) {
  return FramePlanner(w, sps, count, most_waiting).plan();
}

int reordering(const std::vector<int64_t>& times) {
  int64_t most = 0;
  for (auto time = times.begin(); time != times.end(); ++time)
    most = std::max<int64_t>(most, std::count_if(times.begin(), time, [&](int64_t t) { return t > *time; }));
  return static_cast<int>(most);
}

}  // namespace bitexact::h264
