// Catch2, of version 2 or 3, with one set of names for both.
#pragma once

#include <string>

#if BITEXACT_CATCH2_VERSION == 2
#include <catch2/catch.hpp>
#else
#include <catch2/catch_approx.hpp>
#include <catch2/catch_template_test_macros.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators_all.hpp>
#include <catch2/matchers/catch_matchers_predicate.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>
#include <catch2/matchers/catch_matchers_vector.hpp>
#endif

namespace bitexact {

#if BITEXACT_CATCH2_VERSION == 2
using Catch::Matchers::Contains;
#else
using Catch::Approx;
inline auto Contains(const std::string& part) { return Catch::Matchers::ContainsSubstring(part); }
#endif
using Catch::Matchers::EndsWith;
using Catch::Matchers::Matches;
using Catch::Matchers::Predicate;
using Catch::Matchers::StartsWith;
using Catch::Matchers::VectorContains;

}  // namespace bitexact
