target_sources(bitexact_conformance PRIVATE
  directed.cpp
  generator.cpp
  levels.cpp
  macroblocks.cpp
  picture.cpp
  reference_plans.cpp
  sequence.cpp)

bitexact_tests(generator_test.cpp)
