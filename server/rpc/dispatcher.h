// Takes calls off gRPC's threads, and runs them on workers, within the server's limits.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>

#include "belvedere/thread_pool.h"
#include "server/handlers/call.h"
#include "server/options/options.h"
#include "server/session/registry.h"

namespace belvedere::server {

// Which workers run a call. Bookkeeping has a worker of its own, so that sessions can be listed and
// deleted while every other worker is busy.
enum class Lane { kCompute, kBookkeeping };

// A call, as the transport hands it over.
class Job {
 public:
  virtual ~Job() = default;

  virtual void Run(Call& call) = 0;
  // Called last, with null for a success. The job may be destroyed before it returns.
  virtual void Finish(const std::exception_ptr& failure) = 0;

  virtual CallReport& report() = 0;
  virtual bool cancelled() const = 0;
};

// Runs a job on this thread, under the limits, with helpers from `executor`. Gives its failure, or
// null. `late` turns true when the call has had its time.
std::exception_ptr Execute(Job& job, const Options& options, Registry& sessions, Executor& executor,
                           const std::function<bool()>& late);

// Every call from gRPC passes through Dispatch. The destructor waits for the jobs that were
// accepted.
class Dispatcher {
 public:
  struct Load {
    std::size_t waiting = 0;         // Calls in the queue.
    std::size_t running = 0;         // Calls on a worker.
    std::uint64_t queued_bytes = 0;  // Of the requests that wait.
  };

  Dispatcher(const Options& options, Registry& sessions);

  // Does not block: a job for which the queue has no room fails at once.
  void Dispatch(Lane lane, Job& job);
  // Called once a second. It is how calls run out of time.
  void Tick() { ++seconds_; }

  Load load() const { return {waiting_, running_, queued_bytes_}; }

 private:
  // On a worker: runs the job under a Scope. Gives its failure, or null.
  std::exception_ptr Execute(Job& job);

  const Options& options_;
  Registry& sessions_;
  std::atomic<std::uint64_t> seconds_ = 0;  // Ticks so far.
  std::atomic<std::size_t> waiting_ = 0;
  std::atomic<std::size_t> running_ = 0;
  std::atomic<std::uint64_t> queued_bytes_ = 0;
  ThreadPool compute_;
  ThreadPool bookkeeping_;
};

}  // namespace belvedere::server
