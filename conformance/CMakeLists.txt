add_library(bitexact_conformance)
target_link_libraries(bitexact_conformance PUBLIC bitexact_codec)

add_subdirectory(cli)
add_subdirectory(generate)
add_subdirectory(report)
add_subdirectory(run)
add_subdirectory(suite)
add_subdirectory(system)
