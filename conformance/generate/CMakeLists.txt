include(element_names.cmake)

target_sources(bitexact_conformance PRIVATE
  choices.cpp
  element_names.cpp
  generate.cpp
  options.cpp
  pins.cpp
  variant_stream.cpp)

set_source_files_properties(element_names.cpp TARGET_DIRECTORY bitexact_conformance PROPERTIES
  INCLUDE_DIRECTORIES ${PROJECT_BINARY_DIR}/generated)

add_subdirectory(h264)
add_subdirectory(hevc)
