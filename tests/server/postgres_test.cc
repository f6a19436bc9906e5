// PostgreSQL as it is found in the wild: behind a pooler, with lax settings, read-only, or shared
// with replicas of the first release.
#include <array>
#include <stdexcept>
#include <string>

#include "tests/server/store_test.h"

namespace belvedere::test {
namespace {

using namespace std::chrono_literals;

class PostgresTest : public StoreTest {
 protected:
  PostgresTest() {
    options.open_database = [this] { return server::sql::OpenPostgres(url, 30s); };
  }
  void TearDown() override { Restart(); }

  PostgresServer postgres;
  std::string url = postgres.url();
};

TEST_F(PostgresTest, WorksThroughPgBouncerInTransactionMode) {
  url = postgres.StartPooler();
  Create("field QQ");
  {
    const server::Server other(options);
    const std::array replicas = {service(), client::Client(other.InProcessChannel())};
    InParallel(4, [&](int thread) {
      const std::string id = "x" + std::to_string(thread);
      replicas[0].Calculate(InS(Saving(id, "0")));
      for (int i = 0; i < 10; ++i) replicas[i % 2].Calculate(InS(Saving(id, id + " + 1")));
    });
  }
  Restart();
  EXPECT_EQ(ValueOf("x0 + x1 + x2 + x3"), "40");
  service().DeleteSession(Proto("name: 'sessions/s'"));
  EXPECT_THAT(SessionNames(), testing::IsEmpty());

  // Each transaction has its settings, and leaves none for the pooler's other clients.
  const auto database = options.open_database();
  const auto lock_timeout = [&](server::sql::Database::Access access) {
    std::string setting;
    database->Run(access, [&](server::sql::Connection& connection) {
      setting = connection.Query("SHOW lock_timeout")[0][0].bytes;
    });
    return setting;
  };
  for (int i = 0; i < 3; ++i)
    EXPECT_EQ(lock_timeout(server::sql::Database::Access::kChange), "30s");
  for (int i = 0; i < 3; ++i) EXPECT_EQ(lock_timeout(server::sql::Database::Access::kRead), "0");
}

TEST_F(PostgresTest, AWriteSurvivesACrashThoughCommitsAreSetNotToWait) {
  postgres.Psql({"-c", "ALTER SYSTEM SET synchronous_commit = off", "-c",
                 "ALTER SYSTEM SET wal_writer_delay = '10s'"});
  postgres.Crash();
  postgres.Start();
  Create();
  Save("x", "a");
  postgres.Crash();
  postgres.Start();
  Restart();
  EXPECT_EQ(Get("x"), "a");
}

TEST_F(PostgresTest, AReadOnlyDatabaseSaysSoAndIsStillRead) {
  Create();
  Save("x", "a");
  Restart();
  url += "&options=-c%20default_transaction_read_only%3Don";
  Advance(5h);
  EXPECT_EQ(Get("x"), "a");
  EXPECT_THAT(SessionNames(), testing::ElementsAre("sessions/s"));
  const client::CallError failure = FailureOf([&] { Save("x", "b"); });
  EXPECT_THAT(failure, IsFailure(grpc::UNAVAILABLE, v1::REASON_STORE_READ_ONLY, ""));
  EXPECT_THAT(failure.what(), testing::HasSubstr("the store is read-only"));
}

TEST_F(PostgresTest, ADeletionNeedsNoRoomForItsReceipt) {
  Create();
  Save("x", "a");
  postgres.Psql(
      {"-c",
       "CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';"
       "CREATE TRIGGER fill AFTER INSERT ON receipts EXECUTE FUNCTION fill()"});
  service().DeleteValue(Proto("name: 'sessions/s/values/x'"));
  EXPECT_THAT(ValueIds(), testing::IsEmpty());
  service().DeleteSession(Proto("name: 'sessions/s'"));
  EXPECT_THAT(SessionNames(), testing::IsEmpty());
}

TEST_F(PostgresTest, NoWriteMayBeRepeatedWhileAnOlderReplicaRuns) {
  Create();
  Restart();  // This server's own deletions do not count.
  EXPECT_EQ(RetryWindow(), 4min);
  // As an older replica removes expired sessions.
  postgres.Psql({"-c", "DELETE FROM sessions WHERE expires <= 1"});
  EXPECT_EQ(RetryWindow(), 0s);
}

TEST_F(PostgresTest, ARepeatMayReachAnotherReplica) {
  Create("field QQ");
  const server::Server other(options);
  const client::Client elsewhere(other.InProcessChannel());
  Save("x", "3");
  const Proto square = InS("request_id: 'r' " + Saving("x", "x*x"));
  InParallel(2, [&](int twin) { (twin == 0 ? service() : elsewhere).Calculate(square); });
  elsewhere.Calculate(square);
  EXPECT_EQ(Get("x"), "9");

  // The other replica refuses the repeat for want of y, so the first attempt's y must go too.
  Store("y", "3");
  const Proto scratch =
      InS("request_id: 's' calculations { expression: 'y*y' keep { value_id: 'y' } }");
  service().Calculate(scratch);
  EXPECT_EQ(FailureOf([&] { elsewhere.Calculate(scratch); }).error().reason(),
            v1::REASON_UNKNOWN_NAME);
  EXPECT_THAT(ValueIds(), testing::ElementsAre("x"));
}

TEST_F(PostgresTest, AnUpgradeThatFailsChangesNothing) {
  postgres.Psql({"-f", BELVEDERE_SOURCE "/tests/server/fixtures/format-2.sql"});
  postgres.Psql({"-c", "CREATE TABLE receipts ()"});
  EXPECT_THROW(service(), std::runtime_error);
  postgres.Psql({"-c", "DROP TABLE receipts"});
  EXPECT_EQ(Get("x", "TRIANGULAR", "word"), "a*b + 7");
}

}  // namespace
}  // namespace belvedere::test
