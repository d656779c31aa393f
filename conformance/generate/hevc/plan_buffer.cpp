#include <algorithm>
#include <set>

#include "conformance/generate/hevc/plan.h"

namespace bitexact::hevc {
namespace {

using Layer = SubLayerOrdering::Layer;

struct Needs {
  int reorder = 0;
  int latency = 0;
  int stored = 0;  // beside the current picture
  int poc_spread = 0;
};

// 7.4.3.2.1: how far decoding order and output order part.
void measure_reordering(const std::vector<PlannedPicture>& pictures, Needs& needs) {
  for (auto picture = pictures.begin(); picture != pictures.end(); ++picture) {
    if (!picture->pic_output_flag) continue;
    const auto early = std::count_if(pictures.begin(), picture, [&](auto& other) {
      return other.pic_output_flag && other.poc > picture->poc;
    });
    const auto late = std::count_if(picture, pictures.end(), [&](auto& other) {
      return other.pic_output_flag && other.poc < picture->poc;
    });
    needs.reorder = std::max(needs.reorder, static_cast<int>(early));
    needs.latency = std::max(needs.latency, static_cast<int>(late));
  }
}

// C.4 and C.5.2: how many pictures the DPB holds, and how far apart their order counts lie.
void measure_buffer(const std::vector<PlannedPicture>& pictures, Needs& needs) {
  std::set<int> waiting;
  int prevTid0Poc = pictures[0].poc;
  for (const PlannedPicture& picture : pictures) {
    std::set<int> stored = waiting;
    std::set<int> near = waiting;
    near.insert({picture.poc, prevTid0Poc});
    for (const PlannedReference& reference : picture.references) {
      stored.insert(reference.poc);
      if (!reference.long_term) near.insert(reference.poc);
    }
    needs.stored = std::max({needs.stored, static_cast<int>(stored.size()), needs.reorder});
    needs.poc_spread = std::max(needs.poc_spread, *near.rbegin() - *near.begin());
    if (picture.nal.anchors_poc()) prevTid0Poc = picture.poc;
    if (picture.pic_output_flag) waiting.insert(picture.poc);
    if (std::ssize(waiting) > needs.reorder) waiting.erase(waiting.begin());
  }
}

// `needs` holds those of the sub-layers below. With timing, pictures that are not output still take their
// turn.
void measure(const SequencePlan& plan, int HighestTid, bool timed, Needs& needs) {
  std::vector<PlannedPicture> pictures;
  for (const PlannedPicture& picture : plan.pictures)
    if (picture.nal.TemporalId() <= HighestTid)
      pictures.emplace_back(picture).pic_output_flag =
          timed || (picture.pic_output_flag && !plan.skips(picture));
  measure_reordering(pictures, needs);
  measure_buffer(pictures, needs);
}

// A long-term picture that lies ahead must be known by its least significant bits alone.
int spread_for_long_term_ahead(const SequencePlan& plan) {
  std::set<int> pocs;
  bool ahead = false;
  for (const PlannedPicture& picture : plan.pictures) {
    pocs.insert(picture.poc);
    for (const PlannedReference& reference : picture.references) {
      pocs.insert(reference.poc);
      ahead = ahead || (reference.long_term && reference.poc > picture.poc);
    }
  }
  return ahead ? (*pocs.rbegin() - *pocs.begin()) / 2 : 0;
}

// 0, which sets no limit, or a value from `least` on.
uint32_t declare_latency(Recipe& recipe, int least, bool loose) {
  Random& random = recipe.random;
  const char* name = "sps_max_latency_increase_plus1";
  const Range limits{least, recipe.largest_ue()};
  int64_t drawn = 0;
  if (!recipe.has("discarded-pictures") && !random.chance(50))
    drawn = (loose || recipe.has("huge-values")) && random.chance(50) ? any_in(random, limits) : least;
  if (!recipe.pins.allows(name, drawn) && recipe.pins.allows(name, 0)) return 0;
  return static_cast<uint32_t>(recipe.pins.steer(random, name, limits, drawn));
}

// What the SPS says is mostly the least that is true, so that a decoder has no slack to hide a fault in.
Layer declare(Recipe& recipe, const Needs& needs, const Layer& below, bool loose) {
  Random& random = recipe.random;
  const auto at_least = [&](const char* name, int least, int most) {
    return loose && random.chance(50) ? recipe.any(name, {least, most})
                                      : recipe.steer(name, {least, most}, least);
  };
  const int most = recipe.profile.pictures == Profile::kOnePicture ? 0 : kMaxDpbSize - 1;
  Layer layer;
  layer.max_dec_pic_buffering_minus1 = at_least(
      "sps_max_dec_pic_buffering_minus1", std::max(needs.stored, below.max_dec_pic_buffering_minus1), most);
  layer.max_num_reorder_pics =
      at_least("sps_max_num_reorder_pics", std::max(needs.reorder, below.max_num_reorder_pics),
               layer.max_dec_pic_buffering_minus1);
  if (recipe.has("late-output")) layer.max_num_reorder_pics = layer.max_dec_pic_buffering_minus1;
  layer.max_latency_increase_plus1 =
      declare_latency(recipe, 1 + std::max(0, needs.latency - layer.max_num_reorder_pics), loose);
  return layer;
}

}  // namespace

void plan_buffer(Recipe& recipe, SequencePlan& plan) {
  const bool loose = recipe.random.chance(25) && !recipe.has("discarded-pictures");
  Needs needs;
  Layer below;
  for (int HighestTid = 0; HighestTid < plan.sub_layers; ++HighestTid) {
    measure(plan, HighestTid, recipe.has("vui_hrd_parameters_present_flag"), needs);
    // Then only reordering decides which pictures are out in time, on which decoders agree best.
    if (recipe.has("discarded-pictures") && recipe.profile.pictures != Profile::kOnePicture)
      needs.stored += 2;
    if (needs.stored >= kMaxDpbSize) invalid("A.4.2", "the pictures need too large a DPB");
    below = plan.ordering.layers[HighestTid] = declare(recipe, needs, below, loose);
  }
  const int least_bits =
      std::max(4, ceil_log2(std::max(needs.poc_spread, spread_for_long_term_ahead(plan)) + 1) + 1);
  if (least_bits > 16) invalid("C.4", "the order counts lie too far apart");
  const Range bits_minus4{least_bits - 4, 12};
  const char* name = "log2_max_pic_order_cnt_lsb_minus4";
  plan.log2_max_pic_order_cnt_lsb =
      4 + (recipe.random.chance(60) ? recipe.steer(name, bits_minus4, least_bits - 4)
                                    : recipe.any(name, bits_minus4));
}

}  // namespace bitexact::hevc
