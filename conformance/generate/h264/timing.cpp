#include "conformance/generate/h264/timing.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "conformance/generate/h264/rate_limits.h"
#include "conformance/generate/sei_payload.h"

namespace bitexact::h264 {
namespace {

constexpr int64_t kClock = 90000;  // the unit of all times here but ticks
constexpr int64_t kMost32 = 0xffffffff;

int bits_for(int64_t value) {
  return std::max(static_cast<int>(std::bit_width(static_cast<uint64_t>(value))), 1);
}

// Each picture is removed a tick after the one before for each field of that, and shown in the same rhythm.
// The tick is long enough for the largest access unit to arrive and to be decoded.
class Timetable {
 public:
  Timetable(Workshop& w, Sequence& sequence)
      : w_(w), sps_(sequence.sps), vui_(sps_.vui), units_(sequence.access_units), shown_(units_.size()) {
    std::iota(shown_.begin(), shown_.end(), 0);
    std::ranges::sort(shown_, {}, [&](size_t i) { return std::pair(units_[i].time, i); });
  }

  void draw(bool may_have_hrd, int64_t sps_bytes) {
    const bool wanted = may_have_hrd && w_.has("hrd", 12);
    const int kinds = wanted ? w_.random.between(1, 3) : 0;
    bool& nal = vui_.nal_hrd_parameters_present_flag;
    bool& vcl = vui_.vcl_hrd_parameters_present_flag;
    nal = w_.steer("nal_hrd_parameters_present_flag", only_if(may_have_hrd), kinds & 1) != 0;
    vcl = w_.steer("vcl_hrd_parameters_present_flag", only_if(may_have_hrd), kinds >> 1) != 0;
    const bool hrd = nal || vcl;
    w_.note("hrd", hrd);
    vui_.timing_info_present_flag =
        w_.steer("timing_info_present_flag", {hrd ? 1 : 0, 1}, hrd || w_.has("clock", 40)) != 0;
    if (vui_.timing_info_present_flag)
      vui_.fixed_frame_rate_flag =
          w_.steer("fixed_frame_rate_flag", only_if(is_regular()), is_regular() && w_.random.chance(40)) != 0;
    if (hrd)
      vui_.low_delay_hrd_flag = w_.steer("low_delay_hrd_flag", only_if(!vui_.fixed_frame_rate_flag),
                                         !vui_.fixed_frame_rate_flag && w_.random.chance(30)) != 0;
    if (nal) draw_count(vui_.nal_hrd);
    if (vcl) draw_count(vui_.vcl_hrd);
    measure(sps_bytes);
    if (vui_.timing_info_present_flag) draw_clock(hrd || vui_.fixed_frame_rate_flag);
    vui_.pic_struct_present_flag = w_.steer("pic_struct_present_flag", w_.has("pic-struct", 15));
    w_.note("pic-struct", vui_.pic_struct_present_flag);
    set_delays();
    if (hrd) draw_schedules();
    for (size_t i = 0; i < units_.size(); ++i) {
      if (hrd && units_[i].idr) units_[i].timing.push_back(buffering_period());
      if (hrd || vui_.pic_struct_present_flag) units_[i].timing.push_back(pic_timing(i, hrd));
    }
  }

 private:
  int ticks(size_t i) const {
    const bool paired = units_[i].second_field || (i + 1 < units_.size() && units_[i + 1].second_field);
    return paired ? 1 : 2;
  }

  // D.2.3: at a fixed rate, the parity of the fields that are shown alternates.
  bool is_regular() const {
    int last_bottom = -1;
    for (const size_t i : shown_) {
      const AccessUnit& unit = units_[i];
      if (unit.structure == kFrame && unit.top_to_bottom == 0) continue;
      const int first = unit.structure != kFrame ? int{unit.structure} : unit.top_to_bottom < 0 ? 1 : 0;
      if (first == last_bottom || (unit.structure != kFrame && ticks(i) == 2)) return false;
      last_bottom = unit.structure != kFrame ? first : 1 - first;
    }
    return true;
  }

  void draw_count(Hrd& hrd) {
    const int most = vui_.low_delay_hrd_flag ? 0 : 31;
    hrd.cpb_cnt_minus1 =
        w_.random.chance(50) ? w_.steer("cpb_cnt_minus1", {0, most}, 0) : w_.any("cpb_cnt_minus1", {0, most});
  }

  void measure(int64_t sps_bytes) {
    // For the VUI, the timing messages, a delimiter and their start codes.
    const int64_t to_come = 256 + 40 * (vui_.nal_hrd.cpb_cnt_minus1 + vui_.vcl_hrd.cpb_cnt_minus1);
    const RateLimits limits(sps_, false);
    tick_ = kClock / 172 + 1;
    for (const AccessUnit& unit : units_) {
      int64_t bytes = to_come + (unit.has_sps ? sps_bytes : 0);
      for (const std::vector<NalUnit>* list : {&unit.parameter_sets, &unit.units})
        for (const NalUnit& nal : *list) bytes += std::ssize(nal.bytes) + kMostFramingBytes;
      largest_bits_ = std::max(largest_bits_, 8 * bytes);
      total_bits_ += 8 * bytes;
      tick_ = std::max({tick_, divide_up(kClock * limits.load(unit, bytes), limits.level.MaxMBPS),
                        divide_up(2 * kClock * 8 * bytes, limits.bit_rate)});
    }
  }

