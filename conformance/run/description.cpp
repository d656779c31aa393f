#include "conformance/run/description.h"

#include "codec/picture/pixel_format.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

template <class T>
bool allows(const std::vector<T>& values, const T& value) {
  return values.empty() || contains(values, value);
}

bool takes_samples(const Support& support, const PictureFormat& format) {
  return allows<std::string>(support.chroma_formats, format.chroma_name()) &&
         allows(support.bit_depths, format.bit_depth_luma) &&
         (format.planes() == 1 || allows(support.bit_depths, format.bit_depth_chroma)) &&
         (support.unequal_depths || pixel_format_of(format));
}

bool takes_size(const Support& support, const PictureFormat& format) {
  return format.width >= support.min_size.width && format.height >= support.min_size.height &&
         format.width <= support.max_size.width && format.height <= support.max_size.height;
}

}  // namespace

OutputKind output_kind_named(const std::string& name) {
  if (name == "file") return OutputKind::file;
  if (name == "pipe") return OutputKind::pipe;
  if (name != "md5") usage_error("'{}' is not file, pipe or md5", name);
  return OutputKind::md5;
}

Variants declared_variants(const std::string& name) {
  return name == "all" ? Variants::every() : Variants::parse(name);
}

std::string Support::objection(const StreamFacts& facts, const Words& features) const {
  for (const PictureFormat& format : facts.formats) {
    if (!takes_samples(*this, format)) return describe_samples(format);
    if (!takes_size(*this, format)) return fmt::format("a size of {}x{}", format.width, format.height);
    const PictureFormat& first = facts.formats.front();
    if (!depth_changes &&
        (format.bit_depth_luma != first.bit_depth_luma || format.bit_depth_chroma != first.bit_depth_chroma))
      return "a change of bit depth";
    if (!size_changes && format.area() != first.area()) return "a change of size";
  }
  for (const std::string& profile : split_at_commas(facts.profile))
    if (!profile.empty() && !allows(profiles, profile)) return "the profile " + profile;
  for (const std::string& feature : missing_features)
    if (contains(features, feature)) return feature;
  return {};
}

}  // namespace bitexact
