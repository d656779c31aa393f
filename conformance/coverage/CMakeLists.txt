find_package(nlohmann_json 3 REQUIRED)

# The decoder again, with its probes on and under another namespace, so that the first one pays nothing for them.
get_target_property(sources bitexact_codec SOURCES)
list(FILTER sources EXCLUDE REGEX "codec/([a-z0-9]+/)?encode/|(^|/)(simd|threads)/|_simd|(access_units|capture|encode|encoder|operation|slice_bytes|stream|stream_writer|stream_builder|recoder|h264|hevc|pixel_format|video_reader|y4m)\\.cpp")
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/codec/ REGEX "^[^/]")
add_library(bitexact_probed_codec OBJECT ${sources} ../generate/element_names.cpp)
foreach(source IN LISTS sources)
  get_property(group SOURCE ${source} TARGET_DIRECTORY bitexact_codec PROPERTY UNITY_GROUP)
  set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
endforeach()
target_compile_definitions(bitexact_probed_codec PUBLIC BITEXACT_PROBES bitexact=probed)
target_include_directories(bitexact_probed_codec PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(bitexact_probed_codec PUBLIC fmt::fmt OpenSSL::Crypto)
# clang-tidy need not see the files twice.
set_target_properties(bitexact_probed_codec PROPERTIES EXPORT_COMPILE_COMMANDS OFF
  UNITY_BUILD ${BITEXACT_UNITY} UNITY_BUILD_MODE GROUP)

add_library(bitexact_probed STATIC)
bitexact_sources(bitexact_probed counting
  h264/corners.cpp
  h264/counting.cpp
  h264/events.cpp
  h264/macroblocks.cpp
  hevc/blocks.cpp
  hevc/corners.cpp
  hevc/counting.cpp
  hevc/events.cpp
  probed/counting.cpp
  probed/probed.cpp
  probed/registry.cpp)
target_link_libraries(bitexact_probed PRIVATE bitexact_probed_codec)

add_library(bitexact_coverage STATIC)
bitexact_sources(bitexact_coverage coverage
  coverage.cpp
  pattern.cpp
  points.cpp
  reports.cpp
  typos.cpp)
target_link_libraries(bitexact_coverage PUBLIC bitexact_conformance PRIVATE bitexact_probed nlohmann_json::nlohmann_json)
foreach(codec h264 hevc)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${codec}/reach.txt ${codec}/typos.txt)
  file(READ ${codec}/reach.txt points)
  file(READ ${codec}/typos.txt typos)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/${codec}_reach.inc CONTENT "R\"rules(@points@\n@typos@)rules\"\n" @ONLY)
endforeach()
# The rules are longer than the string that every compiler must take.
target_compile_options(bitexact_coverage PRIVATE -Wno-overlength-strings)
target_include_directories(bitexact_coverage PRIVATE ${PROJECT_BINARY_DIR}/generated)
bitexact_optimise_less(bitexact_probed_codec bitexact_probed bitexact_coverage)

bitexact_tests(coverage_test.cpp corners_test.cpp)
