#include "conformance/gain/gains.h"

#include <algorithm>
#include <cmath>

#include "codec/encode/quality.h"

namespace bitexact {
namespace {

void add_side(Side& sum, const Side& side) {
  sum.census += side.census;
  sum.decode_seconds += side.decode_seconds;
  sum.encode_seconds += side.encode_seconds;
}

std::vector<RatePoint> curve(const std::vector<GainPoint>& points, Side GainPoint::*which) {
  std::vector<RatePoint> curve;
  for (const GainPoint& point : points)
    if (const Side& side = point.*which; side.psnr)
      curve.push_back({static_cast<double>(side.census.slice_bytes), *side.psnr});
  return curve;
}

std::vector<ElementGain> element_gains(const GainPoint& point) {
  std::map<std::string, ElementGain> by_name;
  for (const auto& [name, bits] : point.anchor.census.bits) by_name[name].anchor_bits = bits;
  for (const auto& [name, bits] : point.variant.census.bits) by_name[name].variant_bits = bits;
  const double all = 8.0 * static_cast<double>(point.anchor.census.slice_bytes);
  std::vector<ElementGain> elements;
  elements.reserve(by_name.size());
  for (const auto& [name, e] : by_name)
    elements.push_back({name, e.anchor_bits, e.variant_bits, 100 * (e.variant_bits - e.anchor_bits) / all});
  std::ranges::sort(elements, {}, [](const ElementGain& e) {
    return std::pair(-std::max(e.anchor_bits, e.variant_bits), e.name);
  });
  return elements;
}

}  // namespace

Codec GainRequest::codec() const {
  return tested().objection(Codec::h264).empty() ? Codec::h264 : Codec::hevc;
}

std::string GainRequest::title() const { return variant.names() + " against " + anchor.names(); }

GainPoint& GainPoint::operator+=(const GainPoint& other) {
  add_side(anchor, other.anchor);
  add_side(variant, other.variant);
  return *this;
}

double GainPoint::change() const {
  return 100.0 * static_cast<double>(variant.census.slice_bytes - anchor.census.slice_bytes) /
         static_cast<double>(anchor.census.slice_bytes);
}

std::optional<double> GainPoint::encode_time_ratio() const {
  return anchor.encode_seconds > 0 ? std::optional(variant.encode_seconds / anchor.encode_seconds)
                                   : std::nullopt;
}

const char* measure_name(Measure measure) { return measure == Measure::bd_rate ? "BD-rate" : "slice bytes"; }

GainPoint InputGain::total() const {
  GainPoint sum;
  for (const GainPoint& point : points) sum += point;
  return sum;
}

Figure InputGain::figure() const {
  const auto rate = bd_rate(curve(points, &GainPoint::anchor), curve(points, &GainPoint::variant));
  return rate ? Figure{Measure::bd_rate, *rate} : Figure{Measure::slice_bytes, total().change()};
}

std::string Summary::sentence(const GainRequest& request) const {
  const double mean = change.value();
  std::string text =
      fmt::format("{} {} {:.2f}% against {}: {}", request.variant.names(), mean < 0 ? "saves" : "costs",
                  std::abs(mean), request.anchor.names(), measure_name(measure));
  if (change.count > 1)
    text += fmt::format(", mean of {} inputs (changes from {} to {})", change.count, percent(least),
                        percent(most));
  return text;
}

std::vector<ElementGain> main_element_gains(const GainPoint& point) {
  const double large = 0.02 * 8 * static_cast<double>(point.anchor.census.slice_bytes);
  std::vector<ElementGain> elements;
  ElementGain rest{"all others"};
  for (const ElementGain& element : element_gains(point)) {
    if (element.anchor_bits >= large || !shows_as_zero(element.change)) {
      elements.push_back(element);
    } else {
      rest.anchor_bits += element.anchor_bits;
      rest.variant_bits += element.variant_bits;
      rest.change += element.change;
    }
  }
  elements.push_back(rest);
  return elements;
}

GainPoint Gains::total() const {
  GainPoint sum;
  for (const InputGain& input : inputs) sum += input.total();
  return sum;
}

std::vector<Summary> Gains::summaries() const {
  std::vector<Summary> list;
  for (const InputGain& input : inputs) {
    const Figure figure = input.figure();
    auto summary = std::ranges::find(list, figure.measure, &Summary::measure);
    if (summary == list.end())
      summary = list.insert(summary, {figure.measure, {}, figure.change, figure.change});
    summary->change.add(figure.change);
    summary->least = std::min(summary->least, figure.change);
    summary->most = std::max(summary->most, figure.change);
  }
  return list;
}

std::string percent(double change) {
  return shows_as_zero(change) ? "0.00%" : fmt::format("{:+.2f}%", change);
}

}  // namespace bitexact
