find_package(CLI11 REQUIRED)

add_executable(bitexact main.cpp)
bitexact_sources(bitexact commands
  campaign.cpp
  command.cpp
  coverage.cpp
  decode.cpp
  decoders.cpp
  encode.cpp
  export.cpp
  gain.cpp
  gate.cpp
  generate.cpp
  generator_arguments.cpp
  manual.cpp
  merge.cpp
  recode.cpp
  reduce.cpp
  run_arguments.cpp
  stream_command.cpp
  subject_arguments.cpp
  trace.cpp
  vector_arguments.cpp
  verify.cpp)
add_executable(bitexact::bitexact ALIAS bitexact)
target_link_libraries(bitexact PRIVATE bitexact_coverage CLI11::CLI11)
set_target_properties(bitexact PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(bitexact PRIVATE BITEXACT_VERSION="${PROJECT_VERSION}")
bitexact_optimise_less(bitexact)
# Optimising CLI11 would double the time that it takes to compile, for no gain.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)

bitexact_tests(
  baseline_test.cpp
  encode_test.cpp
  gate_test.cpp
  generate_test.cpp
  limits_test.cpp
  stream_command_test.cpp
  tutorial_test.cpp
  variant_vectors_test.cpp
  verify_test.cpp)
