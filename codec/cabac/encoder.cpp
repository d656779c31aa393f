#include "codec/cabac/encoder.h"

namespace bitexact {

void CabacEncoder::start() {
  low_ = 0;
  range_ = 510;
  first_bit_ = true;
  bits_outstanding_ = 0;
}

void CabacEncoder::decision(BitWriter& out, Context& context, bool bin) {
  ++bin_count_;
  const unsigned lps_range = context.lps_range(range_ >> 6 & 3).ivlLpsRange;
  const bool lps = bin != context.valMps();
  range_ -= lps_range;
  if (lps) {
    low_ += range_;
    range_ = lps_range;
  }
  context.update(lps);
  renormalise(out);
}

void CabacEncoder::bypass(BitWriter& out, bool bin) {
  ++bin_count_;
  low_ = 2 * low_ + (bin ? range_ : 0);
  shift_out(out);
}

void CabacEncoder::terminate(BitWriter& out, bool bin) {
  ++bin_count_;
  range_ -= 2;
  if (bin) {
    low_ += range_;
    range_ = 2;
  }
  renormalise(out);
  if (bin) {
    put_bit(out, (low_ >> 9 & 1) != 0);
    out.write(1, low_ >> 8);
  }
}

void CabacEncoder::renormalise(BitWriter& out) {
  for (; range_ < 256; range_ *= 2) {
    low_ *= 2;
    shift_out(out);
  }
}

// Takes the top bit off the doubled ivlLow, or holds it back while a carry may still change it.
void CabacEncoder::shift_out(BitWriter& out) {
  if (low_ >= 1024) {
    put_bit(out, true);
    low_ -= 1024;
  } else if (low_ < 512) {
    put_bit(out, false);
  } else {
    low_ -= 512;
    ++bits_outstanding_;
  }
}

void CabacEncoder::put_bit(BitWriter& out, bool bit) {
  if (!first_bit_) out.write(1, bit);
  first_bit_ = false;
  for (; bits_outstanding_ > 0; --bits_outstanding_) out.write(1, !bit);
}

}  // namespace bitexact
