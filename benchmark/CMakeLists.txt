add_executable(benchmarks)
bitexact_sources(benchmarks all
  cabac.cpp
  decoder.cpp
  encoder.cpp
  failures.cpp
  generator.cpp
  limits.cpp
  main.cpp
  measure.cpp
  suite.cpp
  variants.cpp)
target_link_libraries(benchmarks PRIVATE bitexact_conformance)
