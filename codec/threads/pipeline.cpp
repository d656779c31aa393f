#include "codec/threads/pipeline.h"

#include <future>

namespace bitexact {
namespace {

constexpr int kMostHelpers = 5;  // for reconstruction, filters, and the hashes of three planes
constexpr size_t kBatchBytes = 1 << 15;
// How far parsing may run ahead. It takes a few pictures to even out those that are slow to parse.
constexpr size_t kMostBatches = 128;
constexpr size_t kMostDeliveries = 4;  // each may hold a picture

// Unwinds the parser and the decoder, which might catch an Error, once the outcome is known.
struct Ended {};

// A stream's fault leaves the pictures before it good.
bool is_streams_fault(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const Error& thrown) {
    return thrown.kind() != ErrorKind::usage;
  } catch (...) {
    return false;
  }
}

}  // namespace

Pipeline::Pipeline(Diagnostics& diagnostics, const PictureSink& sink, int threads)
    : sink_(sink),
      delivering_(diagnostics),
      parsing_(diagnostics),
      decoding_(diagnostics),
      crew_(std::min(threads - 1, kMostHelpers)) {
  if (!diagnostics.warn) return;
  decoding_.warn = [this](const std::string& text) { deliver([this, text] { delivering_.warn(text); }); };
  parsing_.warn = [this](const std::string& text) { send([this, text] { decoding_.warn(text); }); };
}

void Pipeline::run(Parts parts) {
  parts_ = std::move(parts);
  try {
    parse_all();
  } catch (...) {
    crew_.stop();
    if (!outcome_) throw;
    std::rethrow_exception(outcome_);
  }
  crew_.stop();
}

void Pipeline::parse_all() {
  try {
    parts_.parse();
  } catch (const Ended&) {
    throw;
  } catch (...) {
    if (!overlaps()) return fail(std::current_exception());
    add_call([error = std::current_exception()] { std::rethrow_exception(error); });
  }
  if (!overlaps()) return;
  post_batch();
  crew_.work_until(Stage::reconstruction, 0, {Stage::delivery, Stage::filters, Stage::hashes});
  crew_.run_ready({Stage::delivery});
}

void Pipeline::add_call(std::function<void()> call) {
  if (!batch_.units.bytes().empty()) post_batch();
  batch_.calls.push_back({parsing_.where, std::move(call)});
}

void Pipeline::send(std::function<void()> call) {
  constexpr size_t kMostCalls = 16;
  const bool ends_batch = !batch_.units.bytes().empty() || batch_.calls.size() >= kMostCalls;
  if (ends_batch) post_batch();
  add_call(std::move(call));
  if (ends_batch) keep_pace();
}

Packer& Pipeline::next_unit() {
  if (batch_.units.bytes().size() >= kBatchBytes) {
    post_batch();
    keep_pace();
  }
  batch_.units.values(&parsing_.where);
  return batch_.units;
}

void Pipeline::post_batch() {
  crew_.post(Stage::reconstruction,
             [this, batch = std::make_shared<Batch>(std::exchange(batch_, {}))] { reconstruct(*batch); });
}

// Parsing goes first while the reconstruction is short of records.
void Pipeline::keep_pace() {
  const size_t ahead = crew_.unfinished(Stage::reconstruction);
  ahead < kMostBatches / 8 ? crew_.run_ready({Stage::delivery})
                           : crew_.run_ready({Stage::filters, Stage::delivery});
  if (ahead >= kMostBatches)
    crew_.work_until(Stage::reconstruction, kMostBatches * 7 / 8,
                     {Stage::filters, Stage::delivery, Stage::hashes});
}

void Pipeline::reconstruct(const Batch& batch) {
  if (failed_) return;
  try {
    for (const Call& call : batch.calls) {
      decoding_.where = call.where;
      call.make();
    }
    for (Unpacker units(batch.units.bytes()); !units.empty();) {
      units.values(&decoding_.where);
      parts_.decode_unit(units);
    }
  } catch (const Crew::Stopped&) {
    throw;
  } catch (...) {
    fail(std::current_exception());
  }
}

void Pipeline::fail(const std::exception_ptr& error) {
  failed_ = true;
  deliver([this, error, waiting = is_streams_fault(error) ? parts_.waiting() : std::vector<OutputPicture>()] {
    end_with(error, waiting);
  });
}

void Pipeline::end_with(const std::exception_ptr& error, const std::vector<OutputPicture>& waiting) {
  for (const OutputPicture& picture : waiting) sink_(picture);
  std::rethrow_exception(error);
}

// The first delivery that throws is the last.
void Pipeline::deliver(std::function<void()> delivery) {
  auto job = [this, where = decoder_diagnostics().where, delivery = std::move(delivery)] {
    delivering_.where = where;
    try {
      delivery();
    } catch (...) {
      outcome_ = std::current_exception();
      throw Ended();
    }
  };
  if (!overlaps()) return job();
  crew_.post(Stage::delivery, std::move(job));
  crew_.work_until(Stage::delivery, kMostDeliveries, {Stage::hashes});
}

void Pipeline::put_out(const OutputPicture& picture) {
  deliver([this, picture] { sink_(picture); });
}

void Pipeline::filter(std::function<void()> rows) {
  if (!overlaps()) return rows();
  crew_.post(Stage::filters, [this, rows = std::move(rows)] {
    try {
      rows();
    } catch (const std::bad_alloc&) {
      filter_failure_ = std::current_exception();
    }
  });
}

void Pipeline::finish_filtering() {
  if (!overlaps()) return;
  crew_.work_until(Stage::filters, 0, {Stage::filters});
  if (filter_failure_) std::rethrow_exception(filter_failure_);
}

void Pipeline::check(HashCheck hash) {
  if (!overlaps()) return hash.judge(hash.compute(), delivering_);
  // Whoever asks for it first computes it.
  const auto shared = std::make_shared<std::shared_future<Digest>>(
      std::async(std::launch::deferred, std::move(hash.compute)));
  // The job must not keep the picture alive where no helper comes to it.
  crew_.post(Stage::hashes, [wanted = std::weak_ptr(shared)] {
    if (const auto still = wanted.lock()) still->wait();
  });
  deliver([this, shared, judge = std::move(hash.judge), waiting = parts_.waiting()] {
    try {
      judge(shared->get(), delivering_);
    } catch (...) {
      if (!is_streams_fault(std::current_exception())) throw;
      end_with(std::current_exception(), waiting);
    }
  });
}

}  // namespace bitexact
