// Decoding in stages that overlap:
//
//   parsing --records--> reconstruction --pictures, warnings, an error--> delivery
//                          |        \                                     /
//                       filters      `-------------> hashes -------------'
//
// Parsing and delivery stay on the caller's thread, and so do the input and the callbacks. All that a user
// can see goes through both queues in order, so it is the same with any number of threads.
#pragma once

#include <exception>

#include "codec/picture/output.h"
#include "codec/threads/crew.h"
#include "codec/threads/later_stages.h"
#include "codec/threads/packing.h"

namespace bitexact {

class Pipeline final : public LaterStages {
 public:
  // What the pipeline needs of a standard.
  struct Parts {
    std::function<void()> parse;
    // Unpacks a macroblock or CTU, and gives it to the decoder.
    std::function<void(Unpacker&)> decode_unit;
    // The complete pictures that wait for output. They are put out before an error.
    std::function<std::vector<OutputPicture>()> waiting;
  };

  // When `run` throws, `diagnostics.where` has the place of the error.
  Pipeline(Diagnostics& diagnostics, const PictureSink& sink, int threads);

  // If not, the parser calls the decoder itself.
  bool overlaps() const { return crew_.has_helpers(); }
  Diagnostics& parser_diagnostics() { return overlaps() ? parsing_ : delivering_; }
  Diagnostics& decoder_diagnostics() { return overlaps() ? decoding_ : delivering_; }

  // When it returns or throws, no other thread is left.
  void run(Parts parts);

  // For the parser's listener: a call to make on the decoder's thread, and the room for the next unit.
  void send(std::function<void()> call);
  Packer& next_unit();

  // For the decoder.
  void put_out(const OutputPicture& picture);
  void filter(std::function<void()> rows) override;
  void finish_filtering() override;
  void check(HashCheck hash) override;

 private:
  struct Call {
    Location where;
    std::function<void()> make;
  };
  struct Batch {
    std::vector<Call> calls;  // they come before the units
    Packer units;
  };

  void add_call(std::function<void()> call);
  void post_batch();
  void keep_pace();
  void parse_all();
  void reconstruct(const Batch& batch);
  void fail(const std::exception_ptr& error);
  void end_with(const std::exception_ptr& error, const std::vector<OutputPicture>& waiting);
  void deliver(std::function<void()> delivery);

  const PictureSink& sink_;
  Parts parts_;
  // The caller's thread alone uses these,
  Diagnostics& delivering_;
  Diagnostics parsing_;
  Batch batch_;
  std::exception_ptr outcome_;
  // the reconstruction these,
  alignas(64) Diagnostics decoding_;
  bool failed_ = false;
  // and the filters this.
  std::exception_ptr filter_failure_;
  alignas(64) Crew crew_;
};

}  // namespace bitexact
