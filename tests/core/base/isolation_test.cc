#include "core/base/isolation.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <latch>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "core/base/context.h"

namespace belvedere::core {
namespace {

constexpr std::size_t kMegabyte = 1'000'000;

void Echo(Channel& parent) {
  std::string text(parent.Get<std::size_t>(), 0);
  parent.Read(text.data(), text.size());
  parent.Write(text.data(), text.size());
}

// Takes as many megabytes as it is told, gives its id, and holds them for ever.
void Hoard(Channel& parent) {
  const std::vector<std::string> held(parent.Get<std::size_t>(), std::string(kMegabyte, 'x'));
  // The signal of the child's timer ends a pause, so it has looked at all of the memory.
  pause();
  parent.Put(getpid());
  parent.Flush();
  while (true) pause();
}

pid_t MakeHoard(ChildProcess& child, std::size_t megabytes) {
  child.channel().Put(megabytes);
  return child.channel().Get<pid_t>();
}

pid_t ParentOfChildren() {
  return ChildProcess([](Channel& parent) { parent.Put(getppid()); }).channel().Get<pid_t>();
}

auto PassesMemory() {
  return ::testing::Throws<Error>(::testing::Property(&Error::limit, "max_memory"));
}

// Starts a thread for each offer.
class Threads final : public Executor {
 public:
  std::size_t concurrency() const override { return 2; }
  void Offer(std::function<void()> task) override { threads_.emplace_back(std::move(task)); }

 private:
  std::vector<std::jthread> threads_;
};

// A fork server that is killed at the end, after which this process forks by itself again.
class ForkServer {
 public:
  ForkServer() {
    StartForkServer();
    id_ = ParentOfChildren();
  }
  ForkServer(const ForkServer&) = delete;
  ForkServer& operator=(const ForkServer&) = delete;
  ~ForkServer() {
    if (id_ == getpid()) return;
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }

 private:
  pid_t id_;
};

// The parameter says whether there is a fork server.
class ChildProcessTest : public ::testing::TestWithParam<bool> {
  std::unique_ptr<ForkServer> server_ = GetParam() ? std::make_unique<ForkServer>() : nullptr;
};

TEST_P(ChildProcessTest, TakesAndGivesAnyLength) {
  for (const std::size_t size : {0, 1, 65'536, 3'000'000}) {
    std::string text(size, 0);
    for (std::size_t i = 0; i < size; ++i) text[i] = static_cast<char>(i % 251);
    ChildProcess child(Echo);
    child.channel().Put(size);
    child.channel().Write(text.data(), size);
    std::string answer(size, 0);
    child.channel().Read(answer.data(), size);
    EXPECT_TRUE(answer == text) << size;
  }
}

TEST_P(ChildProcessTest, ItsMemoryIsTheScopesWhileItLives) {
  const Scope scope({});
  {
    ChildProcess child(Hoard);
    MakeHoard(child, 30);
    EXPECT_GT(scope.memory(), 25 * kMegabyte);
  }
  EXPECT_EQ(scope.memory(), 0);
}

TEST_P(ChildProcessTest, SharesTheLimitWithItsParent) {
  const Scope scope({.limits = {.max_memory = 100 * kMegabyte}, .cancelled = {}});
  {
    ChildProcess child(Hoard);
    MakeHoard(child, 40);
    EXPECT_THAT([] { MemoryCharge(70 * kMegabyte); }, PassesMemory());
  }
  const MemoryCharge held(70 * kMegabyte);
  ChildProcess child(Hoard);
  EXPECT_THAT([&] { MakeHoard(child, 40); }, PassesMemory());
}

TEST_P(ChildProcessTest, SharesTheLimitWithTheChildrenOfOtherThreads) {
  const auto hoard_twice = [](std::size_t megabytes) {
    Threads threads;
    const Scope scope(
        {.limits = {.max_memory = 100 * kMegabyte}, .cancelled = {}, .executor = &threads});
    std::latch both_tried(2);
    ParallelFor(2, [&](std::size_t) {
      ChildProcess child(Hoard);
      try {
        MakeHoard(child, megabytes);
      } catch (const Error&) {
        both_tried.count_down();
        throw;
      }
      both_tried.arrive_and_wait();
    });
  };
  EXPECT_NO_THROW(hoard_twice(20));
  EXPECT_THAT([&] { hoard_twice(60); }, PassesMemory());
}

TEST_P(ChildProcessTest, EndsWhenTheWaitIsCancelled) {
  pid_t id = 0;
  {
    const Scope scope({.limits = {}, .cancelled = [&] { return id != 0; }});
    ChildProcess child(Hoard);
    id = MakeHoard(child, 1);
    EXPECT_THAT([&] { child.channel().Get<char>(); },
                ::testing::Throws<Error>(::testing::Property(&Error::reason, Reason::kCancelled)));
  }
  constexpr int kTries = 30'000;
  for (int i = 0; i < kTries && kill(id, 0) == 0; ++i)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  EXPECT_NE(kill(id, 0), 0);
}

TEST_P(ChildProcessTest, ItsDeathIsAnException) {
  ChildProcess child([](Channel&) { raise(SIGKILL); });
  EXPECT_THAT([&] { child.channel().Get<char>(); },
              ::testing::ThrowsMessage<std::runtime_error>(::testing::HasSubstr("has died")));
}

TEST_P(ChildProcessTest, ItsFailedAllocationIsTheParents) {
  ChildProcess child([](Channel&) { throw std::bad_alloc(); });
  // The parent is still writing when the child fails.
  const std::string input(3 * kMegabyte, 'x');
  EXPECT_THROW(child.channel().Write(input.data(), input.size()), std::bad_alloc);
}

INSTANTIATE_TEST_SUITE_P(WithAndWithoutForkServer, ChildProcessTest, ::testing::Bool());

TEST(ForkServerTest, ChildrenCopyNothingThatCameLaterUntilItIsLost) {
  static int stage;
  const auto stage_in_child = [] {
    return ChildProcess([](Channel& parent) { parent.Put(stage); }).channel().Get<int>();
  };
  stage = 1;
  {
    const ForkServer server;
    stage = 2;
    EXPECT_EQ(stage_in_child(), 1);
  }
  EXPECT_EQ(stage_in_child(), 2);
}

}  // namespace
}  // namespace belvedere::core
