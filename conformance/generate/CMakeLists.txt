include(element_names.cmake)

bitexact_sources(bitexact_conformance generate
  choices.cpp
  element_names.cpp
  generate.cpp
  options.cpp
  pins.cpp
  variant_stream.cpp)

target_include_directories(bitexact_conformance PRIVATE ${PROJECT_BINARY_DIR}/generated)

add_subdirectory(h264)
add_subdirectory(hevc)
