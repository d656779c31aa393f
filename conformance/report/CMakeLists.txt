target_sources(bitexact_conformance PRIVATE
  console.cpp
  trace.cpp)
