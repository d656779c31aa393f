# The programs of ci/suite.
add_executable(make_suite)
bitexact_sources(make_suite all candidate.cpp chooser.cpp make_suite.cpp)
add_executable(try_typos try_typos.cpp)
foreach(program make_suite try_typos)
  target_link_libraries(${program} PRIVATE bitexact_coverage)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()
bitexact_optimise_less(make_suite try_typos)
