#include "conformance/run/description_file.h"

#include <list>
#include <sstream>

#include <set>

#include "codec/h264/syntax/profiles.h"
#include "codec/hevc/syntax/profiles.h"
#include "conformance/run/command_template.h"
#include "conformance/run/shipped_descriptions.h"
#include "conformance/run/toml_file.h"
#include "conformance/system/lists.h"
#include "conformance/system/text.h"
#include "conformance/system/text_file.h"

namespace bitexact {
namespace {

using toml_file::Keys, toml_file::Value;

constexpr const char* kDescriptionFormat = "bitexact-decoder";
constexpr int kVersion = 1;
constexpr size_t kMostAlternatives = 100;
constexpr size_t kMostOtherNames = 20;

using Tables = std::vector<const toml::table*>;

template <class Profiles>
Words names_of(const Profiles& profiles) {
  Words names;
  for (const auto& profile : profiles) add_once<std::string>(names, profile.name);
  return names;
}

OutputLayout read_layout(Keys& keys) {
  OutputLayout layout;
  if (const auto value = keys["layout"]) {
    const Words names{"planar", "yv12", "nv12", "nv21", "p010"};
    const std::string& name = names[value->choice(names)];
    layout.interleaved_chroma = layout.high_bits = name != "planar" && name != "yv12";
    layout.swapped_chroma = name == "yv12" || name == "nv21";
  }
  if (const auto value = keys["high_bits"]) layout.high_bits = value->flag();
  if (const auto value = keys["two_bytes"])
    layout.two_bytes = static_cast<OutputLayout::TwoBytes>(value->choice(
        {"if-any-plane-is-deep", "if-this-plane-is-deep", "if-any-coded-depth-is-deep", "always"}));
  if (const auto value = keys["pads_monochrome"]) layout.pads_monochrome = value->flag();
  if (const auto value = keys["gbr_as_rgb"]) layout.gbr_as_rgb = value->flag();
  if (const auto value = keys["row_alignment"]) layout.row_alignment = value->integer(1, 4096);
  return layout;
}

void read_call(Keys& keys, Codec codec, Support& support) {
  const std::optional<Value> command = keys["command"];
  if (!command)
    toml_file::fault_at(keys.line(), fmt::format("there is no command for {}", codec_name(codec)));
  support.command = keys.command(*command);
  command->checked([&] { check_places(support.command); });
  if (const auto value = keys["probe"])
    support.probe = filled_in(keys.command(*value), {{"codec", codec_name(codec)}});
  if (const auto value = keys["input"])
    support.input = static_cast<Packaging>(value->choice({kPackagingNames.begin(), kPackagingNames.end()}));
  const bool names_output = has_place(support.command, "output");
  support.output = names_output ? OutputKind::file : OutputKind::pipe;
  if (const auto value = keys["output"]) {
    const std::string name = lower_case(value->text());
    support.output = value->checked([&] { return output_kind_named(name); });
    if (support.output == OutputKind::file && !names_output) value->reject("the command has no {output}");
  }
  if (const auto value = keys["md5_marker"]) {
    if (support.output != OutputKind::md5) value->reject("it needs output = \"md5\"");
    support.md5_marker = value->text();
  }
  if (const auto value = keys["must_print"]) support.must_print = value->texts();
  if (const auto value = keys["must_not_print"]) support.must_not_print = value->texts();
  if (const auto value = keys["abort_texts"]) support.abort_texts = value->texts();
  if (const auto value = keys["abort_exit_codes"])
    for (const Value& code : value->items()) support.abort_exit_codes.push_back(code.integer(1, 255));
  keys["values"];
}

void read_limits(Keys& keys, Codec codec, Support& support) {
  if (const auto value = keys["profiles"]) {
    // One list may serve both standards.
    Words names = names_of(h264::profiles());
    for (const std::string& name : names_of(hevc::profiles())) add_once(names, name);
    support.profiles = value->choices(names);
    const Words own = codec == Codec::h264 ? names_of(h264::profiles()) : names_of(hevc::profiles());
    if (std::ranges::find_first_of(own, support.profiles) == own.end())
      value->reject(fmt::format("none is of {}, which has {}", codec_name(codec), joined(own)));
  }
  if (const auto value = keys["chroma_formats"])
    support.chroma_formats = value->choices({"4:0:0", "4:2:0", "4:2:2", "4:4:4"});
  if (const auto value = keys["bit_depths"])
    for (const Value& depth : value->some_items()) support.bit_depths.push_back(depth.integer(8, 16));
  if (const auto value = keys["unequal_depths"]) support.unequal_depths = value->flag();
  if (const auto value = keys["depth_changes"]) support.depth_changes = value->flag();
  if (const auto value = keys["size_changes"]) support.size_changes = value->flag();
  if (const auto value = keys["min_size"]) support.min_size = value->size();
  if (const auto value = keys["max_size"]) support.max_size = value->size();
  if (const auto value = keys["missing_features"]) support.missing_features = value->texts();
}

// Without the key, both.
std::vector<Codec> read_codecs(Keys& keys, const toml::table& file) {
  std::vector<Codec> with_table;
  for (const Codec codec : {Codec::h264, Codec::hevc})
    if (keys[codec_name(codec)]) with_table.push_back(codec);
  const std::optional<Value> list = keys["codecs"];
  if (!list) {
    if (with_table.size() == 1)
      keys[codec_name(with_table[0])]->reject("say in 'codecs' whether it decodes the other standard too");
    return {Codec::h264, Codec::hevc};
  }
  std::vector<Codec> codecs;
  for (const std::string& name : list->choices({"h264", "hevc"})) add_once(codecs, codec_named(name).value());
  for (const Codec codec : with_table)
    if (!contains(codecs, codec) && file.contains(codec_name(codec)))
      keys[codec_name(codec)]->reject("it is not among the codecs");
  return codecs;
}

void read_identity(Keys& keys, DecoderDescription& description) {
  if (const auto value = keys["summary"]) description.summary = value->text();
  if (const auto value = keys["untested"]) description.untested = value->flag();
  if (const auto value = keys["other_names"]) description.other_names = value->texts();
  if (description.other_names.size() > kMostOtherNames)
    keys["other_names"]->reject(fmt::format("there are more than {}", kMostOtherNames));
  if (const auto value = keys["wrapper"]) description.wrapper = keys.command(*value);
  if (const auto value = keys["reset"]) description.reset = keys.command(*value);
  if (const auto value = keys["version_command"]) description.version_command = keys.command(*value);
  if (const auto value = keys["version_marker"]) description.version_marker = value->text();
  if (const auto value = keys["isolated"]) description.isolated = value->flag();
  if (const auto value = keys["variants"])
    for (const std::string& name : value->texts())
      description.variants = description.variants | value->checked([&] { return declared_variants(name); });
}

// `tables` are those of the file and of all that it extends, perhaps with an alternative. `own` is the one
// whose keys are checked.
DecoderDescription read_description(const Tables& tables, const toml::table& own_table, bool is_top,
                                    const Path& file) {
  DecoderDescription description{.name = file.stem(), .folder = file.parent_path()};
  Keys keys(tables);
  read_identity(keys, description);
  const std::vector<Codec> codecs = read_codecs(keys, own_table);
  std::set<std::string> known = keys.known();
  for (const Codec codec : codecs) {
    Keys own = keys.of_codec(codec);
    Support& support = description.codecs[codec];
    read_call(own, codec, support);
    read_limits(own, codec, support);
    support.layout = read_layout(own);
    if (const toml::node* table = own_table.get(codec_name(codec)))
      toml_file::refuse_unknown_keys(*table->as_table(), own.known());
    known.insert(own.known().begin(), own.known().end());
  }
  if (is_top) known.insert({"format", "version", "alternative", "extends"});
  toml_file::refuse_unknown_keys(own_table, known);
  return description;
}

void check_version(Keys keys) {
  if (const auto format = keys["format"]) format->choice({kDescriptionFormat});
  const std::optional<Value> version = keys["version"];
  if (!version)
    toml_file::fault_at(1, fmt::format("'version = {}' must stand before the first table", kVersion));
  if (const int number = version->integer(0, 1 << 30); number != kVersion)
    version->reject(fmt::format("this is version {} of its format, and this bitexact reads version {}",
                                number, kVersion));
}

// Adds `top` and all that it extends, the strongest first. `bases` keeps those alive.
void add_with_bases(const toml::table& top, std::list<toml::table>& bases, Tables& tables) {
  tables.push_back(&top);
  const std::optional<Value> extends = Keys({&top})["extends"];
  if (!extends) return;
  Words names;
  for (const ShippedDescription& shipped : kShippedDescriptions) names.emplace_back(shipped.name);
  if (extends->items().size() > names.size()) extends->reject("the list is too long");
  for (const Value& name : extends->items())
    add_with_bases(
        bases.emplace_back(toml_file::parse(std::string(kShippedDescriptions[name.choice(names)].text))),
        bases, tables);
}

// One that stands in no command is misspelt.
void refuse_unused_values(const toml::table& table, const std::set<std::string>& places) {
  if (const toml::node* values = table.get("values"))
    for (const auto& [name, value] : Value(*values, "values").table())
      if (!places.contains(std::string(name.str())))
        Value(value, name.str()).reject("no command has such a place");
  for (const Codec codec : {Codec::h264, Codec::hevc})
    if (const toml::table* own = table[codec_name(codec)].as_table()) refuse_unused_values(*own, places);
}

void add_places_in(const std::string& text, std::set<std::string>& places) {
  for (const std::string& part : split_at(text, '{'))
    if (const size_t end = part.find('}'); end != std::string::npos) places.insert(part.substr(0, end));
}

}  // namespace

std::vector<DecoderDescription> parse_descriptions(std::string_view bytes, const Path& file) {
  if (bytes.size() > kMostDescriptionBytes)
    usage_error("{}: it is past the limit of {} bytes", file.string(), kMostDescriptionBytes);
  const std::string text = decoded_text(bytes, file.string());
  try {
    const toml::table top = toml_file::parse(text);
    check_version(Keys({&top}));
    std::list<toml::table> bases;
    Tables tables;
    add_with_bases(top, bases, tables);
    std::vector<DecoderDescription> descriptions{read_description(tables, top, true, file)};

    std::set<std::string> places;
    add_places_in(text, places);
    for (const toml::table& base : bases) add_places_in((std::ostringstream() << base).str(), places);
    refuse_unused_values(top, places);

    // An alternative outranks only the file that it stands in.
    const auto owner =
        std::ranges::find_if(tables, [](const toml::table* table) { return table->contains("alternative"); });
    for (const Value& alternative :
         owner == tables.end() ? std::vector<Value>() : Keys({*owner})["alternative"]->items()) {
      if (descriptions.size() > kMostAlternatives)
        alternative.reject(fmt::format("there are more than {}", kMostAlternatives));
      Tables with = tables;
      with.insert(with.begin() + (owner - tables.begin()), &alternative.table());
      descriptions.push_back(read_description(with, alternative.table(), false, file));
    }
    for (DecoderDescription& description : descriptions) description.text = text;
    return descriptions;
  } catch (const Error& error) {
    usage_error("{}: {}", file.string(), error.what());
  }
}

}  // namespace bitexact
