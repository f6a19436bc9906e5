// The budget for what sessions hold in memory.
#include <string>

#include "tests/server/service_test.h"

namespace belvedere::test {
namespace {

// An element takes 16 kB.
constexpr const char* kWide = "field GF(103); root a: a^2000 - 5";

class CacheTest : public ServiceTest {
 protected:
  std::string In(const std::string& session, const std::string& expression,
                 const std::string& keep = "") {
    const Proto request("session: 'sessions/" + session + "' calculations { expression: '" +
                        expression + "' " + keep + " }");
    return service().Calculate(request).results(0).text();
  }
  // Scratch goes when its session leaves memory.
  void Mark(const std::string& session) { In(session, "a", "keep { value_id: 'mark' }"); }
  bool IsMarked(const std::string& session) {
    return service().ListValues(Proto("parent: 'sessions/" + session + "'")).values_size() > 0;
  }
};

TEST_F(CacheTest, TheLeastRecentlyUsedSessionGoesFirst) {
  Create(kWide, "a");
  Mark("a");
  const std::uint64_t each = gauges().cached_bytes;
  EXPECT_GT(each, 32'000U);
  Restart();
  options.max_cache_bytes = 3 * each + each / 2;
  for (const char* id : {"b", "c", "d"}) {
    Create(kWide, id);
    Mark(id);
  }
  EXPECT_EQ(gauges().evictions, 0U);
  EXPECT_EQ(In("b", "mark"), "a");
  Mark("a");
  EXPECT_EQ(gauges().evictions, 1U);
  EXPECT_TRUE(IsMarked("a") && IsMarked("b") && IsMarked("d"));
  EXPECT_FALSE(IsMarked("c"));
  EXPECT_EQ(In("c", "a^2001"), "5*a");
}

TEST_F(CacheTest, ALoneSessionShedsItsOldestValues) {
  options.max_cache_bytes = 1'000'000;
  Create(kWide);
  In("s", "a + 7", "keep { value_id: 'saved' retention: RETENTION_SAVED }");
  Store("favourite", "a + 1");
  for (int i = 0; i < 200; ++i) {
    Store("x" + std::to_string(i), "favourite + " + std::to_string(i));
    ASSERT_LE(gauges().cached_bytes, options.max_cache_bytes);
  }
  EXPECT_EQ(gauges().evictions, 0U);
  EXPECT_EQ(ValueOf("x199 - x198 + saved"), "a + 8");
  EXPECT_EQ(FailureOf([&] { service().GetValue(Proto("name: 'sessions/s/values/x0'")); }).code(),
            grpc::NOT_FOUND);
}

TEST_F(CacheTest, ASessionLargerThanTheBudgetStillWorks) {
  options.max_cache_bytes = 1;
  Create(kWide);
  In("s", "a + 7", "keep { value_id: 'x' retention: RETENTION_SAVED }");
  EXPECT_EQ(ValueOf("x^2"), "a^2 + 14*a + 49");
  EXPECT_EQ(gauges().cached_bytes, 0U);
}

TEST_F(CacheTest, TheCountDoesNotDrift) {
  Create(kWide);
  const auto work = [&] {
    Store("x", "(a + 1)^5000");
    ValueOf("x/(a + 2)");
    EXPECT_EQ(FailureOf([&] { ValueOf("x^3/0"); }).code(), grpc::INVALID_ARGUMENT);
  };
  work();
  const auto before = static_cast<double>(gauges().cached_bytes);
  for (int i = 0; i < 30; ++i) work();
  EXPECT_NEAR(static_cast<double>(gauges().cached_bytes), before, 1000);
  service().DeleteSession(Proto("name: 'sessions/s'"));
  EXPECT_EQ(gauges().cached_bytes, 0U);
}

TEST_F(CacheTest, EvictionUnderConcurrentUseChangesNoAnswer) {
  options.workers = 4;
  options.max_cache_bytes = 60'000;
  constexpr int kSessions = 6;
  const auto name = [](int k) { return "s" + std::to_string(k % kSessions); };
  const auto in_t = [&](int k) {
    const Proto request("session: 'sessions/" + name(k) +
                        "' calculations { expression: '(a + b)^7' } format { representation: "
                        "REPRESENTATION_PRIMITIVE }");
    return service().Calculate(request).results(0).text();
  };
  std::vector<std::string> expected;
  for (int k = 0; k < kSessions; ++k) {
    Create("field GF(103); root a: a^4 - a - " + std::to_string(k + 1) + "; root b: b^4 - a*b - 1",
           name(k));
    expected.push_back(in_t(k));
  }
  InParallel(6, [&](int thread) {
    const std::string id = "n" + std::to_string(thread);
    const std::string keep = "keep { value_id: '" + id + "' retention: RETENTION_SAVED }";
    for (int i = 0; i < 8 * kSessions; ++i) {
      const int k = thread / 2 + i;
      In(name(k), i < kSessions ? "b" : id + " + b", keep);
      EXPECT_EQ(in_t(k), expected[k % kSessions]);
      EXPECT_EQ(In(name(k), id + " - " + std::to_string(1 + i / kSessions) + "*b"), "0");
    }
  });
  EXPECT_GT(gauges().evictions, 10U);
}

}  // namespace
}  // namespace belvedere::test
