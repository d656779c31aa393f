#include "conformance/generate/hevc/shape.h"

#include "conformance/generate/tags.h"

namespace bitexact::hevc {
namespace {

// At level 6 (A.4.1)
constexpr int64_t kLongestSide = 16'888;
// From level 5 on, a CTB has 32x32 samples or more.
constexpr int kFirstLevelOfLargeCtbs = 150;

void draw_samples(Recipe& recipe, PictureFormat& format) {
  Random& random = recipe.random;
  const Profile& profile = recipe.profile;
  const int most = profile.max_chroma_format_idc;
  const Range formats{!profile.allows_monochrome(), most};
  format.chroma_format_idc = recipe.steer("chroma_format_idc", formats,
                                          random.chance(20) ? random.between<int>(formats.min, most) : most);
  const bool any = recipe.has("any-depth");
  const auto depth = [&](const char* name, int drawn) {
    return 8 + recipe.steer(name, {0, profile.max_bit_depth - 8}, drawn - 8);
  };
  const auto draw = [&] {
    const int bits = random.chance(75) ? profile.max_bit_depth : random.between(8, profile.max_bit_depth);
    return any ? bits : std::min(bits & ~1, recipe.trips_hm() ? 10 : 12);
  };
  format.bit_depth_luma = depth("bit_depth_luma_minus8", draw());
  format.bit_depth_chroma =
      depth("bit_depth_chroma_minus8", any && random.chance(40) ? draw() : format.bit_depth_luma);
}

bool has_level(const Recipe& recipe, int CtbLog2SizeY) {
  return CtbLog2SizeY > 4 || std::any_of(levels().begin(), levels().end(), [&](const Level& level) {
           return level.idc < kFirstLevelOfLargeCtbs && recipe.pins.allows("general_level_idc", level.idc);
         });
}

// Draws among the sizes that the pins allow, and by choice among those whose smallest block divides `grid`.
void draw_block_sizes(Recipe& recipe, int grid, bool large_ctbs, Shape& shape) {
  const bool shuns_16 = recipe.has("sample_adaptive_offset_enabled_flag") && !recipe.has("sao-anywhere");
  std::array<std::vector<std::pair<int, int>>, 2> lots;  // the second choice, and the first
  for (int min = 3; min <= 6; ++min) {
    for (int ctb = std::max(large_ctbs ? 5 : 4, min); ctb <= 6; ++ctb) {
      if (!recipe.pins.allows("log2_min_luma_coding_block_size_minus3", min - 3) ||
          !recipe.pins.allows("log2_diff_max_min_luma_coding_block_size", ctb - min) ||
          !has_level(recipe, ctb))
        continue;
      auto& list = lots[grid % (1 << min) == 0 && !(shuns_16 && ctb == 4)];
      list.insert(list.end(), min == 3 ? 8 : min == 4 ? 3 : 1, {min, ctb});
    }
  }
  if (lots[0].empty() && lots[1].empty()) throw Unmet("no block sizes fit");
  std::tie(shape.MinCbLog2SizeY, shape.CtbLog2SizeY) = recipe.random.pick(lots[!lots[1].empty()]);
}

// The request's bounds, or the usual ones, moved into what the pins allow for the element `name`.
Range bounds_of(Recipe& recipe, const std::optional<Range>& wish, const char* name, const Range& usual) {
  if (wish) return *wish;
  if (!recipe.pins.mentions(name)) return usual;
  const std::vector<Range> parts = recipe.pins.allowed_in(name, {8, kLongestSide});
  if (parts.empty()) throw Unmet(fmt::format("{} can only be 8..{}", name, kLongestSide));
  const Range allowed = recipe.random.pick(parts);
  const int64_t span = usual.max - usual.min;
  const int64_t least = std::max(allowed.min, std::min(usual.min, allowed.max - span));
  return {least, std::min(allowed.max, least + span)};
}

// The largest block size of which a multiple lies within the bounds, but at least 8.
int grid_within(const Range& bounds) {
  int grid = 64;
  while (grid > 8 && bounds.max / grid * grid < bounds.min) grid /= 2;
  return grid;
}

struct Side {
  int coded = 0;
  int start = 0;
  int length = 0;
};

Side draw_side(Random& random, const Range& bounds, int grid, int unit, bool cropped) {
  const int least = static_cast<int>(bounds.min);
  const int most = static_cast<int>(bounds.max);
  const int step = cropped || most / grid * grid < least ? unit : grid;
  if (most / step * step < least) throw Unmet("the chroma format needs an even size");
  Side side;
  side.length = step * random.between(ceil_div(least, step), most / step);
  const int extra = cropped ? random.between(0, std::min(most - side.length, 24)) : 0;
  side.coded = ceil_div(side.length + extra, grid) * grid;
  side.start = unit * random.between(0, (side.coded - side.length) / unit);
  return side;
}

void set_size(Shape& shape, const Side& x, const Side& y) {
  shape.format.width = x.coded;
  shape.format.height = y.coded;
  shape.window = {x.start, y.start, x.length, y.length};
}

void draw_size(Recipe& recipe, Shape& shape) {
  Random& random = recipe.random;
  const bool wants_tiles = recipe.has("tiles_enabled_flag");
  const int columns =
      wants_tiles ? 1 + recipe.steer("num_tile_columns_minus1", {0, 19}, random.pick({0, 1, 1, 2})) : 0;
  const int rows = wants_tiles ? 1 + recipe.steer("num_tile_rows_minus1", {0, 21}, random.between(0, 2)) : 0;
  const auto usual = [](int for_tiles) {
    const int least = std::max(tag::kLeastSide, for_tiles);
    return Range{least, least + 48};
  };
  const Range width =
      bounds_of(recipe, recipe.request.width, "pic_width_in_luma_samples", usual(columns * kLeastTileWidth));
  const Range height =
      bounds_of(recipe, recipe.request.height, "pic_height_in_luma_samples", usual(rows * kLeastTileHeight));
  const bool large = !level_of(123)->holds(width.max, height.max);
  draw_block_sizes(recipe, std::min(grid_within(width), grid_within(height)), large, shape);
  const bool sized =
      recipe.pins.mentions("pic_width_in_luma_samples") || recipe.pins.mentions("pic_height_in_luma_samples");
  const bool cropped = recipe.flag("conformance_window_flag", sized ? 0 : 30);
  const int grid = 1 << shape.MinCbLog2SizeY;
  const Side x = draw_side(random, width, grid, sub_width_c(shape.format.chroma_format_idc), cropped);
  const Side y = draw_side(random, height, grid, sub_height_c(shape.format.chroma_format_idc), cropped);
  set_size(shape, x, y);
  shape.tiles = wants_tiles && shape.most_tile_columns() * shape.most_tile_rows() > 1;
}

}  // namespace

Shape draw_shape(Recipe& recipe) {
  Shape shape;
  draw_samples(recipe, shape.format);
  draw_size(recipe, shape);
  return shape;
}

Shape draw_next_shape(Recipe& recipe, const Shape& first) {
  Shape shape = first;
  if (!recipe.has("format-changes")) return shape;
  // HM writes all pictures at the depth of the first.
  if (recipe.random.chance(50)) draw_samples(recipe, shape.format);
  if (!recipe.cautious()) {
    shape.format.bit_depth_luma = first.format.bit_depth_luma;
    shape.format.bit_depth_chroma = first.format.bit_depth_chroma;
  }
  draw_size(recipe, shape);
  return shape;
}

Shape draw_spare_shape(Recipe& recipe, const Shape& used, int dpb_size) {
  Random& random = recipe.random;
  if (recipe.request.width || recipe.pins.mentions("general_level_idc") || random.chance(30)) return used;
  Shape shape;
  draw_samples(recipe, shape.format);
  draw_block_sizes(recipe, 64, true, shape);
  const int grid = 1 << shape.MinCbLog2SizeY;
  const auto side = [&](int64_t most, int unit) {
    Side drawn{grid * static_cast<int>(any_in(random, {1, std::min(most, kLongestSide) / grid}))};
    drawn.length =
        random.chance(30) ? unit : unit * static_cast<int>(any_in(random, {1, drawn.coded / unit}));
    const int room = (drawn.coded - drawn.length) / unit;
    drawn.start = unit * (random.chance(50) ? room * random.between(0, 1) : random.between(0, room));
    return drawn;
  };
  const int64_t samples = levels().back().MaxLumaPs / (dpb_size > 6 ? 4 : 1);
  const Side x = side(samples, sub_width_c(shape.format.chroma_format_idc));
  set_size(shape, x, side(samples / x.coded, sub_height_c(shape.format.chroma_format_idc)));
  shape.tiles =
      shape.most_tile_columns() * shape.most_tile_rows() > 1 && recipe.flag("tiles_enabled_flag", 70);
  return shape;
}

const Level& pick_level(Recipe& recipe, const Shape& shape, int dpb_size, int least_idc) {
  const PictureFormat& format = shape.format;
  const int columns = shape.tiles ? 1 + recipe.steer("num_tile_columns_minus1", {0, 19}, 1) : 1;
  const int rows = shape.tiles ? 1 + recipe.steer("num_tile_rows_minus1", {0, 21}, 1) : 1;
  std::vector<int> lots;
  for (const Level& level : levels()) {
    if (!level.holds(format.width, format.height) || level.MaxTileCols < columns ||
        level.MaxTileRows < rows || level.MaxDpbSize(int64_t{format.width} * format.height) < dpb_size ||
        (level.idc >= kFirstLevelOfLargeCtbs && shape.CtbLog2SizeY == 4) ||
        (level.idc < 120 && !recipe.pins.allows("general_tier_flag", 0)))
      continue;
    // Few decoders go beyond level 5.1.
    const bool wanted = level.idc >= least_idc || recipe.pins.mentions("general_level_idc");
    lots.insert(lots.end(), !wanted ? 0 : level.idc <= 153 ? 4 : 1, level.idc);
  }
  return *level_of(recipe.pick("general_level_idc", lots));
}

}  // namespace bitexact::hevc
