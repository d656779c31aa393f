#include "codec/bits/variants.h"

#include <algorithm>
#include <array>
#include <bit>

#include "codec/bits/error.h"

namespace bitexact {
namespace {

// Two variants that replace the same step of the syntax exclude each other.
enum class Step { residual_block, significance_context, sign_order, sign_coding };

struct VariantInfo {
  std::string_view name;
  Codec host;
  Step replaces;
};

constexpr std::array<VariantInfo, 9> kVariants = {{
    {"sign-estimate", Codec::h264, Step::residual_block},
    {"run-level", Codec::h264, Step::residual_block},
    {"ordered-coeffs", Codec::h264, Step::residual_block},
    {"sig-template", Codec::hevc, Step::significance_context},
    {"sig-template-full", Codec::hevc, Step::significance_context},
    {"sig-position", Codec::hevc, Step::significance_context},
    {"sign-after-level", Codec::hevc, Step::sign_order},
    {"same-sign", Codec::hevc, Step::sign_coding},
    {"sign-predict", Codec::h264, Step::residual_block},
}};
constexpr uint16_t kAllFlags = (1 << kVariants.size()) - 1;

std::vector<VariantInfo> members(Variants variants) {
  std::vector<VariantInfo> list;
  for (size_t i = 0; i < kVariants.size(); ++i)
    if (variants.has(static_cast<Variant>(i))) list.push_back(kVariants[i]);
  return list;
}

const char* standard_name(Codec codec) { return codec == Codec::h264 ? "H.264" : "HEVC"; }

}  // namespace

Variants Variants::parse(std::string_view names) {
  Variants variants;
  if (names == variants.names()) return variants;
  for (size_t start = 0; start <= names.size();) {
    const std::string_view name = names.substr(start, names.find(',', start) - start);
    const auto* found = std::find_if(kVariants.begin(), kVariants.end(),
                                     [&](const VariantInfo& v) { return v.name == name; });
    if (found == kVariants.end())
      usage_error("there is no variant '{}'; give standard, or some of {}", name, every().names());
    variants.flags_ |= bit(static_cast<Variant>(found - kVariants.begin()));
    start += name.size() + 1;
  }
  variants.check_for(members(variants).front().host);
  return variants;
}

Variants Variants::every() { return Variants(kAllFlags); }

std::vector<Variants> Variants::all_for(Codec codec) {
  std::vector<Variants> sets;
  for (uint16_t flags = 1; flags <= kAllFlags; ++flags)
    if (Variants(flags).objection(codec).empty()) sets.emplace_back(flags);
  const auto key = [](Variants v) { return std::pair(std::popcount(v.flags_), v.flags_); };
  std::sort(sets.begin(), sets.end(), [&](Variants a, Variants b) { return key(a) < key(b); });
  return sets;
}

std::string Variants::names() const {
  std::string text;
  for (const VariantInfo& variant : members(*this))
    text += fmt::format("{}{}", text.empty() ? "" : ",", variant.name);
  return standard() ? "standard" : text;
}

std::string Variants::objection(Codec codec) const {
  if (flags_ > kAllFlags) return fmt::format("the variant flags {:#06x} name an unknown variant", flags_);
  const std::vector<VariantInfo> list = members(*this);
  for (auto variant = list.begin(); variant != list.end(); ++variant) {
    if (variant->host != codec)
      return fmt::format("{} is a variant of {}, not of {}", variant->name, standard_name(variant->host),
                         standard_name(codec));
    for (auto other = list.begin(); other != variant; ++other)
      if (other->replaces == variant->replaces)
        return fmt::format("{} and {} replace the same syntax, and cannot be mixed", other->name,
                           variant->name);
  }
  return {};
}

void Variants::check_for(Codec codec) const {
  if (const std::string reason = objection(codec); !reason.empty()) usage_error("{}", reason);
}

}  // namespace bitexact
