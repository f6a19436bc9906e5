// Limits, cancellation and parallelism for the calls that a thread makes into the library.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>

namespace belvedere {

namespace core {
struct ScopeAccess;
}  // namespace core

// Passing a limit throws Reason::kLimit. The programs set `max_degree` by `--max-degree`, and so
// on.
struct Limits {
  std::uint64_t max_degree = std::uint64_t{1} << 20;  // Of a tower, or of a polynomial.
  std::uint64_t max_height = 1000;                    // Roots in a tower.
  std::uint64_t max_prime_bits = 2048;
  std::uint64_t max_coefficient_bits = std::uint64_t{1} << 24;  // Of one rational number.
  std::uint64_t max_nesting = 1000;                             // Of brackets, blocks and lists.
  std::uint64_t max_call_depth = 1000;
  std::uint64_t max_steps = 4'000'000'000;            // In one pass of a program.
  std::uint64_t max_memory = std::uint64_t{4} << 30;  // Of Scope::memory(), and of any one text.
};

// Lends threads to the library, which starts none of its own.
class Executor {
 public:
  virtual ~Executor() = default;

  // The number of threads that may work on one call, the caller's included.
  virtual std::size_t concurrency() const = 0;

  // Offers a task, which does not throw. The executor may run it late or drop it: the caller does
  // whatever is left, and waits only for tasks that have begun.
  virtual void Offer(std::function<void()> task) = 0;
};

// While a Scope lives, it governs the calls made on the thread that created it. Scopes nest.
// Outside any, calls have the default limits, cannot be cancelled and use one thread.
class Scope {
 public:
  struct Options {
    Limits limits;
    // Polled often, from any thread at work. Once it is true, calls throw Reason::kCancelled.
    std::function<bool()> cancelled;
    // Must outlive the Scope.
    Executor* executor = nullptr;
    // FLINT cannot be interrupted. With this, long calls to it (primality proofs, the
    // reconstruction of fractions, some steps of factoring) run in a child process, so that they
    // too obey `cancelled` and `max_memory`.
    bool may_fork = false;
  };

  explicit Scope(Options options);
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  ~Scope();

  // The bytes that the library has allocated under this Scope, less those that it has freed under
  // it. Between calls, that is the growth of the towers and values that are kept. It counts
  // coefficients, tables and lists, and estimates the rest. For the thread of the innermost Scope.
  std::int64_t memory() const;

 private:
  friend struct core::ScopeAccess;

  Options options_;
  const Scope* outer_;
  mutable std::atomic<std::int64_t> memory_ = 0;
};

}  // namespace belvedere
