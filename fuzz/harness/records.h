// The oracle for syntax: what parses must write and parse again to the same records.
#pragma once

#include <deque>
#include <optional>
#include <sstream>

#include "codec/bits/diagnostics.h"
#include "codec/bits/nal.h"
#include "fuzz/harness/harness.h"

namespace bitexact::fuzz {

// Each checks the NAL units before the stream's first error. With a `syntax`, it writes the slices in that
// one. It returns whether a slice has begun, which shows that its parameter sets are valid.
bool check_h264_records(const std::string& stream, std::optional<Variants> syntax);
bool check_hevc_records(const std::string& stream, std::optional<Variants> syntax);

inline bool check_records(Codec codec, const std::string& stream, std::optional<Variants> syntax = {}) {
  return codec == Codec::h264 ? check_h264_records(stream, syntax) : check_hevc_records(stream, syntax);
}

// The part of a listener that keeps its records, and writes them if asked to.
template <class Record, class StreamWriter>
class RecordKeeper {
 public:
  RecordKeeper(std::ostream* output, std::optional<Variants> syntax) : syntax_(syntax) {
    if (output != nullptr)
      writer_.emplace(diagnostics_,
                      [output](const NalUnit& nal) { write_byte_stream_nal_unit(*output, nal); });
  }

  // Leaves out the slice that an error has cut short.
  const std::deque<Record>& finish() {
    records_.resize(whole_);
    return records_;
  }
  bool has_slice() const { return has_slice_; }

 protected:
  enum class Place { starts_slice, in_slice, ends_nal_unit };

  template <class Write>
  void keep(Place place, Record record, Write write) {
    records_.push_back(std::move(record));
    has_slice_ = has_slice_ || place == Place::starts_slice;
    if (place == Place::ends_nal_unit) whole_ = records_.size();
    pass_on(write);
  }

  template <class Write>
  void pass_on(Write write) {
    if (writer_) require_success("what parses can be written", [&] { write(*writer_); });
  }

  // The variants that a slice is written in, and that count as part of its record.
  Variants syntax_of(Variants own) const { return syntax_.value_or(own); }

 private:
  std::optional<Variants> syntax_;
  Diagnostics diagnostics_;
  std::optional<StreamWriter> writer_;
  std::deque<Record> records_;
  size_t whole_ = 0;
  bool has_slice_ = false;
};

template <class Keeper, class Parse>
bool check_records_with(const std::string& stream, std::optional<Variants> syntax, Parse parse) {
  const auto read = [&](const std::string& bytes, Keeper& keeper, const Limits& limits) {
    std::istringstream input(bytes);
    Diagnostics diagnostics;
    diagnostics.limits = limits;
    ByteStreamReader source(input, limits);
    return error_of([&] { parse(source, diagnostics, keeper, nullptr); });
  };
  std::ostringstream written;
  Keeper first(&written, syntax);
  const bool valid = !read(stream, first, tight_limits());
  first.release();
  // Writing may change the number of bytes, so only the limit on pictures stays.
  Keeper second(nullptr, {});
  const std::optional<Error> error = read(written.str(), second, {tight_limits().luma_samples});
  const std::string cause = error ? error->what() : "";
  require(first.finish() == second.finish(), "what is written parses to the same records", cause);
  require(!valid || !error, "a stream that parses still does after writing", cause);
  return first.has_slice();
}

}  // namespace bitexact::fuzz
