#include "conformance/gain/census.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "codec/slice_bytes.h"
#include "conformance/container/stream_file.h"
#include "conformance/suite/facts.h"

namespace bitexact {
namespace {

// Follows the signs of a trace.
class SignStatistics {
 public:
  explicit SignStatistics(Census& census) : means_(census.statistics) {}

  void begin(std::string_view structure) {
    const int signs = signs_[0] + signs_[1];
    if (signs >= 2 && (transform_skip_ || transquant_bypass_))
      means_[Statistic::dominant_sign_share].add(static_cast<double>(std::max(signs_[0], signs_[1])) / signs);
    signs_ = {};
    transform_skip_ = false;
    if (structure == "coding_unit") transquant_bypass_ = false;
  }

  void element(std::string_view name, bool value) {
    if (name == "coeff_sign_flag") {
      count_sign(value);
    } else if (name == "same_sign_flag") {
      means_[Statistic::same_sign_rate].add(value);
      count_sign(negative_ == value);
    } else if (name == "coeff_sign_diff") {
      means_[Statistic::sign_hit_rate].add(!value);
    } else if (name == "transform_skip_flag") {
      transform_skip_ = value;
    } else if (name == "cu_transquant_bypass_flag") {
      transquant_bypass_ = value;
    }
  }

 private:
  void count_sign(bool negative) {
    negative_ = negative;
    ++signs_[negative];
  }

  decltype(Census::statistics)& means_;
  std::array<int, 2> signs_{};  // of this block: how many are positive and negative
  bool negative_ = false;
  bool transform_skip_ = false;
  bool transquant_bypass_ = false;
};

class CensusTaker final : public Observer {
 public:
  Census run(const Path& stream) {
    count_bytes(stream);
    trace(StreamFile(stream).stream(), {}, *this);
    signs_.begin("");
    for (const auto& [name, bits] : bits_) census_.bits[name] += bits;
    return census_;
  }

  void heading(const char* structure, std::initializer_list<Field> /*fields*/) override {
    in_header_ = structure == std::string_view("nal_unit");
    if (in_header_) {
      in_slice_ = is_slice_.at(nal_units_++);
      used_ = 0;
    }
    signs_.begin(structure);
  }

  void interval(unsigned ivlCurrRange) override { unused_ = std::log2(ivlCurrRange); }

  void element(const Name& name, int64_t value, const Range& /*range*/, size_t end) override {
    const double used = static_cast<double>(end) - std::exchange(unused_, 0);
    if (!in_slice_) return;
    bits_[in_header_ ? kSliceHeaders : name.text] += used - std::exchange(used_, used);
    signs_.element(name.text, value != 0);
  }

 private:
  void count_bytes(const Path& stream) {
    const Codec codec = codec_of_file(stream);
    StreamFile input(stream);
    ByteStreamReader units(input.stream());
    Rbsp rbsp;
    for (NalUnit nal; units.next(nal);) {
      const int64_t size = slice_bytes(codec, nal);
      is_slice_.push_back(size > 0);
      if (size == 0) continue;
      census_.slice_bytes += size;
      rbsp.assign(std::span(nal.bytes).first(size));
      census_.bits[kEmulationPrevention] += 8.0 * static_cast<double>(rbsp.escapes.size());
    }
  }

  Census census_;
  SignStatistics signs_{census_};
  std::unordered_map<const char*, double> bits_;
  std::vector<bool> is_slice_;  // by NAL unit
  size_t nal_units_ = 0;
  bool in_slice_ = false;
  bool in_header_ = false;
  double used_ = 0;    // bits of this NAL unit
  double unused_ = 0;  // of the bits that the arithmetic decoder has read
};

struct BinFound : std::exception {};

class BinFinder final : public Observer {
  void bin(int /*ctxIdx*/, bool /*value*/) override { throw BinFound(); }
  void element(const Name& /*name*/, int64_t /*value*/, const Range& /*range*/, size_t /*end*/) override {}
};

}  // namespace

Census& Census::operator+=(const Census& other) {
  slice_bytes += other.slice_bytes;
  for (const auto& [name, count] : other.bits) bits[name] += count;
  for (size_t i = 0; i < statistics.size(); ++i) {
    statistics[i].sum += other.statistics[i].sum;
    statistics[i].count += other.statistics[i].count;
  }
  return *this;
}

std::optional<double> Census::statistic(const Statistic& which, Variants variants) const {
  const Mean& mean = statistics[which.kind];
  if (mean.count == 0 || (variants.flags() & which.of.flags()) == 0) return {};
  return mean.value();
}

Census take_census(const Path& stream) { return CensusTaker().run(stream); }

bool has_cabac(const Path& stream) {
  try {
    BinFinder finder;
    trace(StreamFile(stream).stream(), {}, finder);
    return false;
  } catch (const BinFound&) {
    return true;
  }
}

}  // namespace bitexact
