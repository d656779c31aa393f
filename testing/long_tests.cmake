# CTest reads this after it has listed the test cases. Each line is the start of a name.

# Long tests whose code shorter ones reach too. The gate runs them in the release build, and not again under sanitizers.
set(repeats
  "HEVC streams keep their pictures in each variant"
  "HEVC streams from HM and from the field"
  "H.264 streams keep their pictures in each variant"
  "H.264 conformance streams"
  "an official checksum holds"
  "every shipped vector is what its command generates"
  "the blocks of a picture cover each of its samples once"
  "reduce takes a planted fault"
  "the shipped vectors reach every point"
  "a fault in a loop filter is never placed"
  "FFmpeg is not made to scale"
  "GStreamer's padded rows")

# These start first, so that no core waits for them at the end.
set(long ${repeats}
  "each lesser target of the machine"
  "each false alarm is recognised"
  "FFmpeg decodes the encoder's streams"
  "every shipped vector is strictly valid")

function(mark starts property value)
  list(JOIN starts "|" pattern)
  set(names ${tests_TESTS})
  list(FILTER names INCLUDE REGEX "^(${pattern})")
  set_tests_properties(${names} PROPERTIES ${property} ${value})
endfunction()

mark("${repeats}" LABELS repeats)
mark("${long}" COST 100)
