// Takes calls off gRPC's threads, and runs them on workers.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

#include "belvedere/thread_pool.h"
#include "belvedere/v1/error.pb.h"
#include "server/call.h"
#include "server/options.h"
#include "server/registry.h"

namespace belvedere::server {

// Bookkeeping has a worker of its own, so that sessions can be listed and deleted while every other
// worker is busy.
enum class Lane { kCompute, kBookkeeping };

// A call, as the transport hands it over.
class Job {
 public:
  virtual ~Job() = default;

  virtual void Run(const Call& call) = 0;
  // Exactly one of these is called, last. The job may be destroyed before it returns.
  virtual void Succeed() = 0;
  virtual void Fail(const v1::Status& status) = 0;

  virtual const std::atomic<bool>& cancelled() const = 0;
};

// Every call passes through Dispatch. The destructor waits for the jobs that were accepted.
class Dispatcher {
 public:
  Dispatcher(const Options& options, Registry& sessions);

  // Does not block: a job for which the queue has no room fails at once.
  void Dispatch(Lane lane, Job& job);

 private:
  void Execute(Job& job);

  const Options& options_;
  Registry& sessions_;
  ThreadPool compute_;
  ThreadPool bookkeeping_;
};

}  // namespace belvedere::server
