// The door to the decoder that has probes. It is the library compiled again, with `bitexact` defined as
// `probed`, so only standard types pass through here.
#pragma once

#include <array>
#include <cstdint>
#include <iosfwd>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

namespace probed {

enum class Which { h264, hevc };

struct Point {
  int number = 0;
  std::string kind;    // "table"
  std::string family;  // "table tC0"
  std::string name;    // "table tC0: bS 1, indexA 17"
};

// By kind, then by family.
std::vector<Point> list_points(Which standard);

struct Failure : std::runtime_error {
  Failure(int code, const std::string& message) : std::runtime_error(message), exit_code(code) {}
  int exit_code;
};

struct Reached {
  std::vector<uint8_t> points;  // by number
  std::set<std::string> profiles;
};

// Decodes a stream in the standard syntax. Throws a Failure, or what the input throws.
// `limits` are the fields of a Limits.
Reached reached_points(Which standard, std::istream& input, const std::array<int64_t, 5>& limits);

// An entry of a table that is off by `step`.
struct Typo {
  int point = -1;
  int step = 0;
};

enum class Effect {
  none,
  picture,     // an output picture differs
  refusal,     // the stream seems invalid
  impossible,  // the table cannot hold the wrong value
};

// What a right decoding puts out, to compare others with.
class Reference {
 public:
  Reference(Which standard, std::string stream);

  // The picture hashes inside the stream are passed over, as most decoders pass them over.
  Effect try_typo(Typo typo) const;

 private:
  Which standard_;
  std::string stream_;
  std::vector<size_t> pictures_;  // a hash of each
};

}  // namespace probed
