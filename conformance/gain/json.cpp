#include <nlohmann/json.hpp>

#include "conformance/gain/report.h"
#include "conformance/suite/json_file.h"
#include "conformance/system/text.h"

namespace bitexact {
namespace {

constexpr JsonFormat kGainFormat{"bitexact-gain", 1};

const char* measure_key(Measure measure) { return measure == Measure::bd_rate ? "bd_rate" : "slice_bytes"; }

Json side_json(const Side& side, Variants variants) {
  Json json{{"slice_bytes", side.census.slice_bytes}, {"decode_seconds", side.decode_seconds}};
  if (side.encode_seconds > 0) json["encode_seconds"] = side.encode_seconds;
  if (side.psnr) json["psnr"] = *side.psnr;
  for (const Statistic& statistic : kStatistics)
    if (const auto value = side.census.statistic(statistic, variants)) json[statistic.key] = *value;
  json["bits"] = side.census.bits;
  return json;
}

Json point_json(const GainPoint& point, const GainRequest& request) {
  Json json;
  if (point.qp) json["qp"] = *point.qp;
  json["change_percent"] = point.change();
  json["decode_time_ratio"] = point.decode_time_ratio();
  if (const auto ratio = point.encode_time_ratio()) json["encode_time_ratio"] = *ratio;
  json["anchor"] = side_json(point.anchor, request.anchor);
  json["variant"] = side_json(point.variant, request.variant);
  return json;
}

Json input_json(const InputGain& input, const GainRequest& request) {
  const Figure figure = input.figure();
  Json json{
      {"name", input.name}, {"measure", measure_key(figure.measure)}, {"change_percent", figure.change}};
  for (const GainPoint& point : input.points) json["points"].push_back(point_json(point, request));
  return json;
}

Json clip_options_json(const GainRequest& request) {
  const EncodeOptions& encoding = request.encoding;
  Json json{{"gop", gop_name(encoding.gop)},
            {"lossless", encoding.lossless},
            {"only_4x4", encoding.only_4x4},
            {"recode", request.recode_clips}};
  if (encoding.frames != EncodeOptions().frames) json["frames"] = encoding.frames;
  return json;
}

}  // namespace

std::string gain_json(const Gains& gains) {
  const GainRequest& request = gains.request;
  Json document = new_document(kGainFormat);
  document["codec"] = codec_name(request.codec());
  document["variant"] = request.variant.names();
  document["anchor"] = request.anchor.names();
  document["clip_options"] = clip_options_json(request);
  for (const Summary& summary : gains.summaries())
    document["means"].push_back({{"measure", measure_key(summary.measure)},
                                 {"inputs", summary.change.count},
                                 {"change_percent", summary.change.value()}});
  document["total"] = point_json(gains.total(), request);
  for (const InputGain& input : gains.inputs) document["inputs"].push_back(input_json(input, request));
  document["skipped"] = Json::array();
  for (const Skipped& stream : gains.skipped)
    document["skipped"].push_back({{"name", stream.name}, {"reason", stream.reason}});
  document["not_measured"] = Json::array();
  for (const Obstacle& obstacle : gains.obstacles)
    document["not_measured"].push_back({{"name", obstacle.vector}, {"reason", one_line(obstacle.message)}});
  return document.dump(2) + '\n';
}

}  // namespace bitexact
