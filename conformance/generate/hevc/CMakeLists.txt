target_sources(bitexact_conformance PRIVATE
  block_style.cpp
  blocks.cpp
  features.cpp
  directed.cpp
  generator.cpp
  parameter_sets.cpp
  plan.cpp
  reference_sets.cpp
  slices.cpp)
