// From text to a JSON document, in linear time.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace bitexact {

using Json = nlohmann::ordered_json;

// A fault is a usage error that begins with `name`. So is what the library would let through: a key that
// stands twice, nesting deep enough to overflow the stack, and more values than the limit for text allows.
Json parse_json(std::string_view text, const std::string& name);

// The line on which the value at a place such as "vectors[3].codec" begins, or 0.
size_t line_of_value(std::string_view text, const std::string& place);

}  // namespace bitexact
