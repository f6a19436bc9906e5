// What the core asks of the current belvedere::Scope.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

#include "core/base/invariant.h"
#include "core/base/vocabulary.h"

namespace belvedere::core {

const Limits& CurrentLimits();

bool MayFork();

// Throws Reason::kCancelled if the work should stop, or Reason::kLimit if it holds too much memory.
void Poll();

// Throws Reason::kLimit if `amount` passes the limit. `what` names the amount, as in "the degree".
// A double, so that an estimate cannot overflow on its way here.
void CheckLimit(double amount, std::uint64_t Limits::* limit, std::string_view what);

// How far a long computation has come: `done` of at most `most`, which is 0 if no bound is known.
struct Progress {
  enum class Unit {
    kPrimes,         // Of a computation over Q, that it has finished with.
    kFactorDegrees,  // Over a finite field, the degree up to which all factors are found.
    kPrecisionBits,  // Over a number field, the p-adic precision at which factors are sought.
    kRoots,          // Of a polynomial, that lie in its splitting field so far.
  };
  Unit unit;
  std::uint64_t done;
  std::uint64_t most;
};

// Tells the current ProgressListener, if there is one. It may be called from any thread of a
// ParallelFor, and throws what the listener throws.
void ReportProgress(Progress progress);

// While it lives, it receives the calls to ReportProgress on this thread and in the ParallelFor
// loops begun there, in place of any outer listener. So `hear` may run on several threads at once.
// If it is empty, the reports are dropped.
class ProgressListener {
 public:
  using Hear = std::function<void(const Progress&)>;

  explicit ProgressListener(Hear hear);
  ProgressListener(const ProgressListener&) = delete;
  ProgressListener& operator=(const ProgressListener&) = delete;
  ~ProgressListener();

 private:
  Hear hear_;
  const Hear* outer_;
};

// The number of threads that ParallelFor may use.
std::size_t Concurrency();

// Calls body(0) ... body(count - 1) under the current Scope, begun in that order, on this thread
// and on those that the executor lends. If calls throw, the exception of the lowest index is
// rethrown.
void ParallelFor(std::size_t count, const std::function<void(std::size_t)>& body);

}  // namespace belvedere::core
