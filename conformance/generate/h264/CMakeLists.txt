bitexact_sources(bitexact_conformance generate_h264
  byte_stream.cpp
  composer.cpp
  directed.cpp
  directed_corners.cpp
  directed_extremes.cpp
  directed_headers.cpp
  directed_references.cpp
  directed_sweeps.cpp
  directed_tables.cpp
  frame_plans.cpp
  gates.cpp
  generator.cpp
  levels.cpp
  list_plans.cpp
  macroblocks.cpp
  marking_plans.cpp
  mending.cpp
  picture.cpp
  promises.cpp
  rate_limits.cpp
  script.cpp
  sequence.cpp
  timing.cpp
  workshop.cpp)

bitexact_tests(generator_test.cpp)
