#include "conformance/coverage/probed/probed.h"

#include <sstream>

#include <bit>
#include "codec/picture/output.h"
#include "conformance/coverage/probed/counting.h"

namespace probed {
namespace {

const Counting& counting_of(Which standard) {
  return standard == Which::h264 ? h264::counting() : hevc::counting();
}

// The probes write to `reached` for as long as this lives.
class Probing {
 public:
  explicit Probing(Which standard, Typo typo = {}) : counting(counting_of(standard)) {
    probe::run = {reached.data(), typo.point, typo.step};
  }
  Probing(const Probing&) = delete;
  Probing& operator=(const Probing&) = delete;
  ~Probing() { probe::run = {}; }

  template <class Work>
  void run(std::istream& input, Work work) {
    try {
      ByteStreamReader source(input, diagnostics.limits);
      work(source);
    } catch (const Error& error) {
      throw Failure(static_cast<int>(error.kind()), diagnostics.where.prefix(error.what()));
    }
  }

  const Counting& counting;
  std::vector<uint8_t> reached = std::vector<uint8_t>(probe::point_count());
  Diagnostics diagnostics;
};

void hash_pictures(Which standard, const std::string& stream, Typo typo, bool& overstepped,
                   const std::function<void(size_t)>& sink) {
  Probing probing(standard, typo);
  probing.diagnostics.check_picture_hashes = false;
  std::istringstream input(stream);
  std::string bytes;
  probing.run(input, [&](NalSource& source) {
    probing.counting.decode(source, probing.diagnostics, [&](const OutputPicture& picture) {
      bytes.clear();
      write_picture(picture, [&](std::span<const uint8_t> row) { bytes.append(row.begin(), row.end()); });
      sink(std::hash<std::string>()(bytes));
    });
  });
  overstepped = probe::run.overstepped;
}

}  // namespace

std::vector<Point> list_points(Which standard) {
  counting_of(standard);
  return probe::enrolled_points(standard == Which::h264 ? probe::kH264 : probe::kHevc);
}

Reached reached_points(Which standard, std::istream& input, const std::array<int64_t, 5>& limits) {
  Probing probing(standard);
  probing.diagnostics.limits = std::bit_cast<Limits>(limits);
  std::set<std::string> profiles;
  probing.run(input, [&](NalSource& source) {
    probing.counting.count(source, probing.diagnostics,
                           [&](const OutputPicture& picture) { profiles.insert(picture.sequence.profile); });
  });
  return {std::move(probing.reached), profiles};
}

Reference::Reference(Which standard, std::string stream) : standard_(standard), stream_(std::move(stream)) {
  bool overstepped = false;
  hash_pictures(standard_, stream_, {}, overstepped, [&](size_t hash) { pictures_.push_back(hash); });
}

Effect Reference::try_typo(Typo typo) const {
  struct Differs {};
  size_t count = 0;
  bool overstepped = false;
  try {
    hash_pictures(standard_, stream_, typo, overstepped, [&](size_t hash) {
      if (count == pictures_.size() || hash != pictures_[count++]) throw Differs{};
    });
  } catch (const Differs&) {
    return Effect::picture;
  } catch (const Failure&) {
    return Effect::refusal;
  }
  return count < pictures_.size() ? Effect::picture : overstepped ? Effect::impossible : Effect::none;
}

}  // namespace probed
