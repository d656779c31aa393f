add_executable(tests shared_streams.cpp)
target_link_libraries(tests PRIVATE bitexact_conformance Catch2::Catch2WithMain)
target_compile_definitions(tests PRIVATE BITEXACT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
catch_discover_tests(tests PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED:")
