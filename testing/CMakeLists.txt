find_package(Catch2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
include(Catch)

# What every test program links. The code for a skip is the one that Catch2 3 tells CTest of.
set(BITEXACT_SKIP_CODE 4 CACHE INTERNAL "")
add_library(test_main STATIC folders.cpp main.cpp)
target_link_libraries(test_main PUBLIC Catch2::Catch2)
target_include_directories(test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(test_main PUBLIC
  BITEXACT_CATCH2_VERSION=${Catch2_VERSION_MAJOR} BITEXACT_SKIP_CODE=${BITEXACT_SKIP_CODE})
target_compile_options(test_main PRIVATE -O0)
set_source_files_properties(folders.cpp PROPERTIES COMPILE_DEFINITIONS
  "BITEXACT_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";BITEXACT_BUILD_DIR=\"${PROJECT_BINARY_DIR}\"")

# Gives CTest the cases of a test program that match SPEC. A PREFIX goes before their names.
function(bitexact_discover_tests program)
  cmake_parse_arguments(the "" "SPEC;PREFIX" PROPERTIES ${ARGN})
  catch_discover_tests(${program} TEST_SPEC "${the_SPEC}~[.]" TEST_PREFIX "${the_PREFIX}"
    PROPERTIES SKIP_RETURN_CODE ${BITEXACT_SKIP_CODE} ${the_PROPERTIES})
endfunction()

add_executable(fake_decoder fake_decoder.cpp)
target_link_libraries(fake_decoder PRIVATE bitexact_codec)
add_executable(faulty_decoder faulty_decoder.cpp wrong_tools.cpp)
target_link_libraries(faulty_decoder PRIVATE bitexact_codec)

add_executable(tests)
bitexact_tests(
  ../compatibility/release_test.cpp
  layout_test.cpp
  sandbox.cpp
  scripts_test.cpp
  shared_streams.cpp
  skip_test.cpp)
target_link_libraries(tests PRIVATE bitexact_coverage test_main nlohmann_json::nlohmann_json)
target_compile_definitions(tests PRIVATE BITEXACT_CTEST="${CMAKE_CTEST_COMMAND}")
# Optimising Catch2's assertions takes far longer than running them.
target_compile_options(tests PRIVATE -O0)
add_dependencies(tests bitexact fake_decoder faulty_decoder)

# Tests tagged [long] start first, so that no core waits for them at the end. So do those tagged [repeats], whose
# code shorter ones reach too: the gate runs them in the release build, and not again under sanitizers.
bitexact_discover_tests(tests SPEC "[repeats]" PROPERTIES COST 100 LABELS repeats)
bitexact_discover_tests(tests SPEC "[long]~[repeats]" PROPERTIES COST 100)
bitexact_discover_tests(tests SPEC "~[long]~[repeats]")
