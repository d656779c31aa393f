# For ClusterFuzzLite. OSS-Fuzz takes the same files, with a project's contacts and repository added here.
language: c++
base_os_version: ubuntu-24-04
sanitizers:
  - address
  - undefined
