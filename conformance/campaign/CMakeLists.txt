bitexact_sources(bitexact_conformance results
  campaign.cpp
  files.cpp
  folder.cpp
  groups.cpp
  merge.cpp
  record.cpp
  summary.cpp)

bitexact_tests(campaign_test.cpp findings_test.cpp)
