// Every decoder on every vector.
#pragma once

#include <functional>

#include "conformance/run/result.h"
#include "conformance/run/supervisor.h"
#include "conformance/suite/vector.h"
#include "conformance/system/parallel.h"

namespace bitexact {

struct RunOptions : CheckOptions {
  int jobs = default_jobs();
};

// Is called on the thread that started the run.
class RunListener {
 public:
  virtual ~RunListener() = default;
  // In the order of the vectors, however many jobs there are.
  virtual void result(const Result& result) = 0;
  virtual void obstacle(const Obstacle& obstacle) = 0;
  virtual void progress(size_t finished, size_t vectors) = 0;
};

Findings run_checks(const std::vector<Vector>& vectors, const std::vector<Decoder>& decoders,
                    const RunOptions& options, RunListener& listener);

}  // namespace bitexact
