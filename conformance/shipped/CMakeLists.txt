# The programs of ci/suite.
add_executable(make_suite)
bitexact_sources(make_suite all candidate.cpp chooser.cpp make_suite.cpp shortlist.cpp typo_catcher.cpp)
add_executable(try_typos try_typos.cpp)
foreach(program make_suite try_typos)
  target_link_libraries(${program} PRIVATE bitexact_coverage)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()
bitexact_optimise_less(make_suite try_typos)

add_test(NAME "try_typos does not pass without trying a typo" COMMAND sh -c
  [[! "$0" "$1" >typos.log 2>&1 && grep "no typo was tried" typos.log]] $<TARGET_FILE:try_typos> ${PROJECT_SOURCE_DIR}/vectors/variants)
