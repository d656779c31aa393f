find_package(nlohmann_json 3 REQUIRED)

target_sources(bitexact_conformance PRIVATE
  checksums.cpp
  facts.cpp
  generated.cpp
  json_file.cpp
  suite.cpp
  vector.cpp)
target_link_libraries(bitexact_conformance PRIVATE nlohmann_json::nlohmann_json)
set_source_files_properties(vector.cpp TARGET_DIRECTORY bitexact_conformance PROPERTIES
  COMPILE_DEFINITIONS BITEXACT_VECTORS_DIR="${PROJECT_SOURCE_DIR}/vectors")

bitexact_tests(
  checksums_test.cpp
  shipped_test.cpp
  suite_test.cpp)
