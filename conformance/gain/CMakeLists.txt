bitexact_sources(bitexact_conformance results
  census.cpp
  chart.cpp
  gains.cpp
  json.cpp
  measure.cpp
  table.cpp)

bitexact_tests(
  census_test.cpp
  gain_test.cpp)
