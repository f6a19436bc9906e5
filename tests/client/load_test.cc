// The load tool's arithmetic, and its eye for a wrong answer.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <thread>

#include "client/load/driver.h"
#include "client/load/user.h"
#include "server/rpc/server.h"

namespace belvedere::load {
namespace {

TEST(LatenciesTest, QuantilesAreRightToOnePercent) {
  Latencies odd;
  Latencies all;
  for (int i = 1; i <= 10'000; ++i) (i % 2 == 1 ? odd : all).Add(Seconds(1e-6 * i));
  all.Add(odd);
  for (const double share : {0.5, 0.99, 0.999, 1.0}) {
    EXPECT_THAT(all.Quantile(share).count() / (0.01 * share),
                testing::AllOf(testing::Ge(0.9999), testing::Le(1.0102)));
  }
}

TEST(DriveTest, AtAFixedRateAStallCountsAgainstThoseBehindIt) {
  bool first = true;
  const Tally tally = Drive({.rate = 10'000, .count = 100, .time = {}}, [&](std::size_t) {
    if (std::exchange(first, false)) std::this_thread::sleep_for(std::chrono::milliseconds(60));
    return Outcome{"any"};
  });
  EXPECT_EQ(tally.latencies.at("any").count(), 100U);
  // The last was due after 10 ms.
  EXPECT_GE(tally.latencies.at("any").Quantile(0.01).count(), 0.05);
}

TEST(DriveTest, WhatFallsDueIsSentOrCounted) {
  std::atomic<std::uint64_t> sent = 0;
  const Tally tally =
      Drive({.clients = 2, .rate = 1024, .count = {}, .time = Seconds(0.125)}, [&](std::size_t) {
        ++sent;
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
        return Outcome{"any"};
      });
  EXPECT_GT(tally.unsent, 100U);
  EXPECT_EQ(sent + tally.unsent, 128U);
}

TEST(UserTest, NoticesEachKindOfWrongAnswer) {
  const server::Server server({});
  const client::Client client(server.InProcessChannel());
  std::mt19937_64 random(1);
  const Target target(RandomTower(2, random), "s", 1, {}, random);
  const auto verdict = [&](const std::string& kind) {
    return User(client, {&target, 1}, {{kind, 1}}, "u", 1).Operate().verdict;
  };
  const auto recreate = [&](const Target& as) {
    v1::DeleteSessionRequest request;
    request.set_name(target.name);
    client.DeleteSession(request);
    client.CreateSession(as.creation);
  };
  client.CreateSession(target.creation);
  const Target impostor(RandomTower(2, random), "s", 1, {}, random);
  for (const char* kind : {"multiply", "convert", "evaluate"}) {
    recreate(target);
    EXPECT_EQ(verdict(kind), Outcome::Verdict::kRight) << kind;
    recreate(impostor);
    EXPECT_EQ(verdict(kind), Outcome::Verdict::kWrong) << kind;
  }

  User writer(client, {&target, 1}, {{"store", 1}}, "u", 1);
  for (int i = 0; i < 2; ++i) writer.Operate();
  EXPECT_EQ(writer.Audit().verdict, Outcome::Verdict::kRight);
  verdict("store");  // Its namesake puts the first number back.
  EXPECT_EQ(writer.Audit().why, "a saved value is stale");
}

}  // namespace
}  // namespace belvedere::load
