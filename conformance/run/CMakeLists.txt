target_sources(bitexact_conformance PRIVATE
  baseline.cpp
  check.cpp
  command_template.cpp
  compare.cpp
  decoder.cpp
  description.cpp
  ending.cpp
  run.cpp
  shard.cpp)

bitexact_tests(
  command_template_test.cpp
  description_test.cpp
  ending_test.cpp
  shard_test.cpp)
