// The two estimates that the encoder's choices rest on.
#include "codec/encode/judge.h"

#include <random>

#include "codec/coder/writer.h"
#include "testing/catch.h"

namespace bitexact {
namespace {

template <class Coder>
void code_skewed_bins(Coder& c, unsigned one_in) {
  std::array<Context, 3> contexts{};
  c.use_contexts(contexts.data());
  c.start_cabac();
  std::mt19937 random(1);
  for (int i = 0; i < 100'000; ++i) {
    c.bin(i % 3, random() % one_in == 0);
    if (i % 100 == 0) c.bypass_bits(3, random());
  }
  c.terminate(true);
}

TEST_CASE("A Counter's rate is within 1% of what a Writer sends") {
  const unsigned one_in = GENERATE(2U, 5U, 20U, 200U);
  Diagnostics diagnostics;
  Writer writer(diagnostics);
  Counter counter(diagnostics);
  code_skewed_bins(writer, one_in);
  code_skewed_bins(counter, one_in);
  CHECK(counter.rate() / kBit == Approx(writer.position()).epsilon(0.01));
}

// By the definition: an entry of the matrix is -1 where its row and column share an odd number of bits.
int hadamard_sum(const Picture& a, const Picture& b, int size) {
  int total = 0;
  for (unsigned row = 0; row < unsigned(size * size); ++row) {
    int coefficient = 0;
    for (int i = 0; i < size * size; ++i)
      coefficient += (std::popcount(row & i) % 2 == 0 ? 1 : -1) *
                     (a.sample(0, i % size, i / size) - b.sample(0, i % size, i / size));
    total += std::abs(coefficient);
  }
  return total;
}

TEST_CASE("transformed_error is the sum of a Hadamard transform, also at the extremes") {
  const int depth = GENERATE(8, 10);
  const int size = GENERATE(4, 8);
  const bool flat = GENERATE(false, true);
  const PictureFormat format{size, size, 0, depth, depth};
  Picture a(format);
  Picture b(format);
  std::mt19937 random(1);
  with_sample_type(format, [&]<class Sample>(Sample) {
    for (int i = 0; i < size * size; ++i) {
      a.plane<Sample>(0).at(i % size, i / size) = (flat ? ~0U : random()) % (1U << depth);
      b.plane<Sample>(0).at(i % size, i / size) = (flat ? 0 : random()) % (1U << depth);
    }
  });
  CHECK(transformed_error(a, b, 0, format.area()) == hadamard_sum(a, b, size) / (size / 2));
}

}  // namespace
}  // namespace bitexact
