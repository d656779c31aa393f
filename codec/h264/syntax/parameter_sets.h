// The parameter sets that a parser has met. A broken one is an error only once a slice needs it.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "codec/bits/bit_reader.h"
#include "codec/bits/broken_nal.h"
#include "codec/h264/syntax/slice_header.h"

namespace bitexact::h264 {

class ParameterSets {
 public:
  ParameterSets(Diagnostics& diagnostics, BrokenNal& broken, Observer* observer)
      : diagnostics_(diagnostics), broken_(broken), observer_(observer) {}

  // `payload` stands after the NAL unit header. They return nothing where the NAL unit has no faithful
  // record.
  std::shared_ptr<const Sps> read_sps(const BitReader& payload);
  std::optional<ActiveParameterSets> read_pps(const BitReader& payload);

  // 7.4.1.2.1
  ActiveParameterSets activate(int pic_parameter_set_id);

 private:
  struct StoredSps {
    std::shared_ptr<const Sps> sps;
    std::optional<Error> fault;
  };
  // How a PPS reads depends on its SPS, which may come or change after it.
  struct StoredPps {
    Bytes rbsp;
    uint32_t seq_parameter_set_id = 0;
    ActiveParameterSets read;
  };

  void parse(StoredPps& stored, Observer* observer);

  Diagnostics& diagnostics_;
  BrokenNal& broken_;
  Observer* observer_;
  std::array<StoredSps, 32> sps_;
  std::array<StoredPps, 256> pps_;
};

}  // namespace bitexact::h264
