target_sources(bitexact_conformance PRIVATE
  trace.cpp)
