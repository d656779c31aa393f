include(element_names.cmake)

bitexact_sources(bitexact_conformance generate
  choices.cpp
  element_names.cpp
  gates.cpp
  generate.cpp
  labels.cpp
  options.cpp
  pins.cpp
  steering.cpp
  variant_stream.cpp)

target_include_directories(bitexact_conformance PRIVATE ${PROJECT_BINARY_DIR}/generated)

bitexact_tests(gates_test.cpp)

add_subdirectory(h264)
add_subdirectory(hevc)
