# Gates a decoder in four shards. Copy this into .gitlab-ci.yml, and set the CI/CD variable BITEXACT_DEB to the
# address of a bitexact package.
variables:
  DECODER: ./build/my-decoder {input} {output}
  VECTORS: ""  # paths of your own; empty for the shipped vectors

.bitexact:
  image: debian:12
  before_script:
    - apt-get update && apt-get install -y curl
    - curl -fsSLo /tmp/bitexact.deb "$BITEXACT_DEB" && apt-get install -y /tmp/bitexact.deb

build:  # once, since merge refuses the shards of different builds
  image: debian:12
  script:
    - apt-get update && apt-get install -y build-essential cmake
    - cmake -S . -B build && cmake --build build
  artifacts:
    paths: [build]

shard:
  extends: .bitexact
  needs: [build]
  parallel: 4
  script:
    # A shard only has to leave its report: the gate judges.
    - bitexact verify $VECTORS --command "$DECODER" --baseline known.json --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --report "shard-$CI_NODE_INDEX.json" || test -s "shard-$CI_NODE_INDEX.json"
  artifacts:
    paths: [shard-*.json]

gate:
  extends: .bitexact
  needs: [shard]
  script:
    - bitexact merge shard-*.json --report conformance.xml --report conformance.html
  artifacts:
    when: always
    paths: [conformance.html]
    reports:
      junit: conformance.xml
