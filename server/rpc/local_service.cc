#include "server/rpc/local_service.h"

#include <algorithm>
#include <atomic>
#include <climits>
#include <condition_variable>
#include <limits>
#include <mutex>
#include <stdexcept>
#include <utility>

#include "server/rpc/dispatcher.h"
#include "server/rpc/methods.h"

namespace belvedere::server {
namespace {

using SteadyTime = std::chrono::steady_clock::time_point;

// One call. A worker runs it and leaves each response in a box, from which the caller's thread
// takes it. So one message is read while the next is computed, and the handler then waits.
class LocalCall final : public Job {
 public:
  LocalCall(const Method& method, grpc::ByteBuffer& request) : method_(method), request_(request) {}

  void Run(Call& call) override {
    const Method::Send send = [this](const grpc::ByteBuffer& message) { Send(message); };
    if (const grpc::ByteBuffer response = method_.run(call, request_, send); response.Valid()) {
      Send(response);
    }
  }

  void Finish(const std::exception_ptr& failure) override {
    const std::scoped_lock lock(mutex_);
    failure_ = failure;
    finished_ = true;
    changed_.notify_all();
  }

  CallReport& report() override { return report_; }
  bool cancelled() const override { return cancelled_.load(std::memory_order_relaxed); }

  // The rest is for the caller.

  // The first cause is the status of the call, unless that has already finished.
  void Cancel(grpc::StatusCode code, const char* message) {
    const std::scoped_lock lock(mutex_);
    if (!finished_ && !cancelled_.exchange(true)) status_ = {code, message};
    changed_.notify_all();
  }

  // The next response, or nothing if the call has finished or been cancelled.
  std::optional<std::string> Receive(std::optional<SteadyTime> deadline) {
    std::unique_lock lock(mutex_);
    const auto ready = [&] { return box_ || finished_ || cancelled_; };
    deadline ? void(changed_.wait_until(lock, *deadline, ready)) : changed_.wait(lock, ready);
    if (deadline && std::chrono::steady_clock::now() >= *deadline && !finished_) {
      lock.unlock();
      Cancel(grpc::DEADLINE_EXCEEDED, "Deadline Exceeded");
      lock.lock();
    }
    changed_.notify_all();
    return cancelled_ ? std::nullopt : std::exchange(box_, std::nullopt);
  }

  // Until then the worker uses this object.
  grpc::Status AwaitStatus() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return finished_; });
    return cancelled_ || !failure_ ? status_ : StatusOfRefusal(RefusalOf(failure_));
  }

  static grpc::Status StatusOfRefusal(const Refusal& refusal) {
    const v1::Status status = StatusOf(refusal);
    return {static_cast<grpc::StatusCode>(status.code()), status.message(),
            status.SerializeAsString()};
  }

 private:
  void Send(const grpc::ByteBuffer& message) {
    std::vector<grpc::Slice> slices;
    if (!message.Dump(&slices).ok()) throw std::runtime_error("a response could not be read");
    std::string bytes;
    bytes.reserve(message.Length());
    for (const grpc::Slice& slice : slices) {
      bytes.append(reinterpret_cast<const char*>(slice.begin()), slice.size());
    }
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return !box_ || cancelled_; });
    if (cancelled_) throw Refusal(v1::REASON_CANCELLED, "the call was cancelled");
    box_ = std::move(bytes);
    changed_.notify_all();
  }

  const Method& method_;
  grpc::ByteBuffer& request_;
  CallReport report_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<std::string> box_;
  std::atomic<bool> cancelled_ = false;  // Written under the lock, and polled without it.
  grpc::Status status_;                  // Of a call that was cancelled, and otherwise OK.
  bool finished_ = false;
  std::exception_ptr failure_;
};

Options WithoutExpiry(Options options) {
  options.clock = [start = options.clock()] { return start; };
  return options;
}

}  // namespace

struct LocalService::State {
  // The workers beyond the first. They start with the first offer, which a small call never makes.
  class LazyHelpers final : public Executor {
   public:
    explicit LazyHelpers(std::size_t workers) : workers_(workers) {}

    std::size_t concurrency() const override { return workers_; }
    void Offer(std::function<void()> task) override {
      const std::scoped_lock lock(mutex_);
      if (!pool_) pool_.emplace(workers_ - 1, /*queue_length=*/0);
      pool_->Offer(std::move(task));
    }

   private:
    const std::size_t workers_;
    std::mutex mutex_;
    std::optional<ThreadPool> pool_;
  };

  const Options options;
  Store store{options.open_database(), options.clock};
  Registry sessions{options, store};
  LazyHelpers helpers{options.workers};
  // Not the caller's thread, whose stack may be small, and which has responses to read meanwhile.
  ThreadPool worker{1, std::numeric_limits<std::uint32_t>::max()};
};

LocalService::LocalService(Options options)
    : state_(new State{WithoutExpiry(std::move(options))}) {}

LocalService::~LocalService() = default;

grpc::Status LocalService::Call(const google::protobuf::Descriptor& request_type,
                                std::vector<std::string> messages,
                                std::optional<std::chrono::milliseconds> timeout,
                                const std::stop_token& stop,
                                const std::function<void(const std::string&)>& receive) {
  const Options& options = state_->options;
  const auto method = std::ranges::find(Methods(), &request_type, &Method::request_type);
  if (method == Methods().end()) return {grpc::UNIMPLEMENTED, "no RPC takes this request"};
  std::optional<SteadyTime> deadline;
  if (timeout) {
    constexpr std::chrono::milliseconds kLongest = std::chrono::years(100);  // The clock's range.
    deadline = std::chrono::steady_clock::now() + std::min(*timeout, kLongest);
  }

  // The limits that gRPC and the transport apply.
  std::vector<grpc::Slice> slices;
  std::uint64_t bytes = 0;
  for (std::string& message : messages) {
    if (message.size() > options.max_message_bytes) {
      return {grpc::RESOURCE_EXHAUSTED, "a message of " + std::to_string(message.size()) +
                                            " bytes, where the limit is " +
                                            std::to_string(options.max_message_bytes)};
    }
    bytes += message.size();
    slices.emplace_back(std::string(std::move(message)));
  }
  if (const auto limit = std::min<std::uint64_t>(options.max_queue_bytes, INT_MAX);
      method->has_parts && bytes > limit) {
    return LocalCall::StatusOfRefusal(
        Refusal::Limit("the size of the request in bytes", "max_queue_bytes", limit));
  }
  grpc::ByteBuffer request(slices.data(), slices.size());
  slices.clear();

  LocalCall call(*method, request);
  call.report().request_bytes = bytes;
  const std::stop_callback on_stop(stop, [&] { call.Cancel(grpc::CANCELLED, "CANCELLED"); });
  const bool accepted = state_->worker.Submit([&] {
    call.Finish(Execute(call, options, state_->sessions, state_->helpers, [] { return false; }));
  });
  if (!accepted) return {grpc::RESOURCE_EXHAUSTED, "too many calls are waiting"};
  try {
    while (const std::optional<std::string> response = call.Receive(deadline)) receive(*response);
  } catch (...) {
    call.Cancel(grpc::CANCELLED, "CANCELLED");
    static_cast<void>(call.AwaitStatus());
    throw;
  }
  return call.AwaitStatus();
}

}  // namespace belvedere::server
