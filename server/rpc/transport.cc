#include "server/rpc/transport.h"

#include <grpcpp/server_context.h>
#include <grpcpp/support/async_stream.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "server/rpc/methods.h"

namespace belvedere::server {
namespace {

// An estimate of the memory of a call, without its messages.
constexpr std::size_t kBytesPerCall = 1 << 14;
// A client gets the stall timeout to read a message, and as long again for each so many bytes of
// it.
constexpr std::size_t kBytesPerTimeout = 1 << 24;

// One call. It has one request, whole or in parts, and one response or a stream of them: on the
// wire those are alike. One message is in flight while the next is computed; if the client falls
// further behind, the handler waits for it.
//
// Its steps are OnArrived; for a request in parts, OnRead for each and then OnConfirmed; Dispatch;
// and on a worker, Run and Finish.
//
// An Rpc owns itself. When its call arrives it starts another, to wait for the next. It is deleted
// once gRPC has reported both that the status was sent and that the call is over.
template <bool kHasParts>
class Rpc final : public Job {
 public:
  static void Start(Transport& transport, const Method& method) {
    auto* rpc = new Rpc(transport, method);
    grpc::ServerCompletionQueue* queue = transport.queue.get();
    if constexpr (kHasParts) {
      transport.service.RequestAsyncBidiStreaming(method.index, &rpc->context_, &rpc->stream_,
                                                  queue, queue, &rpc->arrived_);
    } else {
      transport.service.RequestAsyncServerStreaming(method.index, &rpc->context_, &rpc->request_,
                                                    &rpc->stream_, queue, queue, &rpc->arrived_);
    }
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
      stream_.Finish(status_, &finished_);
      return;
    }
    report_.response_bytes = response_.Length();
    claim_.Set(kBytesPerCall + response_.Length());
    stream_.WriteAndFinish(response_, {}, status_, &finished_);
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
    kHasParts ? ReadPart() : Dispatch();
  }

  void Dispatch() { transport_.dispatcher->Dispatch(method_.lane, *this); }

  // Asks for the next part. No worker waits for the client meanwhile.
  void ReadPart() {
    if constexpr (kHasParts) {
      claim_.Set(kBytesPerCall + parts_.size());
      stream_.Read(&request_, &read_);
    }
  }

  // The bytes are copied, since a short message can hold on to a far larger buffer.
  void OnRead(bool ok) {
    const std::uint64_t limit =
        std::min<std::uint64_t>(transport_.options.max_queue_bytes, INT_MAX);
    if (ok) report_.request_bytes += request_.Length();
    if (report_.request_bytes > limit) {
      Finish(std::make_exception_ptr(
          Refusal::Limit("the size of the request in bytes", "max_queue_bytes", limit)));
    } else if (std::vector<grpc::Slice> slices; ok && request_.Dump(&slices).ok()) {
      for (const grpc::Slice& slice : slices) parts_.append(slice.begin(), slice.end());
      ReadPart();
    } else {
      OnLastPart();
    }
  }

  // A stream also ends when its call is cancelled, and half a request must not be taken for a whole
  // one. So the headers are sent first, which succeeds only if the call is alive.
  void OnLastPart() {
    claim_.Set(0);
    stream_.SendInitialMetadata(&confirmed_);
  }

  void OnConfirmed(bool ok) {
    if (!ok) {
      Finish(std::make_exception_ptr(Refusal(v1::REASON_CANCELLED, "the call was cancelled")));
      return;
    }
    auto* whole = new std::string(std::move(parts_));
    grpc::Slice slice(
        whole->data(), whole->size(), [](void* bytes) { delete static_cast<std::string*>(bytes); },
        whole);
    request_ = grpc::ByteBuffer(&slice, 1);
    Dispatch();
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
    stream_.Write(message, &written_);
  }

  void OnWritten(bool ok) {
    {
      const std::scoped_lock lock(mutex_);
      writing_ = false;
      broken_ = !ok;
      idle_.notify_one();
      if (!finish_deferred_) return;
    }
    stream_.Finish(status_, &finished_);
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
  std::conditional_t<kHasParts, grpc::ServerAsyncReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer>,
                     grpc::ServerAsyncWriter<grpc::ByteBuffer>>
      stream_{&context_};
  std::string parts_;  // The parts of the request so far, end to end.
  grpc::ByteBuffer request_;
  grpc::ByteBuffer response_;
  grpc::Status status_;
  CallReport report_;
  std::chrono::steady_clock::time_point arrival_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<int> reports_due_ = 2;  // Of `finished_` and `over_`.
  // For the parts so far, or a last message that is unread. They hold no worker, but do hold
  // memory.
  Backlog::Claim claim_{transport_.backlog, [this] { context_.TryCancel(); }};

  std::mutex mutex_;  // Guards the state of a stream of responses, below.
  std::condition_variable idle_;
  bool writing_ = false;          // A message is in flight.
  bool broken_ = false;           // The last one could not be sent.
  bool finish_deferred_ = false;  // OnWritten is to send the status.
  std::size_t in_flight_ = 0;     // The bytes of the last message.

  Completion arrived_ = [this](bool ok) { OnArrived(ok); };
  Completion read_ = [this](bool ok) { OnRead(ok); };
  Completion confirmed_ = [this](bool ok) { OnConfirmed(ok); };
  Completion written_ = [this](bool ok) { OnWritten(ok); };
  Completion finished_ = [this](bool) { Release(); };
  Completion over_ = [this](bool) { OnOver(); };
};

}  // namespace

void AcceptCalls(Transport& transport) {
  for (const Method& method : Methods()) {
    method.has_parts ? Rpc<true>::Start(transport, method) : Rpc<false>::Start(transport, method);
  }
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