  // Where nothing binds the pictures to the clock, a tick is only a unit.
  void draw_clock(bool binds) {
    if (!binds && (w_.has("odd-clock", 25) || w_.pins.mentions("time_scale") ||
                   w_.pins.mentions("num_units_in_tick"))) {
      w_.note("odd-clock");
      vui_.num_units_in_tick = w_.any<uint32_t>("num_units_in_tick", {1, kMost32});
      vui_.time_scale = w_.any<uint32_t>("time_scale", {1, kMost32});
      return;
    }
    tick_ = std::max<int64_t>(tick_, w_.random.pick({750, 1500, 1800, 1875}));
    vui_.time_scale = w_.steer("time_scale", {1, kClock}, kClock);
    vui_.num_units_in_tick = w_.pins.steer(w_.random, "num_units_in_tick", {tick_, kMost32}, tick_);
  }

  void set_delays() {
    std::vector<int64_t> removal;
    int64_t now = 0;
    int64_t period_start = 0;
    for (size_t i = 0; i < units_.size(); now += ticks(i++)) {
      removal.push_back(now);
      cpb_removal_delay_.push_back(now - period_start);
      if (units_[i].idr) period_start = now;
    }
    dpb_output_delay_.resize(units_.size());
    now = 0;
    int64_t lag = 0;
    for (const size_t i : shown_) {
      dpb_output_delay_[i] = now - removal[i];
      lag = std::max(lag, removal[i] - now);
      now += ticks(i);
    }
    for (int64_t& delay : dpb_output_delay_) delay += lag;
  }

  // Values that rise with SchedSelIdx, or fall. One of them, the `anchor`, stays within `bounds`.
  std::vector<int64_t> draw_series(const char* name, int count, int anchor, const Range& bounds,
                                   bool rising) {
    std::vector<int64_t> values(count);
    const int64_t spare = rising ? anchor : 0;
    if (bounds.min + spare > bounds.max) return {};
    values[anchor] = w_.any<int64_t>(name, {bounds.min + spare, bounds.max});
    const auto above = [&](int64_t least, int64_t most) {
      return w_.any<int64_t>(name, {least, w_.random.chance(15) ? most : std::min(2 * least + 1, most)});
    };
    for (int i = anchor + 1; i < count; ++i)
      values[i] = rising ? above(values[i - 1] + 1, kAnyUe.max - (count - 1 - i))
                         : w_.any<int64_t>(name, {std::max(bounds.min, values[i - 1] / 2), values[i - 1]});
    for (int i = anchor - 1; i >= 0; --i)
      values[i] = rising ? w_.any<int64_t>(name, {bounds.min + i, values[i + 1] - 1})
                         : above(values[i + 1], kAnyUe.max);
    return values;
  }

  // Returns each schedule's initial_cpb_removal_delay, or nothing if a schedule cannot be kept. The delay
  // lets the largest access unit arrive, and no more than the buffer holds.
  std::vector<int64_t> try_schedules(Hrd& hrd, bool nal) {
    const RateLimits limits(sps_, nal);
    hrd.bit_rate_scale = w_.any("bit_rate_scale", {0, 15});
    hrd.cpb_size_scale = w_.any("cpb_size_scale", {0, 15});
    const int64_t rate_unit = int64_t{64} << hrd.bit_rate_scale;
    const int64_t size_unit = int64_t{16} << hrd.cpb_size_scale;
    const int count = hrd.cpb_cnt_minus1 + 1;
    const int anchor = w_.random.between(0, count - 1);
    const Range rates{divide_up(divide_up(kClock * largest_bits_, tick_), rate_unit) - 1,
                      limits.bit_rate / rate_unit - 1};
    const Range sizes{divide_up(largest_bits_, size_unit) - 1, limits.cpb_size / size_unit - 1};
    const std::vector<int64_t> rate_values = draw_series("bit_rate_value_minus1", count, anchor, rates, true);
    const std::vector<int64_t> size_values =
        draw_series("cpb_size_value_minus1", count, anchor, sizes, false);
    if (rate_values.empty() || size_values.empty()) return {};
    const bool one_period = std::ranges::count_if(units_, &AccessUnit::idr) <= 1;
    std::vector<int64_t> delays;
    hrd.schedules.clear();
    for (int i = 0; i < count; ++i) {
      const int64_t rate = (rate_values[i] + 1) * rate_unit;
      const int64_t size = std::min((size_values[i] + 1) * size_unit, int64_t{1} << 40);
      const int64_t least = divide_up(kClock * largest_bits_, rate);
      const int64_t most = std::min(kClock * size / rate, 10 * kClock);
      if (least > most) return {};
      delays.push_back(units_.empty() ? least : w_.random.between(least, most));
      // At a constant rate, all of the stream may have arrived before the first removal.
      const bool may_be_constant = one_period && total_bits_ <= size;
      const int cbr_flag =
          w_.steer("cbr_flag", only_if(may_be_constant), may_be_constant && w_.random.chance(50));
      hrd.schedules.push_back(
          {static_cast<uint32_t>(rate_values[i]), static_cast<uint32_t>(size_values[i]), cbr_flag != 0});
    }
    return delays;
  }

