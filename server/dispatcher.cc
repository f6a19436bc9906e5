#include "server/dispatcher.h"

#include <exception>

#include "belvedere/scope.h"
#include "server/errors.h"

namespace belvedere::server {

Dispatcher::Dispatcher(const Options& options, Registry& sessions)
    : options_(options),
      sessions_(sessions),
      compute_(options.workers, options.queue_length),
      bookkeeping_(1, options.queue_length) {}

void Dispatcher::Dispatch(Lane lane, Job& job) {
  ThreadPool& pool = lane == Lane::kCompute ? compute_ : bookkeeping_;
  if (pool.Submit([this, &job] { Execute(job); })) return;
  job.Fail(StatusOf(std::make_exception_ptr(
      Refusal(v1::REASON_OVERLOADED, "the server's queue is full; try again later"))));
}

void Dispatcher::Execute(Job& job) {
  const Call call = {options_, sessions_, job.cancelled()};
  try {
    call.ThrowIfCancelled();
    const Scope scope({
        .limits = options_.limits,
        .cancelled = [&call] { return call.cancelled.load(std::memory_order_relaxed); },
        .executor = &compute_,
    });
    job.Run(call);
  } catch (...) {
    job.Fail(StatusOf(std::current_exception()));
    return;
  }
  job.Succeed();
}

}  // namespace belvedere::server
