// A sandbox with the suite s, whose vectors are s/main_0001 to s/main_0003, and a decoder that is a shell
// script.
#pragma once

#include "conformance/system/text.h"
#include "testing/catch.h"
#include "testing/sandbox.h"

namespace bitexact::testing {

struct ScriptedBox : Sandbox {
  ScriptedBox() {
    succeed(
        "bitexact generate --codec hevc --profile main --size 64x64 --pictures 4 --seed 1 --count 3 -o s && "
        "cd s && for f in *.265; do mv $f main_${f##*_}; done && sed -i 's/main_[0-9a-f]*_/main_/' "
        "suite.json");
    decoder("");
  }

  // `lines` come before a right decoding. `is N` asks whether the input is vector N, `right` decodes with a
  // fault of fake_decoder's, and `calls` counts the calls.
  void decoder(const std::string& lines) const {
    script("d", R"(in=$1 out=$2
is() { case $in in *_000$1.265) true ;; *) false ;; esac; }
right() { fault=$1; shift; exec fake_decoder "$fault" "$in" "$out" "$@"; }
calls() { echo >> calls; wc -l < calls; }
)" + lines + "\nright none");
  }

  std::string verify(int code, const std::string& arguments = "s") const {
    return ending_with(code, "bitexact verify --jobs 1 --command './d {input} {output}' " + arguments);
  }

  std::string campaign(int code, const std::string& arguments) const {
    return ending_with(
        code,
        "bitexact campaign --command './d {input} {output}' --codec hevc --profile main --size 64x64 "
        "--pictures 2 --tries 0 " +
            arguments);
  }

  void describe(const std::string& keys) const { write_file(*this / "d.toml", "version = 1\n" + keys); }
  std::string text(const Path& file) const { return read_file(*this / file); }
};

}  // namespace bitexact::testing
