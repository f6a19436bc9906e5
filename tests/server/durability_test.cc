// What a restart keeps, and what a full, damaged or foreign store does.
#include <filesystem>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "tests/server/store_test.h"

namespace belvedere::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

class DurabilityTest : public EachStoreTest {};

INSTANTIATE_TEST_SUITE_P(Stores, DurabilityTest, testing::Values("Sqlite", "Postgres"),
                         [](const auto& test) { return test.param; });

using SqliteTest = StoreTest;

MATCHER(IsDamage, "") {
  *result_listener << arg.error().ShortDebugString();
  return arg.code() == grpc::DATA_LOSS && arg.error().reason() == v1::REASON_STORE_DAMAGED;
}

TEST_P(DurabilityTest, ValuesAndTheirCoordinatesSurvive) {
  for (const std::string field : {"GF(103)", "GF(2^127 - 1)", "QQ"}) {
    const v1::Session created =
        Create("field " + field + "; root a: 3*a^2 - 5; root u: u - a; root b: b^3 - u - 1/7");
    Save("x", "(a + b/2)^9");
    Save("zero", "0");
    const auto forms = [&] {
      return std::vector{Get("x"), Get("x", "ACCELERATED"), Get("x", "PRIMITIVE"), Get("zero")};
    };
    const std::vector<std::string> before = forms();
    Restart();
    EXPECT_EQ(service().GetSession(Proto("name: 'sessions/s'")).session().DebugString(),
              created.DebugString());
    EXPECT_EQ(forms(), before);
    EXPECT_EQ(ValueOf("x - (a + b/2)^9"), "0");
    service().DeleteSession(Proto("name: 'sessions/s'"));
  }
}

// The two roots of the second level agree to 150 digits.
TEST_P(DurabilityTest, ChosenRootsStayTheSameNumbers) {
  const v1::Session created = Create(
      "field QQ; root s: s^2 - 2 near -1; root r: (r - s)^2 + 3/10^300 near -I; root a: a^2 - r");
  Save("x", "(r - s)*10^150");
  const auto decimals = [&] {
    return Calculate("calculations { expression: 'x + s' } format { digits: 5 }").results(0).text();
  };
  EXPECT_EQ(decimals(), "-1.4142 - 1.7321*I");
  Restart();
  EXPECT_EQ(service().GetSession(Proto("name: 'sessions/s'")).session().DebugString(),
            created.DebugString());
  EXPECT_EQ(decimals(), "-1.4142 - 1.7321*I");
}

TEST_P(DurabilityTest, NothingReplacedOrDeletedComesBack) {
  Create();
  for (const char* id : {"deleted", "resaved", "scratched"}) Save(id, "a");
  Store("scratch", "b");
  Restart();
  service().DeleteValue(Proto("name: 'sessions/s/values/deleted'"));
  Save("resaved", "b");
  Store("scratched", "b");
  Restart();
  EXPECT_THAT(ValueIds(), ElementsAre("resaved"));
  EXPECT_EQ(Get("resaved"), "b");

  service().DeleteSession(Proto("name: 'sessions/s'"));
  Restart();
  EXPECT_THAT(SessionNames(), IsEmpty());
  Create();
  Restart();
  EXPECT_THAT(ValueIds(), IsEmpty());
}

TEST_P(DurabilityTest, OnlyARunningServerCountsIdleTime) {
  Create(kSextic, "old");
  Create();
  Save("x", "a");
  Advance(2h);
  Create();  // In the place of the one that has expired.
  Restart();
  Advance(100h);
  EXPECT_THAT(SessionNames(), ElementsAre("sessions/s"));
  EXPECT_THAT(ValueIds(), IsEmpty());
}

TEST_P(DurabilityTest, ARetryAfterARestartFindsItsSession) {
  const auto create = [&](const std::string& field) {
    return service()
        .CreateSession(Proto("request_id: '\\' OR 1' session { tower { text: '" + field + "' } }"))
        .session()
        .name();
  };
  const std::string name = create("field QQ");
  Restart();
  EXPECT_EQ(create("field QQ"), name);
  EXPECT_THAT(FailureOf([&] { create("field GF(2)"); }),
              IsFailure(grpc::ALREADY_EXISTS, v1::REASON_SESSION_EXISTS, "request_id"));
}

