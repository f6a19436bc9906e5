#include "server/transport.h"

#include <grpcpp/server_context.h>
#include <grpcpp/support/async_stream.h>

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <utility>

#include "server/methods.h"

namespace belvedere::server {
namespace {

// Roughly, without its messages.
constexpr std::size_t kBytesPerCall = 1 << 14;
// A client has the stall timeout again for each of these in a message.
constexpr std::size_t kBytesPerTimeout = 1 << 24;

// One request, and one response or a stream of them: on the wire those are alike. One message is in
// flight while the next is computed; if the client falls further behind, the handler waits for it.
//
// An Rpc owns itself. It waits for a call, starts its successor, and is deleted once gRPC has
// reported on every operation, the end of the call included.
class Rpc final : public Job {
 public:
  static void Start(Transport& transport, const Method& method) {
    auto* rpc = new Rpc(transport, method);
    transport.service.RequestAsyncServerStreaming(method.index, &rpc->context_, &rpc->request_,
                                                  &rpc->writer_, transport.queue.get(),
                                                  transport.queue.get(), &rpc->arrived_);
  }

  void Run(Call& call) override {
    response_ =
        method_.run(call, request_, [this](const grpc::ByteBuffer& message) { Send(message); });
  }

  void Finish(const std::exception_ptr& failure) override {
    if (failure) status_ = Describe(failure);
    // The status must follow the message in flight, but the worker need not wait for that.
    if (const std::scoped_lock lock(mutex_); writing_) {
      finish_deferred_ = true;
      claim_.Set(kBytesPerCall + in_flight_);
      return;
    }
    if (!response_.Valid()) {
      writer_.Finish(status_, &finished_);
      return;
    }
    report_.response_bytes = response_.Length();
    claim_.Set(kBytesPerCall + response_.Length());
    writer_.WriteAndFinish(response_, {}, status_, &finished_);
  }

  CallReport& report() override { return report_; }
  bool cancelled() const override { return cancelled_.load(std::memory_order_relaxed); }

 private:
  Rpc(Transport& transport, const Method& method) : transport_(transport), method_(method) {
    ++transport_.rpcs;
    context_.AsyncNotifyWhenDone(&over_);
  }

  void OnArrived(bool ok) {
    if (!ok) {
      // The server has shut down, and gRPC never reports on a call that did not begin.
      transport_.Retire(this);
      return;
    }
    Start(transport_, method_);
    arrival_ = std::chrono::steady_clock::now();
    report_.method = method_.name;
    report_.request_bytes = request_.Length();
    try {
      if (transport_.options.on_call) report_.peer = context_.peer();
      report_.identity = transport_.authenticator.Identify(context_);
    } catch (...) {
      Finish(std::current_exception());
      return;
    }
    transport_.dispatcher->Dispatch(method_.lane, *this);
  }

  grpc::Status Describe(const std::exception_ptr& failure) {
    const Refusal refusal = RefusalOf(failure);
    const v1::Status status = StatusOf(refusal);
    report_.code = status.code();
    report_.reason = NameOf(refusal.error().reason());
    if (refusal.blames_server()) report_.fault = status.message();
    return {static_cast<grpc::StatusCode>(status.code()), status.message(),
            status.SerializeAsString()};
  }

  std::chrono::milliseconds Patience(std::size_t bytes) const {
    return transport_.options.stall_timeout * (1 + bytes / kBytesPerTimeout);
  }

  void Send(const grpc::ByteBuffer& message) {
    std::unique_lock lock(mutex_);
    if (!idle_.wait_for(lock, Patience(in_flight_), [&] { return !writing_; }) || broken_) {
      lock.unlock();
      context_.TryCancel();
      throw Refusal(v1::REASON_CANCELLED, "the client stopped reading");
    }
    writing_ = true;
    in_flight_ = message.Length();
    report_.response_bytes += in_flight_;
    lock.unlock();
    writer_.Write(message, &written_);
  }

  void OnWritten(bool ok) {
    {
      const std::scoped_lock lock(mutex_);
      writing_ = false;
      broken_ = !ok;
      idle_.notify_one();
      if (!finish_deferred_) return;
    }
    writer_.Finish(status_, &finished_);
  }

  void OnOver() {
    cancelled_ = context_.IsCancelled();
    Release();
  }

  void Release() {
    if (--reports_due_ != 0) return;
    if (transport_.options.on_call) {
      report_.lasted = std::chrono::steady_clock::now() - arrival_;
      if (cancelled_) {
        // The client's own timer, which began a little earlier, may be what cancelled it.
        const auto soon = std::chrono::system_clock::now() + std::chrono::milliseconds(5);
        report_.code = context_.deadline() <= soon ? grpc::DEADLINE_EXCEEDED : grpc::CANCELLED;
      }
      transport_.options.on_call(std::move(report_));
    }
    transport_.Retire(this);
  }

  Transport& transport_;
  const Method& method_;
  grpc::ServerContext context_;
  grpc::ServerAsyncWriter<grpc::ByteBuffer> writer_{&context_};
  grpc::ByteBuffer request_;
  grpc::ByteBuffer response_;
  grpc::Status status_;
  CallReport report_;
  std::chrono::steady_clock::time_point arrival_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<int> reports_due_ = 2;
  // A last message holds no worker, but it does hold memory.
  Backlog::Claim claim_{transport_.backlog, [this] { context_.TryCancel(); }};

  std::mutex mutex_;
  std::condition_variable idle_;
  bool writing_ = false;
  bool broken_ = false;
  bool finish_deferred_ = false;
  std::size_t in_flight_ = 0;

  Completion arrived_ = [this](bool ok) { OnArrived(ok); };
  Completion written_ = [this](bool ok) { OnWritten(ok); };
  Completion finished_ = [this](bool) { Release(); };
  Completion over_ = [this](bool) { OnOver(); };
};

}  // namespace

void AcceptCalls(Transport& transport) {
  for (const Method& method : Methods()) Rpc::Start(transport, method);
}

void PollQueue(Transport& transport) {
  void* tag = nullptr;
  bool ok = false;
  while (transport.queue->Next(&tag, &ok)) {
    const Completion completion = *static_cast<Completion*>(tag);  // It may delete the original.
    completion(ok);
  }
}

}  // namespace belvedere::server
