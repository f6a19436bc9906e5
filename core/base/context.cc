#include "core/base/context.h"

#include <algorithm>
#include <array>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <memory>
#include <mutex>
#include <string>
#include <utility>

#include "core/base/ledger.h"

namespace belvedere {

struct core::ScopeAccess {
  static const Scope::Options& OptionsOf(const Scope& scope) { return scope.options_; }
  static std::atomic<std::int64_t>& MemoryOf(const Scope& scope) { return scope.memory_; }
};

namespace {

constinit thread_local const Scope* current_scope = nullptr;
constinit thread_local const Scope::Options* current = nullptr;  // Those of `current_scope`.
constinit thread_local const core::ProgressListener::Hear* hear_progress = nullptr;

// Moves this thread's count of memory to the current Scope, and returns the bytes that it now
// holds.
std::int64_t Book() {
  const std::int64_t sum = std::exchange(core::ledger::unbooked, 0);
  if (current_scope == nullptr) return 0;
  std::atomic<std::int64_t>& memory = core::ScopeAccess::MemoryOf(*current_scope);
  return sum == 0 ? memory.load(std::memory_order_relaxed)
                  : memory.fetch_add(sum, std::memory_order_relaxed) + sum;
}

std::int64_t ReclaimAndBook() {
  if (core::ledger::reclaim != nullptr) core::ledger::reclaim();
  return Book();
}

// Makes a Scope current on this thread, and returns the one that was.
const Scope* SwitchTo(const Scope* scope) {
  ReclaimAndBook();
  current = scope != nullptr ? &core::ScopeAccess::OptionsOf(*scope) : nullptr;
  return std::exchange(current_scope, scope);
}

}  // namespace

Scope::Scope(Options options) : options_(std::move(options)), outer_(current_scope) {
  SwitchTo(this);
}

Scope::~Scope() {
  SwitchTo(outer_);
  // What outlives a Scope is now held by the one around it.
  core::CountMemory(memory_);
}

std::int64_t Scope::memory() const {
  return current_scope == this ? ReclaimAndBook() : memory_.load();
}

namespace core {
namespace {

constexpr Limits kDefaultLimits;

std::string NameOf(std::uint64_t Limits::* limit) {
  static constexpr std::array<std::pair<std::uint64_t Limits::*, std::string_view>, 8> kNames = {{
      {&Limits::max_degree, "max_degree"},
      {&Limits::max_height, "max_height"},
      {&Limits::max_prime_bits, "max_prime_bits"},
      {&Limits::max_coefficient_bits, "max_coefficient_bits"},
      {&Limits::max_nesting, "max_nesting"},
      {&Limits::max_call_depth, "max_call_depth"},
      {&Limits::max_steps, "max_steps"},
      {&Limits::max_memory, "max_memory"},
  }};
  static_assert(kNames.size() * sizeof(std::uint64_t) == sizeof(Limits));
  return std::string(std::find_if(kNames.begin(), kNames.end(), [&](const auto& e) {
                       return e.first == limit;
                     })->second);
}

// Hands out the indices of one ParallelFor. A thread that comes after the end finds none left, and
// then touches neither the body nor the Scope, which may be gone.
class Loop {
 public:
  Loop(std::size_t count, const std::function<void(std::size_t)>& body)
      : count_(count), body_(&body), scope_(current_scope), hear_progress_(hear_progress) {}

  void Work() {
    std::unique_lock lock(mutex_);
    if (next_ == count_ || error_) return;
    ++running_;
    const Scope* outer = SwitchTo(scope_);
    const ProgressListener::Hear* outer_hear = std::exchange(hear_progress, hear_progress_);
    while (next_ < count_ && !error_) {
      const std::size_t index = next_++;
      lock.unlock();
      std::exception_ptr error;
      try {
        (*body_)(index);
      } catch (...) {
        error = std::current_exception();
      }
      lock.lock();
      if (error && (!error_ || index < error_index_)) {
        std::swap(error_, error);
        error_index_ = index;
      }
    }
    hear_progress = outer_hear;
    SwitchTo(outer);
    if (--running_ == 0) idle_.notify_all();
  }

  void Finish() {
    std::unique_lock lock(mutex_);
    idle_.wait(lock, [&] { return running_ == 0; });
    next_ = count_;
    if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
  }

 private:
  std::size_t count_;
  const std::function<void(std::size_t)>* body_;
  const Scope* scope_;
  const ProgressListener::Hear* hear_progress_;
  std::mutex mutex_;
  std::condition_variable idle_;
  std::size_t next_ = 0;      // The first index that no thread has taken.
  std::size_t running_ = 0;   // Threads within Work.
  std::exception_ptr error_;  // Of the lowest index that has thrown, `error_index_`.
  std::size_t error_index_ = 0;
};

}  // namespace

const Limits& CurrentLimits() { return current != nullptr ? current->limits : kDefaultLimits; }

bool MayFork() { return current != nullptr && current->may_fork; }

double Room() {
  return static_cast<double>(CurrentLimits().max_memory) - static_cast<double>(Book());
}

void CheckRoom(double bytes) {
  if (bytes <= Room()) return;
  CheckLimit(static_cast<double>(ReclaimAndBook()) + bytes, &Limits::max_memory,
             "the memory of the computation in bytes");
}

void Poll() {
  if (std::abs(ledger::unbooked) > ledger::kSlack) CheckRoom(0);
  if (current != nullptr && current->cancelled && current->cancelled()) {
    throw Error(Reason::kCancelled, "the computation was cancelled");
  }
}

void CheckLimit(double amount, std::uint64_t Limits::* limit, std::string_view what) {
  const std::uint64_t value = CurrentLimits().*limit;
  if (amount <= static_cast<double>(value)) return;
  Error error(Reason::kLimit, std::string(what) + " passes the limit of " + std::to_string(value));
  error.set_limit(NameOf(limit));
  throw Error(error);
}

void ReportProgress(Progress progress) {
  if (hear_progress == nullptr || !*hear_progress) return;
  // The last bundle of primes may have more than were needed.
  if (progress.most != 0) progress.done = std::min(progress.done, progress.most);
  (*hear_progress)(progress);
}

ProgressListener::ProgressListener(Hear hear)
    : hear_(std::move(hear)), outer_(std::exchange(hear_progress, &hear_)) {}

ProgressListener::~ProgressListener() { hear_progress = outer_; }

std::size_t Concurrency() {
  if (current == nullptr || current->executor == nullptr) return 1;
  return std::max<std::size_t>(current->executor->concurrency(), 1);
}

void ParallelFor(std::size_t count, const std::function<void(std::size_t)>& body) {
  const std::size_t threads = std::min(count, Concurrency());
  if (threads <= 1) {
    for (std::size_t i = 0; i < count; ++i) body(i);
    return;
  }
  const auto loop = std::make_shared<Loop>(count, body);
  try {
    for (std::size_t i = 1; i < threads; ++i) current->executor->Offer([loop] { loop->Work(); });
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): help is optional.
  }
  loop->Work();
  loop->Finish();
}

}  // namespace core
}  // namespace belvedere
