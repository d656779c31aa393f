// What a suite says of a generated stream, gathered while the stream is made.
#pragma once

#include <set>
#include <string>
#include <string_view>

#include "conformance/generate/generate.h"

namespace bitexact {

class Labels {
 public:
  void note(std::string_view feature, bool used = true) {
    if (used && !noted(feature)) features_.emplace(feature);
  }
  bool noted(std::string_view feature) const { return features_.contains(feature); }
  // One of tags.h.
  void add_tag(const char* name) { tags_.insert(name); }

  // With the purpose of a random mix, whose first pictures have `format`.
  GeneratedStream labelled(std::string bytes, std::string_view profile, const PictureFormat& format) const;

 private:
  std::set<std::string, std::less<>> features_;
  std::set<std::string> tags_;
};

}  // namespace bitexact
