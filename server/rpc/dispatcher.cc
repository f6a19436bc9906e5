#include "server/rpc/dispatcher.h"

#include <chrono>

#include "belvedere/scope.h"
#include "server/codec/errors.h"

namespace belvedere::server {
namespace {

// The sanitizer's allocator, unlike the C library's, may be locked for ever in the child of a fork.
#ifdef __SANITIZE_THREAD__
constexpr bool kMayFork = false;
#else
constexpr bool kMayFork = true;
#endif

}  // namespace

Dispatcher::Dispatcher(const Options& options, Registry& sessions)
    : options_(options),
      sessions_(sessions),
      compute_(options.workers, options.queue_length),
      bookkeeping_(1, options.queue_length) {}

void Dispatcher::Dispatch(Lane lane, Job& job) {
  // Bytes. A request to list or delete is no larger. It is let in past the limit on queued bytes,
  // since it may be what frees the server.
  constexpr std::uint64_t kLargestBookkeeping = 1024;
  const std::uint64_t bytes = job.report().request_bytes;
  const std::uint64_t before = queued_bytes_.fetch_add(bytes);
  ++waiting_;
  const bool fits = before == 0 || before + bytes <= options_.max_queue_bytes ||
                    (lane == Lane::kBookkeeping && bytes <= kLargestBookkeeping);
  const auto task = [this, &job, bytes, queued = std::chrono::steady_clock::now()] {
    job.report().waited = std::chrono::steady_clock::now() - queued;
    queued_bytes_ -= bytes;
    --waiting_;
    ++running_;
    const std::exception_ptr failure = Execute(job);
    --running_;
    job.Finish(failure);
  };
  if (fits && (lane == Lane::kCompute ? compute_ : bookkeeping_).Submit(task)) return;
  queued_bytes_ -= bytes;
  --waiting_;
  job.Finish(std::make_exception_ptr(
      Refusal(v1::REASON_OVERLOADED, "the server's queue is full; try again later")));
}

std::exception_ptr Dispatcher::Execute(Job& job) {
  // The first tick may come at once, so a call is late only after one tick more than its limit.
  const std::uint64_t last_second = seconds_ + options_.max_call_seconds;
  return server::Execute(job, options_, sessions_, compute_,
                         [&] { return seconds_.load(std::memory_order_relaxed) > last_second; });
}

std::exception_ptr Execute(Job& job, const Options& options, Registry& sessions, Executor& executor,
                           const std::function<bool()>& late) {
  const auto cancelled = [&] { return job.cancelled() || late(); };
  Call call(options, sessions, job.report(), cancelled);
  const Scope scope({.limits = options.limits,
                     .cancelled = cancelled,
                     .executor = &executor,
                     .may_fork = kMayFork});
  std::exception_ptr failure;
  try {
    call.ThrowIfCancelled();
    job.Run(call);
  } catch (...) {
    failure =
        late()
            ? std::make_exception_ptr(Refusal::Limit("the time of the call in seconds",
                                                     "max_call_seconds", options.max_call_seconds))
            : std::current_exception();
  }
  call.Bequeath(scope.memory());
  return failure;
}

}  // namespace belvedere::server
