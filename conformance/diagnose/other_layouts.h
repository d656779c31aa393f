// Finds out whether a decoder's output is in another layout than it should be.
#pragma once

#include "conformance/diagnose/alignment.h"
#include "conformance/diagnose/diagnosis.h"

namespace bitexact {

// The layout that explains the output clearly better than any simpler one: most often `declared` itself.
OutputLayout likeliest_layout(const Survey& survey, const RawVideo& video, const OutputLayout& declared);

// Each way in which `found` departs from `declared` adds a clause to `words`.
void describe_layout(const Survey& survey, const OutputLayout& declared, const OutputLayout& found,
                     std::vector<std::string>& words, std::vector<FalseAlarm>& alarms);

}  // namespace bitexact
