// The life of one call on a gRPC completion queue, for each shape of RPC.
//
// gRPC's callback interface would be shorter, but in release 1.51 its threads sleep for 100 ms
// after each idle second, and a call that arrives then waits for them.
#pragma once

#include <grpcpp/completion_queue.h>
#include <grpcpp/server_context.h>
#include <grpcpp/support/async_stream.h>
#include <grpcpp/support/async_unary_call.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "belvedere/v1/service.grpc.pb.h"
#include "server/dispatcher.h"
#include "server/handlers.h"

namespace belvedere::server {

// The tag of an operation on the queue points to one of these, which is given its outcome.
using Completion = std::function<void(bool ok)>;

// What the calls of one server share.
struct Transport {
  using Service = v1::BelvedereService::AsyncService;

  Service service;
  std::unique_ptr<grpc::ServerCompletionQueue> queue;
  std::unique_ptr<Dispatcher> dispatcher;
  // The number of Rpc objects. Each may yet start an operation, so the queue must outlive them.
  std::atomic<std::size_t> rpcs = 0;
};

// An Rpc owns itself. It waits for a call, starts its successor, and is deleted once gRPC has
// reported both that the status was sent and that the call is over.
class Rpc : public Job {
 public:
  const std::atomic<bool>& cancelled() const final { return cancelled_; }

 protected:
  Rpc(Transport& transport, Lane lane) : transport_(transport), lane_(lane) {
    ++transport_.rpcs;
    context_.AsyncNotifyWhenDone(&over_);
  }

  static grpc::Status ToGrpc(const v1::Status& status) {
    return {static_cast<grpc::StatusCode>(status.code()), status.message(),
            status.SerializeAsString()};
  }

  grpc::ServerContext& context() { return context_; }
  Completion* arrived() { return &arrived_; }
  Completion* finished() { return &finished_; }

 private:
  virtual void StartSuccessor(Transport& transport) = 0;

  void OnArrived(bool ok) {
    if (!ok) {
      Destroy();  // The server has shut down, and gRPC never reports on a call that did not begin.
      return;
    }
    StartSuccessor(transport_);
    transport_.dispatcher->Dispatch(lane_, *this);
  }

  void OnOver() {
    cancelled_ = context_.IsCancelled();
    Release();
  }

  void Release() {
    if (--reports_due_ == 0) Destroy();
  }

  void Destroy() {
    std::atomic<std::size_t>& rpcs = transport_.rpcs;
    delete this;
    if (--rpcs == 0) rpcs.notify_all();
  }

  Transport& transport_;
  const Lane lane_;
  grpc::ServerContext context_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<int> reports_due_ = 2;
  Completion arrived_ = [this](bool ok) { OnArrived(ok); };
  Completion over_ = [this](bool) { OnOver(); };
  Completion finished_ = [this](bool) { Release(); };
};

// One RPC of the service: how to ask gRPC for its next call, and what to do with it.
template <class Request, class Responder, class Handler>
struct Method {
  void (Transport::Service::*await)(grpc::ServerContext*, Request*, Responder*,
                                    grpc::CompletionQueue*, grpc::ServerCompletionQueue*, void*);
  Handler* handler;
  Lane lane;
};

template <class Request, class Response>
class UnaryRpc final : public Rpc {
 public:
  using Responder = grpc::ServerAsyncResponseWriter<Response>;
  using Binding = Method<Request, Responder, Response(const Call&, const Request&)>;

  static void Start(Transport& transport, const Binding& method) {
    auto* rpc = new UnaryRpc(transport, method);
    (transport.service.*method.await)(&rpc->context(), &rpc->request_, &rpc->responder_,
                                      transport.queue.get(), transport.queue.get(), rpc->arrived());
  }

  void Run(const Call& call) override { response_ = method_.handler(call, request_); }
  void Succeed() override { responder_.Finish(response_, grpc::Status::OK, finished()); }
  void Fail(const v1::Status& status) override {
    responder_.FinishWithError(ToGrpc(status), finished());
  }

 private:
  UnaryRpc(Transport& transport, const Binding& method)
      : Rpc(transport, method.lane), method_(method), responder_(&context()) {}

  void StartSuccessor(Transport& transport) override { Start(transport, method_); }

  const Binding method_;
  Request request_;
  Response response_;
  Responder responder_;
};

// One request and a stream of responses. One message is in flight while the next is computed; if
// the client falls further behind, the handler waits for it.
template <class Request, class Response>
class StreamingRpc final : public Rpc {
 public:
  using Responder = grpc::ServerAsyncWriter<Response>;
  using Binding = Method<Request, Responder,
                         void(const Call&, const Request&, const handlers::Send<Response>&)>;

  static void Start(Transport& transport, const Binding& method) {
    auto* rpc = new StreamingRpc(transport, method);
    (transport.service.*method.await)(&rpc->context(), &rpc->request_, &rpc->responder_,
                                      transport.queue.get(), transport.queue.get(), rpc->arrived());
  }

  void Run(const Call& call) override {
    method_.handler(call, request_, [&](const Response& response) { Write(call, response); });
  }
  void Succeed() override { Finish(grpc::Status::OK); }
  void Fail(const v1::Status& status) override { Finish(ToGrpc(status)); }

 private:
  StreamingRpc(Transport& transport, const Binding& method)
      : Rpc(transport, method.lane), method_(method), responder_(&context()) {}

  void StartSuccessor(Transport& transport) override { Start(transport, method_); }

  void Write(const Call& call, const Response& response) {
    std::unique_lock lock(mutex_);
    const bool ready = idle_.wait_for(lock, call.options.stall_timeout, [&] { return !writing_; });
    if (!ready || broken_) {
      lock.unlock();
      context().TryCancel();
      throw Refusal(v1::REASON_CANCELLED, "the client stopped reading");
    }
    writing_ = true;
    lock.unlock();
    responder_.Write(response, &written_);
  }

  // The status must follow the message in flight, but the worker need not wait for that.
  void Finish(const grpc::Status& status) {
    if (const std::scoped_lock lock(mutex_); writing_) {
      deferred_ = status;
      return;
    }
    responder_.Finish(status, finished());
  }

  void OnWritten(bool ok) {
    std::optional<grpc::Status> status;
    {
      const std::scoped_lock lock(mutex_);
      writing_ = false;
      broken_ = !ok;
      status.swap(deferred_);
      idle_.notify_one();
    }
    if (status) responder_.Finish(*status, finished());
  }

  const Binding method_;
  Request request_;
  Responder responder_;
  std::mutex mutex_;
  std::condition_variable idle_;
  bool writing_ = false;
  bool broken_ = false;
  std::optional<grpc::Status> deferred_;
  Completion written_ = [this](bool ok) { OnWritten(ok); };
};

}  // namespace belvedere::server
