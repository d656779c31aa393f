find_package(nlohmann_json 3 REQUIRED)

add_executable(fake_decoder fake_decoder.cpp)
target_link_libraries(fake_decoder PRIVATE bitexact_codec)
add_executable(faulty_decoder faulty_decoder.cpp wrong_tools.cpp)
target_link_libraries(faulty_decoder PRIVATE bitexact_codec)

add_executable(tests)
bitexact_tests(layout_test.cpp sandbox.cpp shared_streams.cpp)
target_link_libraries(tests PRIVATE bitexact_coverage Catch2::Catch2WithMain nlohmann_json::nlohmann_json)
target_compile_definitions(tests PRIVATE
  BITEXACT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  BITEXACT_PROGRAM_DIR="${PROJECT_BINARY_DIR}"
  BITEXACT_FAKE_DECODER_DIR="${CMAKE_CURRENT_BINARY_DIR}")
# Optimising Catch2's assertions takes far longer than running them.
target_compile_options(tests PRIVATE -O0)
add_dependencies(tests bitexact fake_decoder faulty_decoder)
catch_discover_tests(tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")
set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_SOURCE_DIR}/long_tests.cmake)
