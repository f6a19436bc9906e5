// The threads take from two queues. *Tasks* come from Submit, and all of them run. *Offers* come
// from ParallelFor, and only invite help with a loop that its caller would finish anyway. So they
// wait behind all tasks, and may be dropped.
#include "belvedere/thread_pool.h"

#include <pthread.h>

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <system_error>
#include <utility>
#include <vector>

#include "core/field/fields.h"

namespace belvedere {

struct ThreadPool::State {
  // Address space, of which only the part in use takes memory.
  static constexpr std::size_t kStackBytes = std::size_t{64} << 20;

  ~State() {
    {
      const std::lock_guard lock(mutex);
      stopping = true;
    }
    wake.notify_all();
    for (const pthread_t thread : threads) pthread_join(thread, nullptr);
  }

  // std::thread cannot set the size of a stack.
  void StartThread() {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, kStackBytes);
    pthread_t thread{};
    const int error = pthread_create(
        &thread, &attributes,
        [](void* state) -> void* {
          static_cast<State*>(state)->Work();
          core::ReleaseThreadMemory();
          return nullptr;
        },
        this);
    pthread_attr_destroy(&attributes);
    if (error != 0)
      throw std::system_error(error, std::generic_category(), "cannot start a thread");
    threads.push_back(thread);
  }

  void Work() {
    while (std::function<void()> task = Next()) {
      task();
      task = nullptr;
      const std::lock_guard lock(mutex);
      --busy;
    }
  }

  std::function<void()> Next() {
    std::unique_lock lock(mutex);
    wake.wait(lock, [&] { return stopping || !tasks.empty() || !offers.empty(); });
    auto& queue = tasks.empty() ? offers : tasks;
    if (queue.empty()) return nullptr;
    std::function<void()> task = std::move(queue.front());
    queue.pop_front();
    ++busy;
    return task;
  }

  std::size_t queue_length = 0;  // Tasks that may wait while all threads are busy.
  std::vector<pthread_t> threads;
  std::mutex mutex;  // Guards what follows.
  std::condition_variable wake;
  std::deque<std::function<void()>> tasks;
  std::deque<std::function<void()>> offers;
  std::size_t busy = 0;  // Threads that are running a task or an offer.
  bool stopping = false;
};

ThreadPool::ThreadPool(std::size_t threads, std::size_t queue_length)
    : state_(std::make_unique<State>()) {
  threads = std::max<std::size_t>(threads, 1);
  state_->queue_length = queue_length;
  state_->threads.reserve(threads);
  for (std::size_t i = 0; i < threads; ++i) state_->StartThread();
}

ThreadPool::~ThreadPool() = default;

bool ThreadPool::Submit(std::function<void()> task) {
  {
    const std::lock_guard lock(state_->mutex);
    const std::size_t idle = state_->threads.size() - state_->busy;
    if (state_->tasks.size() >= state_->queue_length + idle) return false;
    state_->tasks.push_back(std::move(task));
  }
  state_->wake.notify_one();
  return true;
}

std::size_t ThreadPool::concurrency() const { return state_->threads.size(); }

void ThreadPool::Offer(std::function<void()> task) {
  {
    const std::lock_guard lock(state_->mutex);
    // The loop of the oldest offer is the likeliest to have ended.
    if (state_->offers.size() >= 2 * state_->threads.size()) state_->offers.pop_front();
    state_->offers.push_back(std::move(task));
  }
  state_->wake.notify_one();
}

}  // namespace belvedere