  void draw_schedules() {
    for (const bool nal : {true, false}) {
      if (!(nal ? vui_.nal_hrd_parameters_present_flag : vui_.vcl_hrd_parameters_present_flag)) continue;
      std::vector<int64_t> delays;
      for (int tries = 0; delays.empty(); ++tries) {
        if (tries == 500) throw Unmet("no HRD schedule suits the stream and its level");
        delays = try_schedules(nal ? vui_.nal_hrd : vui_.vcl_hrd, nal);
      }
      initial_delays_.insert(initial_delays_.end(), delays.begin(), delays.end());
    }
    // E.2.2: both kinds have the same lengths.
    const auto length = [&](const char* name, int Hrd::*member, const std::vector<int64_t>& values) {
      const int least = bits_for(values.empty() ? 0 : std::ranges::max(values)) - 1;
      vui_.nal_hrd.*member = vui_.vcl_hrd.*member = w_.any(name, {least, 31});
    };
    length("initial_cpb_removal_delay_length_minus1", &Hrd::initial_cpb_removal_delay_length_minus1,
           initial_delays_);
    length("cpb_removal_delay_length_minus1", &Hrd::cpb_removal_delay_length_minus1, cpb_removal_delay_);
    length("dpb_output_delay_length_minus1", &Hrd::dpb_output_delay_length_minus1, dpb_output_delay_);
    length("time_offset_length", &Hrd::time_offset_length, {});
  }

  // D.1.2
  SeiMessage buffering_period() const {
    SeiPayload p(w_.diagnostics);
    p.ue("seq_parameter_set_id", sps_.seq_parameter_set_id);
    const int bits = vui_.nal_hrd.initial_cpb_removal_delay_length_minus1 + 1;
    for (const int64_t delay : initial_delays_) {
      p.u("initial_cpb_removal_delay", bits, delay);
      p.u("initial_cpb_removal_delay_offset", bits, 0);
    }
    return p.message(0);
  }

  // Table D-1. Fields are repeated only where the rate is free.
  int draw_pic_struct(const AccessUnit& unit) {
    if (unit.structure != kFrame) return 1 + unit.structure;
    if (unit.top_to_bottom == 0 && (vui_.fixed_frame_rate_flag || w_.random.chance(50))) return 0;
    const bool bottom_first = unit.top_to_bottom == 0 ? w_.random.chance(50) : unit.top_to_bottom < 0;
    return (!vui_.fixed_frame_rate_flag && w_.random.chance(30) ? 5 : 3) + (bottom_first ? 1 : 0);
  }

  // D.1.3, without clock timestamps.
  SeiMessage pic_timing(size_t i, bool hrd) {
    SeiPayload p(w_.diagnostics);
    if (hrd) {
      p.u("cpb_removal_delay", vui_.nal_hrd.cpb_removal_delay_length_minus1 + 1, cpb_removal_delay_[i]);
      p.u("dpb_output_delay", vui_.nal_hrd.dpb_output_delay_length_minus1 + 1, dpb_output_delay_[i]);
    }
    if (vui_.pic_struct_present_flag) {
      const int pic_struct = draw_pic_struct(units_[i]);
      p.u("pic_struct", 4, pic_struct);
      const int NumClockTS = pic_struct < 3 ? 1 : pic_struct < 5 ? 2 : 3;
      p.u("clock_timestamp_flag", NumClockTS, 0);
    }
    return p.message(1);
  }

  Workshop& w_;
  Sps& sps_;
  Vui& vui_;
  std::vector<AccessUnit>& units_;
  std::vector<size_t> shown_;  // the access units in output order
  int64_t largest_bits_ = 8;
  int64_t total_bits_ = 0;
  int64_t tick_ = 0;                     // or longer
  std::vector<int64_t> initial_delays_;  // of the NAL schedules, then of the VCL ones
  std::vector<int64_t> cpb_removal_delay_;
  std::vector<int64_t> dpb_output_delay_;
};

}  // namespace

void draw_timing(Workshop& w, Sequence& sequence, bool may_have_hrd, int64_t sps_bytes) {
  Timetable(w, sequence).draw(may_have_hrd, sps_bytes);
}

}  // namespace bitexact::h264
