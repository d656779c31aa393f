#include "codec/hevc/syntax/contexts.h"

#include <initializer_list>

namespace bitexact::hevc {
namespace {

using InitValues = std::array<std::array<uint8_t, ctx::count>, 3>;  // by initType

// Tables 9-5 to 9-37. A context that is left out has the initValue 154, which means even odds.
constexpr InitValues kInitValues = [] {
  InitValues values{};
  for (auto& of_type : values) of_type.fill(154);
  using Row = std::initializer_list<uint8_t>;
  const auto set = [&](int offset, Row type0, Row type1, Row type2) {
    std::copy(type0.begin(), type0.end(), &values[0][offset]);
    std::copy(type1.begin(), type1.end(), &values[1][offset]);
    std::copy(type2.begin(), type2.end(), &values[2][offset]);
  };
  set(ctx::sao_merge_flag, {153}, {153}, {153});
  set(ctx::sao_type_idx, {200}, {185}, {160});
  set(ctx::split_cu_flag, {139, 141, 157}, {107, 139, 126}, {107, 139, 126});
  set(ctx::cu_skip_flag, {}, {197, 185, 201}, {197, 185, 201});
  set(ctx::pred_mode_flag, {}, {149}, {134});
  set(ctx::part_mode, {184}, {154, 139, 154, 154}, {154, 139, 154, 154});
  set(ctx::prev_intra_luma_pred_flag, {184}, {154}, {183});
  set(ctx::intra_chroma_pred_mode, {63}, {152}, {152});
  set(ctx::rqt_root_cbf, {}, {79}, {79});
  set(ctx::merge_flag, {}, {110}, {154});
  set(ctx::merge_idx, {}, {122}, {137});
  set(ctx::inter_pred_idc, {}, {95, 79, 63, 31, 31}, {95, 79, 63, 31, 31});
  set(ctx::ref_idx, {}, {153, 153}, {153, 153});
  set(ctx::mvp_flag, {}, {168}, {168});
  set(ctx::split_transform_flag, {153, 138, 138}, {124, 138, 94}, {224, 167, 122});
  set(ctx::cbf_luma, {111, 141}, {153, 111}, {153, 111});
  set(ctx::cbf_chroma, {94, 138, 182, 154, 154}, {149, 107, 167, 154, 154}, {149, 92, 167, 154, 154});
  set(ctx::abs_mvd_greater0_flag, {}, {140}, {169});
  set(ctx::abs_mvd_greater1_flag, {}, {198}, {198});
  set(ctx::transform_skip_flag, {139, 139}, {139, 139}, {139, 139});
  for (const int offset : {ctx::last_sig_coeff_x_prefix, ctx::last_sig_coeff_y_prefix})
    set(offset, {110, 110, 124, 125, 140, 153, 125, 127, 140, 109, 111, 143, 127, 111, 79, 108, 123, 63},
        {125, 110, 94, 110, 95, 79, 125, 111, 110, 78, 110, 111, 111, 95, 94, 108, 123, 108},
        {125, 110, 124, 110, 95, 94, 125, 111, 111, 79, 125, 126, 111, 111, 79, 108, 123, 93});
  set(ctx::coded_sub_block_flag, {91, 171, 134, 141}, {121, 140, 61, 154}, {121, 140, 61, 154});
  set(ctx::sig_coeff_flag, {111, 111, 125, 110, 110, 94,  124, 108, 124, 107, 125, 141, 179, 153, 125,
                            107, 125, 141, 179, 153, 125, 107, 125, 141, 179, 153, 125, 140, 139, 182,
                            182, 152, 136, 152, 136, 153, 136, 139, 111, 136, 139, 111, 141, 111},
      {155, 154, 139, 153, 139, 123, 123, 63,  153, 166, 183, 140, 136, 153, 154,
       166, 183, 140, 136, 153, 154, 166, 183, 140, 136, 153, 154, 170, 153, 123,
       123, 107, 121, 107, 121, 167, 151, 183, 140, 151, 183, 140, 140, 140},
      {170, 154, 139, 153, 139, 123, 123, 63,  124, 166, 183, 140, 136, 153, 154,
       166, 183, 140, 136, 153, 154, 166, 183, 140, 136, 153, 154, 170, 153, 138,
       138, 122, 121, 122, 121, 167, 151, 183, 140, 151, 183, 140, 140, 140});
  set(ctx::coeff_abs_level_greater1_flag, {140, 92,  137, 138, 140, 152, 138, 139, 153, 74,  149, 92,
                                           139, 107, 122, 152, 140, 179, 166, 182, 140, 227, 122, 197},
      {154, 196, 196, 167, 154, 152, 167, 182, 182, 134, 149, 136,
       153, 121, 136, 137, 169, 194, 166, 167, 154, 167, 137, 182},
      {154, 196, 167, 167, 154, 152, 167, 182, 182, 134, 149, 136,
       153, 121, 136, 122, 169, 208, 166, 167, 154, 152, 167, 182});
  set(ctx::coeff_abs_level_greater2_flag, {138, 153, 136, 167, 152, 152}, {107, 167, 91, 122, 107, 167},
      {107, 167, 91, 107, 107, 167});
  set(ctx::explicit_rdpcm_flag, {}, {139, 139}, {139, 139});
  set(ctx::explicit_rdpcm_dir_flag, {}, {139, 139}, {139, 139});
  return values;
}();

}  // namespace

EntropyState initial_entropy_state(int initType, int SliceQpY) {
  EntropyState state;
  for (int i = 0; i < ctx::count; ++i) {
    const int initValue = InitValueProbe::fetch({0, 255}, kInitValues[initType][i], i, initType);
    state.contexts[i] = Context::initial((initValue >> 4) * 5 - 45, ((initValue & 15) << 3) - 16, SliceQpY);
  }
  return state;
}

}  // namespace bitexact::hevc