TEST_P(DurabilityTest, RacingWritersLeaveTheStoreAsTheMemory) {
  Create();
  Save("x", "0");
  Restart();
  service();
  {
    std::vector<std::jthread> threads;
    for (const char* root : {"a", "b"}) {
      threads.emplace_back([this, root] {
        for (int i = 0; i < 20; ++i) Save("x", std::string("x + ") + root);
      });
    }
  }
  const std::string last = Get("x");
  Restart();
  EXPECT_EQ(Get("x"), last);
}

TEST_P(DurabilityTest, AFullStoreRefusesAWholeBatch) {
  max_store_bytes = 100'000;
  if (postgres) {
    Tamper(
        {"CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'",
         "CREATE TRIGGER fill AFTER INSERT ON saved_values FOR EACH ROW WHEN (length(NEW.content) "
         "> 100000) EXECUTE FUNCTION fill()",
         "CREATE TRIGGER fill AFTER INSERT ON subjects FOR EACH ROW WHEN (length(NEW.content) > "
         "100000) EXECUTE FUNCTION fill()"});
  }
  Create("field QQ; root a: a^2 - 2");
  Save("x", "a");
  EXPECT_THAT(FailureOf([&] { Calculate(Saving("x", "1") + Saving("y", "2^1000000")); }),
              IsFailure(grpc::RESOURCE_EXHAUSTED, v1::REASON_STORE_FULL, ""));
  EXPECT_THAT(FailureOf([&] { Create("field QQ; root a: a^2 - 2^1000000", "t"); }),
              IsFailure(grpc::RESOURCE_EXHAUSTED, v1::REASON_STORE_FULL, ""));
  Save("z", "x + 1");
  Restart();
  EXPECT_THAT(SessionNames(), ElementsAre("sessions/s"));
  EXPECT_THAT(ValueIds(), ElementsAre("x", "z"));
  EXPECT_EQ(Get("x"), "a");
  EXPECT_EQ(Get("z"), "a + 1");
}

TEST_P(DurabilityTest, TheNumberOfSessionsIsLimited) {
  options.max_sessions = 2;
  Create(kSextic, "first");
  Create(kSextic, "second");
  EXPECT_EQ(FailureOf([&] { Create(); }).error().limit(), "max_sessions");
  Advance(2h);
  EXPECT_EQ(Create().name(), "sessions/s");
}

TEST_P(DurabilityTest, ALoweredLimitLosesNothing) {
  Create();
  Save("x", "a*b");
  Restart();
  options.limits.max_degree = 5;
  EXPECT_EQ(FailureOf([&] { Get("x"); }).error().limit(), "max_degree");
  Restart();
  options.limits.max_degree = 6;
  EXPECT_EQ(ValueOf("x - a*b"), "0");
}

TEST_P(DurabilityTest, ADamagedValueSpoilsNoOther) {
  Create();
  Save("x", "a");
  Save("y", "b");
  // The last coefficient becomes 1, which leaves a valid message.
  Tamper({postgres ? "UPDATE saved_values SET content = set_byte(content, length(content) - 1, 1) "
                     "WHERE id = 'x'"
                   : "UPDATE saved_values SET content = CAST(substr(content, 1, length(content) - "
                     "1) || x'01' AS BLOB) "
                     "WHERE id = CAST('x' AS BLOB)"});
  EXPECT_THAT(FailureOf([&] { Get("x"); }), IsDamage());
  EXPECT_EQ(Get("y"), "b");
  Save("x", "a");
  EXPECT_EQ(Get("x"), "a");
}

TEST_P(DurabilityTest, ADamagedSessionCanBeDeleted) {
  Create(kSextic, "other");
  for (const char* damage : {"UPDATE subjects SET content = substr(content, 2) WHERE session IN "
                             "(SELECT key FROM sessions WHERE length(id) = 1)",
                             "UPDATE sessions SET summary = id WHERE length(id) = 1"}) {
    Create();
    Tamper({damage});
    EXPECT_THAT(FailureOf([&] { ValueOf("a"); }), IsDamage());
    EXPECT_THAT(SessionNames(), ElementsAre("sessions/other", "sessions/s"));
    service().DeleteSession(Proto("name: 'sessions/s'"));
  }
  EXPECT_EQ(service()
                .Calculate(Proto("session: 'sessions/other' calculations { expression: 'a^2' }"))
                .results(0)
                .text(),
            "5");
}

