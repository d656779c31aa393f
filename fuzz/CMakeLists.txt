add_subdirectory(mutator)
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(BITEXACT_FUZZ_ENGINE "" CACHE STRING "Links a fuzzing engine, as -fsanitize=fuzzer does; empty for none")
set(BITEXACT_FUZZ_MUTATOR "" CACHE FILEPATH "A libbitexact_mutator.so that is not instrumented; empty for none")
if(NOT BITEXACT_TESTS)
  set(unless_asked_for EXCLUDE_FROM_ALL)
endif()

add_executable(make_seeds ${unless_asked_for} file_seeds.cpp make_seeds.cpp)
target_link_libraries(make_seeds PRIVATE bitexact_conformance bitexact_tape)

add_executable(make_damaged ${unless_asked_for} damaged/make_damaged.cpp damaged/rules.cpp)
target_link_libraries(make_damaged PRIVATE bitexact_conformance bitexact_tape)

add_library(fuzz_records STATIC EXCLUDE_FROM_ALL harness/h264_records.cpp harness/hevc_records.cpp)
target_link_libraries(fuzz_records PUBLIC bitexact_codec)
if(BITEXACT_FUZZ_MUTATOR)
  set(mutator ${BITEXACT_FUZZ_MUTATOR})
else()
  set(mutator bitexact_mutator_static)
endif()
if(BITEXACT_FUZZ_ENGINE)
  separate_arguments(engine UNIX_COMMAND ${BITEXACT_FUZZ_ENGINE})
else()
  add_library(fuzz_standalone OBJECT EXCLUDE_FROM_ALL standalone.cpp)
  target_link_libraries(fuzz_standalone PUBLIC bitexact_codec)
  set(engine fuzz_standalone)
endif()

# For llvm-cov, which would not count the files that no harness links.
add_library(whole_codec MODULE EXCLUDE_FROM_ALL $<TARGET_OBJECTS:bitexact_codec>)
set_target_properties(whole_codec PROPERTIES LINKER_LANGUAGE CXX)

set(seeds  ${CMAKE_CURRENT_BINARY_DIR}/seeds)
if(BITEXACT_TESTS)
  add_test(NAME "the fuzz seeds can be made" COMMAND make_seeds ${PROJECT_SOURCE_DIR} ${seeds})
  set_tests_properties("the fuzz seeds can be made" PROPERTIES FIXTURES_SETUP fuzz_seeds)
  add_test(NAME "the damaged vectors are what make_damaged makes" COMMAND sh -c
    [[rm -rf remade && "$0" remade && diff -r remade "$1"]] $<TARGET_FILE:make_damaged> ${PROJECT_SOURCE_DIR}/vectors/damaged)
endif()

# The program fuzz_NAME, from harness/SOURCE.cpp. OPTIONS are libFuzzer's, without their dashes. Its test runs its
# seeds, the inputs that once broke it, and as many MUTANTS as take about a second. The scripts learn of it from a
# line in the file `targets`.
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/targets "")
function(bitexact_harness name source)
  cmake_parse_arguments(the "" MUTANTS "OPTIONS;LINK" ${ARGN})
  add_executable(fuzz_${name} ${unless_asked_for} harness/${source}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE ${engine} ${the_LINK} bitexact_codec)
  set(reach codec)
  if(bitexact_conformance IN_LIST the_LINK)
    set(reach conformance)
  endif()
  string(JOIN " " line ${name} ${source} ${reach} timeout=10 malloc_limit_mb=256 entropic_scale_per_exec_time=1
    ${the_OPTIONS})
  file(APPEND ${CMAKE_CURRENT_BINARY_DIR}/targets "${line}\n")
  if(BITEXACT_TESTS)
    file(GLOB regressions CONFIGURE_DEPENDS regressions/${name}/*)
    add_test(NAME "fuzz ${name}" COMMAND fuzz_${name} --mutants ${the_MUTANTS} ${seeds}/${name} ${regressions})
    set_tests_properties("fuzz ${name}" PROPERTIES FIXTURES_REQUIRED fuzz_seeds)
  endif()
endfunction()

# Counting how often each edge is taken draws a corpus towards large inputs. On streams that more than halves the
# speed, and reaches no more edges. It stays on for headers, where the lengths of lists matter.
set(edges_only use_counters=0)

bitexact_harness(cabac cabac MUTANTS 3000 OPTIONS max_len=64)
foreach(codec h264 hevc)
  set(parts fuzz_records ${mutator})
  bitexact_harness(${codec}_residual ${codec}_residual MUTANTS 3000 OPTIONS max_len=64 ${edges_only})
  bitexact_harness(${codec}_headers headers MUTANTS 500 LINK ${parts} OPTIONS max_len=1024)
  bitexact_harness(${codec}_slice slice MUTANTS 500 LINK ${parts} OPTIONS max_len=2048 ${edges_only})
  bitexact_harness(${codec}_stream stream MUTANTS 500 LINK ${parts} OPTIONS max_len=3072 ${edges_only})
  foreach(layer headers slice stream)
    target_compile_definitions(fuzz_${codec}_${layer} PRIVATE BITEXACT_CODEC=${codec})
  endforeach()
endforeach()
bitexact_harness(mutator mutator MUTANTS 300 LINK bitexact_mutator_static OPTIONS max_len=2048 ${edges_only})
bitexact_harness(names names MUTANTS 2000 OPTIONS max_len=128)
bitexact_harness(y4m y4m MUTANTS 2000 OPTIONS max_len=4608 ${edges_only})
foreach(format checksums description report suite)
  bitexact_harness(${format} ${format} MUTANTS 500 LINK bitexact_conformance OPTIONS max_len=4096 ${edges_only})
endforeach()
