// What an alignment says about the order and the number of pictures.
#pragma once

#include "conformance/diagnose/alignment.h"
#include "conformance/diagnose/diagnosis.h"

namespace bitexact {

// Pictures that are missing, repeated or reordered, and a wrong length: each adds a clause to `words`.
void describe_sequence(const OutputView& output, const Alignment& alignment, std::vector<std::string>& words,
                       std::vector<FalseAlarm>& alarms);

// "picture 2 (POC 4)"
std::string picture_name(int64_t decoding_order, int poc);

}  // namespace bitexact
