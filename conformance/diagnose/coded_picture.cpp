#include "conformance/diagnose/coded_picture.h"

#include <fmt/format.h>

namespace bitexact {

void BlockTools::add(const char* name) {
  std::string phrase = name;
  std::ranges::replace(phrase, '-', ' ');
  add(name, phrase);
}

void BlockTools::add(const char* name, const std::string& phrase) {
  names.push_back(name);
  say(phrase);
}

void BlockTools::say(const std::string& phrase) { words.append(words.empty() ? "" : ", ").append(phrase); }

void BlockTools::add_motion(int X, int refIdx, int mvx, int mvy, int64_t reference) {
  say(fmt::format("L{}[{}] ({}, {})", X, refIdx, mvx, mvy));
  references.push_back(reference);
  if (references.size() == 2) names.push_back("bi-prediction");
}

Picture copy_of(const Picture& picture) {
  Picture copy(picture.format());
  with_sample_type(picture.format(), [&]<class Sample>(Sample) {
    for (int cIdx = 0; cIdx < picture.format().planes(); ++cIdx)
      copy_samples(picture.plane<Sample>(cIdx), copy.plane<Sample>(cIdx));
  });
  return copy;
}

Rect overlap(const Rect& a, const Rect& b) {
  const int x = std::max(a.x, b.x);
  const int y = std::max(a.y, b.y);
  return {x, y, std::min(a.x + a.width, b.x + b.width) - x, std::min(a.y + a.height, b.y + b.height) - y};
}

}  // namespace bitexact
