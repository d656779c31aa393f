#include "codec/hevc/syntax/profile_tier_level.h"

namespace bitexact::hevc {
namespace {

// `i` is the sub-layer, or -1 for the general_ elements.
void profile_indication(HeaderCoder& c, ProfileIndication& p, int i) {
#define BITEXACT_NAME(text, ...) \
  Name(i < 0 ? "general_" text : "sub_layer_" text, i __VA_OPT__(, ) __VA_ARGS__)
  const auto constraint = [&](const Name& name, bool& flag, bool defined) {
    c.flag(name, flag, others_reserved(only_if(defined)));
  };
  c.u(BITEXACT_NAME("profile_space"), 2, p.profile_space, harmless(exactly(0)));
  c.flag(BITEXACT_NAME("tier_flag"), p.tier_flag);
  c.u(BITEXACT_NAME("profile_idc"), 5, p.profile_idc);
  for (int j = 0; j < 32; ++j)
    c.flag(BITEXACT_NAME("profile_compatibility_flag", j), p.profile_compatibility_flag[j]);
  c.flag(BITEXACT_NAME("progressive_source_flag"), p.progressive_source_flag);
  c.flag(BITEXACT_NAME("interlaced_source_flag"), p.interlaced_source_flag);
  c.flag(BITEXACT_NAME("non_packed_constraint_flag"), p.non_packed_constraint_flag);
  c.flag(BITEXACT_NAME("frame_only_constraint_flag"), p.frame_only_constraint_flag);
  bool extended = false;
  for (int idc = 4; idc <= 11; ++idc) extended = extended || p.indicates(idc);
  constraint(BITEXACT_NAME("max_12bit_constraint_flag"), p.max_12bit_constraint_flag, extended);
  constraint(BITEXACT_NAME("max_10bit_constraint_flag"), p.max_10bit_constraint_flag, extended);
  constraint(BITEXACT_NAME("max_8bit_constraint_flag"), p.max_8bit_constraint_flag, extended);
  constraint(BITEXACT_NAME("max_422chroma_constraint_flag"), p.max_422chroma_constraint_flag, extended);
  constraint(BITEXACT_NAME("max_420chroma_constraint_flag"), p.max_420chroma_constraint_flag, extended);
  constraint(BITEXACT_NAME("max_monochrome_constraint_flag"), p.max_monochrome_constraint_flag, extended);
  constraint(BITEXACT_NAME("intra_constraint_flag"), p.intra_constraint_flag, extended);
  constraint(BITEXACT_NAME("one_picture_only_constraint_flag"), p.one_picture_only_constraint_flag,
             extended || p.indicates(2));
  constraint(BITEXACT_NAME("lower_bit_rate_constraint_flag"), p.lower_bit_rate_constraint_flag, extended);
  constraint(BITEXACT_NAME("max_14bit_constraint_flag"), p.max_14bit_constraint_flag,
             p.indicates(5) || p.indicates(9) || p.indicates(10) || p.indicates(11));
  for (int part = 0; part < 2; ++part)
    c.u(BITEXACT_NAME("reserved_zero_33bits", part), part == 0 ? 1 : 32, p.reserved_zero_33bits[part],
        others_reserved(exactly(0)));
  constraint(BITEXACT_NAME("inbld_flag"), p.inbld_flag, false);
#undef BITEXACT_NAME
}

}  // namespace

void profile_tier_level(HeaderCoder& c, ProfileTierLevel& ptl, int maxNumSubLayersMinus1) {
  const Clause clause(c, "7.4.4");
  profile_indication(c, ptl.general, -1);
  c.u("general_level_idc", 8, ptl.general_level_idc);
  for (int i = 0; i < maxNumSubLayersMinus1; ++i) {
    c.flag({"sub_layer_profile_present_flag", i}, ptl.sub_layers[i].sub_layer_profile_present_flag);
    c.flag({"sub_layer_level_present_flag", i}, ptl.sub_layers[i].sub_layer_level_present_flag);
  }
  if (maxNumSubLayersMinus1 > 0)
    for (int i = maxNumSubLayersMinus1; i < 8; ++i)
      c.u({"reserved_zero_2bits", i}, 2, ptl.sub_layers[i].reserved_zero_2bits, others_reserved(exactly(0)));
  for (int i = 0; i < maxNumSubLayersMinus1; ++i) {
    ProfileTierLevel::SubLayer& layer = ptl.sub_layers[i];
    if (layer.sub_layer_profile_present_flag) profile_indication(c, layer.profile, i);
    if (layer.sub_layer_level_present_flag) c.u({"sub_layer_level_idc", i}, 8, layer.sub_layer_level_idc);
  }
}

}  // namespace bitexact::hevc
