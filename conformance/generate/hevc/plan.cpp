#include "conformance/generate/hevc/plan.h"

#include <algorithm>

#include "conformance/generate/redraw.h"

namespace bitexact::hevc {
namespace {

// Decides the type, order count and sub-layer of each picture of a sequence.
class OrderPlanner {
 public:
  OrderPlanner(Recipe& recipe, SequencePlan& plan, int count, bool in_order)
      : recipe_(recipe), random_(recipe.random), plan_(plan), count_(count), in_order_(in_order) {}

  void run(int first_type) {
    widest_step_ =
        recipe_.has("wide-order-counts") ? random_.pick({40, 300, 3000}) : random_.pick({1, 1, 2, 5});
    const int largest_group = in_order_ ? 1 : recipe_.has("full-dpb") ? 15 : random_.pick({1, 2, 4, 4, 7});
    const bool intra_only = recipe_.profile.pictures != Profile::kAny;
    const int cra_percent = intra_only                                                             ? 100
                            : recipe_.has("full-dpb") || recipe_.has("no-cra") || !allows(CRA_NUT) ? 0
                                                                                                   : 20;
    add_irap(first_type, left() - 2);
    while (left() > 0) {
      if (random_.chance(cra_percent))
        add_irap(CRA_NUT, left() - 1);
      else
        add_trailing(random_.between(1, std::min(largest_group, left())));
    }
  }

 private:
  int left() const { return count_ - static_cast<int>(plan_.pictures.size()); }
  bool allows(int type) const { return recipe_.pins.allows("nal_unit_type", type); }
  int any_sub_layer() { return random_.chance(30) ? 0 : random_.between(0, plan_.sub_layers - 1); }

  PlannedPicture picture(int type, int TemporalId) {
    last_poc_ += random_.between(1, widest_step_);
    const bool shown = !recipe_.has("output_flag_present_flag") ||
                       recipe_.flag("pic_output_flag", type >= BLA_W_LP && plan_.pictures.empty() ? 100 : 75);
    return {{type, 0, TemporalId + 1}, last_poc_, shown, {}};
  }

  // Each of `reference_types` is an _R type, which follows its _N twin.
  PlannedPicture picture_of_kind(std::initializer_list<int> reference_types, int TemporalId) {
    std::vector<int> lots;
    for (const int type : reference_types) lots.insert(lots.end(), {type, type, type, type - 1});
    return picture(recipe_.pick("nal_unit_type", lots), TemporalId);
  }

  void add_in_any_order(std::vector<PlannedPicture>& group) {
    random_.shuffle(group);
    plan_.pictures.insert(plan_.pictures.end(), group.begin(), group.end());
  }

  void add_irap(int type, int room) {
    const bool starts_on_cra_or_bla = plan_.pictures.empty() && type != IDR_W_RADL;
    const bool may_rasl = (type == CRA_NUT || type == BLA_W_LP) && (allows(RASL_R) || allows(RASL_N));
    const bool may_radl = type != IDR_N_LP && type != BLA_N_LP && (allows(RADL_R) || allows(RADL_N)) &&
                          (!starts_on_cra_or_bla || recipe_.has("awkward-starts"));
    const int leading =
        !in_order_ && room > 0 && (may_rasl || may_radl) ? random_.between(0, std::min(room, 3)) : 0;
    const int rasl = !may_rasl ? 0 : may_radl ? random_.between(0, leading) : leading;
    std::vector<PlannedPicture> group;
    for (int i = 0; i < leading; ++i) {
      const int TemporalId = any_sub_layer();
      group.push_back(picture_of_kind({i < rasl ? RASL_R : RADL_R}, TemporalId));
    }
    // A RASL picture may even be output before a trailing picture of the IRAP picture before.
    if (rasl > 0 && !plan_.pictures.empty() && plan_.pictures.back().nal.nal_unit_type <= STSA_R &&
        random_.chance(30))
      std::swap(plan_.pictures.back().poc, group[0].poc);
    plan_.pictures.push_back(picture(type, 0));
    add_in_any_order(group);
  }

  void add_trailing(int count) {
    std::vector<PlannedPicture> group;
    for (int i = 0; i < count; ++i) {
      const int TemporalId = any_sub_layer();
      group.push_back(TemporalId == 0 ? picture_of_kind({TRAIL_R}, 0)
                      : plan_.nested  ? picture_of_kind({TSA_R}, TemporalId)
                                      : picture_of_kind({TRAIL_R, TRAIL_R, TSA_R, STSA_R}, TemporalId));
    }
    add_in_any_order(group);
  }

