#include "core/base/isolation.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <csignal>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/base/context.h"

namespace belvedere::core {
namespace {

TEST(ChildProcessTest, GivesAnAnswerOfAnyLength) {
  for (const std::size_t size : {0, 1, 3'000'000}) {
    EXPECT_TRUE(InChildProcess([&] { return std::string(size, 'x'); }) == std::string(size, 'x'));
  }
}

TEST(ChildProcessTest, ObeysTheLimitOnMemory) {
  const auto hoard = []() -> std::string {
    const std::vector<std::string> held(50, std::string(1'000'000, 'x'));
    while (true) pause();
  };
  const Scope scope({.limits = {.max_memory = 20'000'000}, .cancelled = {}});
  EXPECT_THAT([&] { InChildProcess(hoard); },
              ::testing::Throws<Error>(::testing::Property(&Error::limit, "max_memory")));
}

TEST(ChildProcessTest, ItsDeathIsAnException) {
  EXPECT_THAT([] { InChildProcess([] { return std::to_string(raise(SIGKILL)); }); },
              ::testing::ThrowsMessage<std::runtime_error>(::testing::HasSubstr("has died")));
}

}  // namespace
}  // namespace belvedere::core
