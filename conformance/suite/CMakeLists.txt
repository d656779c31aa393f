find_package(nlohmann_json 3 REQUIRED)

bitexact_sources(bitexact_conformance runner
  checksums.cpp
  claims.cpp
  facts.cpp
  fluster.cpp
  generated.cpp
  headers.cpp
  json_file.cpp
  json_parser.cpp
  profiles.cpp
  search.cpp
  selection.cpp
  suite.cpp
  vector.cpp)
target_link_libraries(bitexact_conformance PRIVATE nlohmann_json::nlohmann_json)
file(RELATIVE_PATH from_bindir ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/bitexact/vectors)
file(RELATIVE_PATH from_build ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR}/vectors)
# No other file gets a path of this machine, so ccache can share them between checkouts.
set_property(SOURCE vector.cpp TARGET_DIRECTORY bitexact_conformance PROPERTY COMPILE_DEFINITIONS
  BITEXACT_VECTORS_FROM_BINDIR="${from_bindir}"
  BITEXACT_VECTORS_FROM_BUILD="${from_build}"
  BITEXACT_VECTORS_DIR="${PROJECT_SOURCE_DIR}/vectors")

bitexact_tests(
  checksums_test.cpp
  claims_test.cpp
  fluster_test.cpp
  shipped_test.cpp
  suite_test.cpp)
