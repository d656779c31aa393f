bitexact_sources(bitexact_conformance results
  console.cpp
  features.cpp
  formats.cpp
  html.cpp
  html_page.cpp
  json_reader.cpp
  json_writer.cpp
  judgement.cpp
  junit.cpp
  markdown.cpp
  merge.cpp
  run_report.cpp
  suspects.cpp
  trace.cpp)

bitexact_tests(report_test.cpp)
