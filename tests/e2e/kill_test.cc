// A server that is killed while it writes.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "tests/support/process.h"
#include "tests/support/sandbox.h"

namespace belvedere::test {
namespace {

TEST(Kill, LosesNothingThatWasAcknowledged) {
  const Folder folder;
  const std::string tower = folder.Write("t.tower", "field GF(2^61 - 1); root a: a^2000 - a - 1");
  std::atomic<int> acknowledged = 0;
  for (int round = 0; round < 6; ++round) {
    Process server({BELVEDERE_SERVER, "--listen", "127.0.0.1:0"},
                   {"XDG_DATA_HOME=" + folder.Path("data")});
    const std::string line = server.ReadLine();
    ASSERT_THAT(line, testing::StartsWith("listening on ")) << server.Errors();
    const auto command = [&](std::vector<std::string> words) {
      words.insert(words.begin(), BELVEDERE_COMMAND);
      return Process(std::move(words), {"BELVEDERE_SERVER=" + line.substr(line.rfind(' ') + 1)});
    };
    const auto calculate = [&](const std::string& expression) {
      return command({"calc", "--session", "s", expression}).ReadLine();
    };
    const auto save = [&](int n) {
      const std::string number = std::to_string(n);
      return command({"calc", "--session", "s", "--keep", "n", "--keep", "x", number,
                      number + "*(a + 2)^5000"})
                 .Wait() == 0;
    };
    if (round == 0) {
      ASSERT_EQ(command({"session", "create", "s", "-t", tower}).Wait(), 0);
      ASSERT_TRUE(save(0));
    }
    // The batch that was in flight is there whole, or not at all.
    const int found = std::stoi(calculate("n"));
    ASSERT_THAT(found, testing::AnyOf(acknowledged.load(), acknowledged + 1));
    ASSERT_EQ(calculate("x - n*(a + 2)^5000"), "0");

    ASSERT_TRUE(save(found + 1));
    acknowledged = found + 1;
    const std::jthread writer([&] {
      while (save(acknowledged + 1)) ++acknowledged;
    });
    std::this_thread::sleep_for(std::chrono::milliseconds(17 * round));
    EXPECT_EQ(server.Stop(SIGKILL), 128 + SIGKILL);
  }
}

}  // namespace
}  // namespace belvedere::test
