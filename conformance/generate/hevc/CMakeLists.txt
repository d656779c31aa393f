bitexact_sources(bitexact_conformance generate_hevc
  block_style.cpp
  blocks.cpp
  builder.cpp
  deblocking_thresholds.cpp
  directed.cpp
  directed_corners.cpp
  directed_rarities.cpp
  directed_sweeps.cpp
  extras.cpp
  features.cpp
  gates.cpp
  generator.cpp
  parameter_flow.cpp
  parameter_sets.cpp
  plan.cpp
  plan_buffer.cpp
  plan_references.cpp
  recipe.cpp
  reference_sets.cpp
  shape.cpp
  slices.cpp
  timing.cpp
  usability.cpp
  video_parameter_set.cpp)

bitexact_tests(generator_test.cpp)
