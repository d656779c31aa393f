# Gates a decoder in four shards. Copy this to .github/workflows/, and set the repository variable
# BITEXACT_DEB to the address of a bitexact package.
name: conformance
on: [push, pull_request]

env:
  BITEXACT_DEB: ${{ vars.BITEXACT_DEB }}
  DECODER: ./build/my-decoder {input} {output}
  VECTORS: ""  # paths of your own; empty for the shipped vectors

jobs:
  build:  # once, since merge refuses the shards of different builds
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v5
      - name: Build the decoder
        run: |
          apt-get update && apt-get install -y build-essential cmake
          cmake -S . -B build && cmake --build build && tar cf decoder.tar build  # an artifact keeps no permissions
      - uses: actions/upload-artifact@v7
        with:
          name: decoder
          path: decoder.tar

  shard:
    needs: build
    runs-on: ubuntu-latest
    container: debian:12
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      SHARD: ${{ matrix.shard }}
    steps:
      - uses: actions/checkout@v5
      - name: Install bitexact
        run: |
          apt-get update && apt-get install -y curl
          curl -fsSLo /tmp/bitexact.deb "$BITEXACT_DEB" && apt-get install -y /tmp/bitexact.deb
      - uses: actions/download-artifact@v8
        with:
          name: decoder
      - run: tar xf decoder.tar
      - name: Verify  # a shard only has to leave its report: the gate judges
        run: |
          bitexact verify $VECTORS --command "$DECODER" --baseline known.json --shard "$SHARD/4" --report "shard-$SHARD.json" || test -s "shard-$SHARD.json"
      - uses: actions/upload-artifact@v7
        with:
          name: shard-${{ matrix.shard }}
          path: shard-*.json

  gate:
    needs: shard
    if: ${{ !cancelled() }}  # a skipped job would count as passed
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - name: Install bitexact
        run: |
          apt-get update && apt-get install -y curl
          curl -fsSLo /tmp/bitexact.deb "$BITEXACT_DEB" && apt-get install -y /tmp/bitexact.deb
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
          merge-multiple: true
      - name: Merge
        run: |
          bitexact merge shard-*.json --report conformance.xml --report conformance.md --report conformance.html
      - name: Show the summary
        if: ${{ !cancelled() }}
        run: cat conformance.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: conformance
          path: conformance.*
