FROM gcr.io/oss-fuzz-base/base-builder:ubuntu-24-04
RUN apt-get update && apt-get install -y --no-install-recommends \
    libcli11-dev libfmt-dev libhwy-dev libpng-dev libssl-dev libtomlplusplus-dev ninja-build nlohmann-json3-dev
COPY . $SRC/bitexact
WORKDIR $SRC/bitexact
COPY .clusterfuzzlite/build.sh $SRC/
