target_sources(bitexact_conformance PRIVATE
  layout.cpp)
