bitexact_sources(bitexact_conformance reduce
  access_units.cpp
  edit.cpp
  failure.cpp
  h264/headers.cpp
  h264/macroblocks.cpp
  h264/rewrite.cpp
  hevc/blocks.cpp
  hevc/headers.cpp
  hevc/rewrite.cpp
  reduce.cpp
  respell.cpp)

bitexact_tests(reduce_test.cpp)