TEST_P(DurabilityTest, ANewerFormatIsRefusedUntouched) {
  Create();
  Tamper({postgres ? "UPDATE belvedere SET format = 4" : "PRAGMA user_version = 4"});
  ExpectRefusedUntouched("it has format 4, and this release reads formats up to 3");
}

TEST_F(SqliteTest, ASessionInAFullStoreStaysAliveAndCanMakeRoom) {
  max_store_bytes = 100'000;
  Create("field QQ");
  int count = 0;
  const auto save = [&] { Save("x" + std::to_string(count), "2^8000"); };
  while (FailureOf(save).code() == grpc::OK) ASSERT_LT(++count, 100);
  for (int i = 0; i < 3; ++i) {
    Advance(50min);
    EXPECT_EQ(ValueOf("x0 - 2^8000"), "0");
  }
  for (int i = 0; i < 10; ++i)
    service().DeleteValue(Proto("name: 'sessions/s/values/x" + std::to_string(i) + "'"));
  EXPECT_NO_THROW(save());
}

TEST_F(SqliteTest, AValueThatIsNamedAsAKeywordCanBeReadAndDeleted) {
  Create();
  Save("if", "a");
  Restart();
  EXPECT_EQ(Get("if"), "a");
  EXPECT_EQ(ValueOf("if"), "a");
  service().DeleteValue(Proto("name: 'sessions/s/values/if'"));
  EXPECT_THAT(ValueIds(), IsEmpty());
}

TEST_F(SqliteTest, AnotherFileIsRefusedUntouched) {
  Tamper({"PRAGMA application_id = 0"});
  ExpectRefusedUntouched("it is not a store of Belvedere");
  folder.Write("store.sqlite", std::string(5000, 'x'));
  ExpectRefusedUntouched("the store is damaged");
}

TEST_F(SqliteTest, TwoServersCannotShareAStore) {
  Create();
  Restart();
  service();
  EXPECT_THAT([&] { server::Server{options}; },
              ThrowsMessage<std::runtime_error>(HasSubstr("another process is using the store")));
}

class FixtureTest : public EachStoreTest {};

INSTANTIATE_TEST_SUITE_P(Formats, FixtureTest,
                         testing::Values("Sqlite1", "Sqlite2", "Sqlite3", "Postgres2", "Postgres3"),
                         [](const auto& test) { return test.param; });

// Never regenerate a fixture, or change what is expected of it: users have such stores.
TEST_P(FixtureTest, OpensWhole) {
  const char format = GetParam().back();
  const std::string stem = std::string(BELVEDERE_SOURCE "/tests/server/fixtures/format-") + format;
  if (postgres) {
    postgres->Psql({"-f", stem + ".sql"});
  } else {
    std::filesystem::copy_file(stem + ".sqlite", folder.Path("store.sqlite"));
  }
  Advance(std::chrono::years(100));
  // What the server before an upgrade did has no receipts.
  EXPECT_EQ(RetryWindow() == 4min, format == '3');
  Restart();
  EXPECT_THAT(SessionNames(), ElementsAre("sessions/big", "sessions/rational", "sessions/word"));
  EXPECT_EQ(Get("x", "TRIANGULAR", "word"), "a*b + 7");
  EXPECT_EQ(Get("x", "PRIMITIVE", "word"), "T^4 + 102*T + 7");
  EXPECT_EQ(Get("x", "TRIANGULAR", "big"),
            "170141183460469231731687303715884105726*j + 1267650600228229401496703205376*i");
  EXPECT_EQ(Get("x", "TRIANGULAR", "rational"), "-5*t + 1/3*s");
  EXPECT_EQ(Get("x", "ACCELERATED", "rational"), "8/3*T1^3 - 29*T1");
  EXPECT_EQ(Get("x", "PRIMITIVE", "rational"), "8/3*T^3 - 29*T");

  // What is made after it, and what expires, leaves the rest as it was.
  Advance(59min);
  Create();
  Save("x", "a");
  EXPECT_EQ(Get("x", "TRIANGULAR", "word"), "a*b + 7");
  Advance(3min);
  EXPECT_THAT(SessionNames(), ElementsAre("sessions/s", "sessions/word"));
}

}  // namespace
}  // namespace belvedere::test
