target_sources(bitexact_conformance PRIVATE
  choices.cpp
  generate.cpp
  options.cpp
  pins.cpp
  variant_stream.cpp)

add_subdirectory(h264)
add_subdirectory(hevc)
