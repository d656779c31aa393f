find_package(rapidcheck REQUIRED)

add_executable(properties)
bitexact_sources(properties all
  cabac_property.cpp
  encoder_property.cpp
  hevc_header_property.cpp
  hevc_slice_property.cpp
  h264_header_property.cpp
  h264_variant_property.cpp)
bitexact_sources(properties kernels h264_kernel_property.cpp hevc_kernel_property.cpp)
target_link_libraries(properties PRIVATE bitexact_conformance rapidcheck test_main)
bitexact_optimise_less(properties)
bitexact_discover_tests(properties PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
