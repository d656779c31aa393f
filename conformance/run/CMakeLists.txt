find_package(tomlplusplus 3 REQUIRED)

bitexact_sources(bitexact_conformance run
  attempt.cpp
  baseline.cpp
  catalogue.cpp
  check.cpp
  command_template.cpp
  conversion.cpp
  decoder.cpp
  description.cpp
  description_file.cpp
  ending.cpp
  log.cpp
  output.cpp
  reference.cpp
  run.cpp
  shard.cpp
  supervisor.cpp)
target_link_libraries(bitexact_conformance PRIVATE tomlplusplus::tomlplusplus)

# The shipped descriptions are built in, so that they go wherever the program goes.
file(GLOB_RECURSE descriptions CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/decoders/*.toml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${descriptions})
set(rows "")
foreach(description IN LISTS descriptions)
  string(REGEX REPLACE ".*/decoders/(.*)[.]toml" "\\1" name ${description})
  file(READ ${description} text)
  string(APPEND rows "{\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
file(CONFIGURE OUTPUT shipped_decoders.inc CONTENT "@rows@" @ONLY)
target_include_directories(bitexact_conformance PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

bitexact_tests(
  command_template_test.cpp
  decoder_test.cpp
  description_file_test.cpp
  description_test.cpp
  ending_test.cpp
  hardware_test.cpp
  shard_test.cpp
  supervisor_test.cpp)
