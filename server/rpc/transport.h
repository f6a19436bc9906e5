// Carries calls over a gRPC completion queue, as bytes. Threads called *pollers* take the queue's
// events: they identify the caller, hand the request to the Dispatcher, and never compute.
//
// gRPC's callback interface would be shorter, but in release 1.51 its threads sleep for 100 ms
// after each idle second, and a call that arrives then waits for them.
#pragma once

#include <grpcpp/completion_queue.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>
#include <memory>

#include "belvedere/v1/service.grpc.pb.h"
#include "server/rpc/backlog.h"
#include "server/rpc/dispatcher.h"
#include "server/rpc/identity.h"

namespace belvedere::server {

// The tag of an operation on the queue points to one of these, which is given its outcome.
using Completion = std::function<void(bool ok)>;

// Gives requests as bytes. They are parsed on a worker, once the caller is known and has a place.
class RawService final : public v1::BelvedereService::AsyncService {
 public:
  using Service::RequestAsyncBidiStreaming;
  using Service::RequestAsyncServerStreaming;
};

// What the calls of one server share.
struct Transport {
  // The least budget of the backlog, in bytes. Even a prompt client's response is in it for a
  // moment.
  static constexpr std::uint64_t kLeastBacklog = 1 << 24;

  explicit Transport(const Options& settings)
      : options(settings),
        authenticator(settings.security),
        backlog(std::max(settings.max_queue_bytes, kLeastBacklog)) {}

  // Deletes a call that is counted in `rpcs`.
  template <class Call>
  void Retire(Call* call) {
    delete call;
    if (--rpcs == 0) rpcs.notify_all();
  }

  const Options& options;
  const Authenticator authenticator;
  Backlog backlog;
  RawService service;
  std::unique_ptr<grpc::ServerCompletionQueue> queue;
  std::unique_ptr<Dispatcher> dispatcher;
  // The objects that serve a call or wait for one. Each may yet start an operation, so the queue
  // must outlive them.
  std::atomic<std::size_t> rpcs = 0;
};

// Accepts calls of every method, until the server shuts down.
void AcceptCalls(Transport& transport);

// Moves calls along, until the queue is shut down. Any number of threads may do so.
void PollQueue(Transport& transport);

}  // namespace belvedere::server
