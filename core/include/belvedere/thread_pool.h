// A fixed set of threads with a bounded queue.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

#include "belvedere/scope.h"

namespace belvedere {

// Its threads have stacks deep enough for the default Limits, and release the library's per-thread
// memory as they end. All members may be called from any thread.
class ThreadPool final : public Executor {
 public:
  ThreadPool(std::size_t threads, std::size_t queue_length);
  // Runs the tasks that are queued, then joins the threads.
  ~ThreadPool() override;

  // Queues a task, which must not throw. False if the queue is full.
  [[nodiscard]] bool Submit(std::function<void()> task);

  std::size_t concurrency() const override;
  // Offers take no place in the queue, and run only when it is empty.
  void Offer(std::function<void()> task) override;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace belvedere