  Recipe& recipe_;
  Random& random_;
  SequencePlan& plan_;
  const int count_;
  const bool in_order_;
  int last_poc_ = 0;
  int widest_step_ = 1;
};

// An IDR picture has the order count 0. Another first picture has any that its bits can hold.
void place_order_counts(Recipe& recipe, SequencePlan& plan) {
  const PlannedPicture& first = plan.pictures[0];
  int lowest = first.poc;
  for (const PlannedPicture& picture : plan.pictures) lowest = std::min(lowest, picture.poc);
  for (const PlannedReference& lost : first.references) lowest = std::min(lowest, lost.poc);
  const int most = (1 << plan.log2_max_pic_order_cnt_lsb) - 1;
  const int least = recipe.has("awkward-starts") ? 0 : std::min(most, first.poc - lowest);
  const int shift =
      (first.nal.is_idr() ? 0 : recipe.any("slice_pic_order_cnt_lsb", {least, most})) - first.poc;
  for (PlannedPicture& picture : plan.pictures) {
    picture.poc += shift;
    for (PlannedReference& reference : picture.references) reference.poc += shift;
  }
}

SequencePlan plan_sequence(Recipe& recipe, int pictures, int first_type, bool in_order) {
  SequencePlan plan;
  const bool intra_only = recipe.profile.pictures != Profile::kAny;
  if (!intra_only) {
    const int drawn = recipe.has("sub-layers") ? recipe.random.pick({1, 1, 2, 2, 3, 3, 4, 5, 6, 6}) : 0;
    plan.sub_layers = 1 + recipe.steer("sps_max_sub_layers_minus1", {0, kMaxSubLayers - 1}, drawn);
    plan.nested = plan.sub_layers == 1 || recipe.flag("sps_temporal_id_nesting_flag", 25);
    plan.has_long_term = recipe.has("long_term_ref_pics_present_flag");
  }
  OrderPlanner(recipe, plan, pictures, in_order || intra_only).run(first_type);
  if (!intra_only) plan_references(recipe, plan);
  plan_buffer(recipe, plan);
  place_order_counts(recipe, plan);
  return plan;
}

std::vector<int> sequence_lengths(Recipe& recipe, int pictures) {
  std::vector<int> lengths;
  // Without CRA pictures, an intra profile has a sequence for each picture.
  if (recipe.profile.pictures == Profile::kIntraOnly && !recipe.pins.allows("nal_unit_type", CRA_NUT))
    lengths.assign(std::exchange(pictures, 1) - 1, 1);
  while (recipe.has("many-sequences") && pictures > 4)
    pictures -= lengths.emplace_back(recipe.random.between(2, 4));
  for (int cuts = recipe.has("several-sequences") ? recipe.random.pick({1, 1, 2}) : 0;
       cuts > 0 && pictures > 1; --cuts)
    pictures -= lengths.emplace_back(recipe.random.between(1, pictures - 1));
  lengths.push_back(pictures);
  return lengths;
}

// A decoder may drop the pictures that wait for output when the size of the DPB changes (C.5.2.2).
void share_buffer_size(std::vector<SequencePlan>& plans) {
  int size_minus1 = 0;
  bool reorders = false;
  for (SequencePlan& plan : plans) {
    size_minus1 = std::max(size_minus1, plan.highest_sub_layer().max_dec_pic_buffering_minus1);
    reorders = reorders || (&plan != &plans.back() && plan.highest_sub_layer().max_num_reorder_pics > 0);
  }
  if (!reorders) return;
  for (SequencePlan& plan : plans) plan.highest_sub_layer().max_dec_pic_buffering_minus1 = size_minus1;
}

}  // namespace

std::vector<SequencePlan> plan_stream(Recipe& recipe, int pictures) {
  const std::vector<int> lengths = sequence_lengths(recipe, pictures);
  const bool awkward = recipe.has("awkward-starts");
  std::vector<int> types;
  for (size_t i = 0; i < lengths.size(); ++i) {
    std::vector<int> lots = {IDR_W_RADL, IDR_W_RADL, IDR_N_LP};
    if (awkward || i > 0 || lengths.size() == 1 || recipe.pins.mentions("nal_unit_type"))
      lots.insert(lots.end(), {BLA_W_LP, BLA_W_RADL, BLA_N_LP});
    if (i == 0 ? awkward || lengths.size() == 1
               : recipe.has("end-of-sequence") && (i == 1 || !recipe.has("many-sequences")))
      lots.insert(lots.end(), 3, CRA_NUT);
    if (i == 0 && recipe.has("opens-on-cra")) lots = {CRA_NUT};
    types.push_back(recipe.pick("nal_unit_type", lots));
  }
  const bool never_reorders =
      !recipe.pins.allows("sps_max_num_reorder_pics", 1) && recipe.pins.allows("sps_max_num_reorder_pics", 0);
  std::vector<SequencePlan> plans;
  for (size_t i = 0; i < lengths.size(); ++i) {
    // Pictures that still wait for output would be lost at a later CRA picture, and might be at a new format.
    const bool next_discards =
        i + 1 < lengths.size() &&
        (std::count(&types[i] + 1, &types.back() + 1, CRA_NUT) > 0 || recipe.has("format-changes"));
    const bool in_order = never_reorders || (next_discards && !recipe.has("discarded-pictures"));
    SequencePlan& plan =
        plans.emplace_back(redraw([&] { return plan_sequence(recipe, lengths[i], types[i], in_order); }));
    if (in_order)
      for (SubLayerOrdering::Layer& layer : plan.ordering.layers) layer.max_num_reorder_pics = 0;
  }
  share_buffer_size(plans);
  return plans;
}

}  // namespace bitexact::hevc
