// Several servers on one PostgreSQL database.
#include <atomic>
#include <csignal>
#include <deque>
#include <map>
#include <optional>
#include <random>
#include <string>

#include "tests/server/service_test.h"
#include "tests/support/postgres.h"

namespace belvedere::test {
namespace {

class ReplicaTest : public ServiceTest {
 protected:
  ReplicaTest() {
    options.open_database = [this] { return server::sql::OpenPostgres(postgres.url(), timeout); };
  }
  void TearDown() override { Restart(); }

  // Replica 0 is service().
  client::Client Replica(std::size_t index) {
    if (index == 0) return service();
    while (others_.size() < index) others_.emplace_back(options);
    return client::Client(others_[index - 1].InProcessChannel(), {.retry_time = {}});
  }

  void Write(std::size_t replica, const std::string& id, int number, bool saved) {
    Replica(replica).Calculate(InS("calculations { expression: '" + std::to_string(number) +
                                   "' keep { value_id: '" + id + "' " +
                                   (saved ? "retention: RETENTION_SAVED" : "") + " } }"));
  }

  std::optional<int> Read(std::size_t replica, const std::string& id) {
    try {
      return std::stoi(Replica(replica)
                           .GetValue(Proto("name: 'sessions/s/values/" + id + "'"))
                           .value()
                           .element()
                           .text());
    } catch (const client::CallError& failure) {
      if (failure.error().reason() != v1::REASON_VALUE_NOT_FOUND) throw;
      return std::nullopt;
    }
  }

  PostgresServer postgres;
  std::chrono::seconds timeout{30};

 private:
  std::deque<server::Server> others_;
};

TEST_F(ReplicaTest, AnyServesASessionInTheSameCoordinates) {
  // No linear form generates this tower.
  Create(
      "field GF(2); root a: a^2 + a + 1; root b: b^2 + b + a; root c: c^2 + c + a*b; root d: d^2 + "
      "d");
  for (const std::string representation : {"ACCELERATED", "PRIMITIVE"}) {
    const Proto request =
        InS("calculations { expression: 'a*c + b*d' } format { representation: REPRESENTATION_" +
            representation + " }");
    v1::ConvertRequest back = InS("");
    *back.add_conversions()->mutable_operand() = Replica(0).Calculate(request).results(0);
    EXPECT_EQ(Replica(1).Convert(back).results(0).text(), "b*d + a*c");
  }
}

TEST_F(ReplicaTest, ADeletedSessionIsGoneFromAll) {
  Create("field QQ");
  Write(0, "x", 7, true);
  Write(1, "y", 8, false);
  EXPECT_EQ(Read(1, "x"), 7);
  service().DeleteSession(Proto("name: 'sessions/s'"));
  EXPECT_EQ(FailureOf([&] { Read(1, "y"); }).error().reason(), v1::REASON_SESSION_NOT_FOUND);
  Create("field GF(5)");
  EXPECT_EQ(Read(1, "x"), std::nullopt);
  Write(1, "x", 7, true);
  EXPECT_EQ(Read(0, "x"), 2);
}

// Scratch may be lost once another replica has written. Nothing else may differ from the model.
TEST_F(ReplicaTest, RandomWritesAreNeverReadStale) {
  struct Held {
    int number;
    bool saved;
    bool at_risk = false;
  };
  Create("field QQ");
  std::map<std::string, Held> model;
  std::mt19937 random(1);
  std::size_t writer = 0;
  for (int step = 1; step < 1500; ++step) {
    const std::size_t replica = random() % 4 == 0 ? random() % 3 : writer;
    const std::string id = "x" + std::to_string(random() % 3);
    const auto action = random() % 8;
    if (action >= 4) {
      const std::optional<int> read = Read(replica, id);
      const auto held = model.find(id);
      if (held == model.end()) {
        ASSERT_EQ(read, std::nullopt) << step;
      } else if (read || held->second.saved || (replica == writer && !held->second.at_risk)) {
        ASSERT_EQ(read, held->second.number) << step;
      }
      continue;
    }
    for (auto& [other, held] : model) held.at_risk = held.at_risk || replica != writer;
    writer = replica;
    if (action == 0) {
      FailureOf(
          [&] { Replica(replica).DeleteValue(Proto("name: 'sessions/s/values/" + id + "'")); });
      model.erase(id);
    } else {
      Write(replica, id, step, action == 1);
      model.insert_or_assign(id, Held{step, action == 1});
    }
  }
}

TEST_F(ReplicaTest, AReaderNeverFallsBehindAnAcknowledgedWrite) {
  Create("field QQ");
  Replica(2);
  Write(0, "x", 0, true);
  constexpr int kLast = 150;
  std::atomic<int> acknowledged = 0;
  InParallel(5, [&](int thread) {
    for (int i = 1; thread == 0 ? i <= kLast : acknowledged < kLast; ++i) {
      if (thread == 0) {
        Write(i / 2 % 3, "x", i, true);
        acknowledged = i;
      } else if (thread == 1) {
        Write(i % 3, "y", i, i % 2 == 0);
      } else {
        const int least = acknowledged;
        ASSERT_GE(Read(thread % 3, "x"), least);
      }
    }
  });
}

TEST_F(ReplicaTest, UseThroughOneKeepsASessionAliveForAll) {
  Replica(1);
  Create();
  for (int i = 0; i < 3; ++i) {
    Advance(std::chrono::minutes(50));
    Replica(1).GetSession(Proto("name: 'sessions/s'"));
  }
  EXPECT_THAT(SessionNames(), testing::ElementsAre("sessions/s"));
  Advance(std::chrono::minutes(62));
  EXPECT_THAT(SessionNames(), testing::IsEmpty());
}

TEST_F(ReplicaTest, TheyStartAndCreateTogether) {
  std::vector<std::string> names(4);
  InParallel(4, [&](int i) {
    const server::Server replica(options);
    names[i] = client::Client(replica.InProcessChannel())
                   .CreateSession(Proto("request_id: 'r' session { tower { text: 'field QQ' } }"))
                   .session()
                   .name();
  });
  EXPECT_THAT(names, testing::Each(names[0]));
  EXPECT_THAT(SessionNames(), testing::ElementsAre(names[0]));
}

TEST_F(ReplicaTest, CallsFailWhileTheDatabaseIsAwayAndThenRecover) {
  Create("field QQ");
  Write(0, "x", 7, true);
  postgres.Crash();
  const auto unavailable = IsFailure(grpc::UNAVAILABLE, v1::REASON_STORE_UNAVAILABLE, "");
  EXPECT_THAT(FailureOf([&] { Read(0, "x"); }), unavailable);
  EXPECT_THAT(FailureOf([&] { Write(0, "x", 8, true); }), unavailable);
  EXPECT_THAT(FailureOf([&] { Create("field QQ", "t"); }), unavailable);
  EXPECT_NO_THROW(service().Evaluate(Proto("program: 'field QQ; return 1'"), [](const auto&) {}));
  postgres.Start();
  EXPECT_EQ(Read(0, "x"), 7);
  postgres.Crash();
  postgres.Start();
  Write(0, "x", 9, true);
  EXPECT_EQ(Read(1, "x"), 9);
}

TEST_F(ReplicaTest, NoSessionExpiresForAnOutage) {
  Create("field QQ");
  Write(0, "x", 7, true);
  postgres.Crash();
  Advance(std::chrono::hours(5));
  EXPECT_EQ(FailureOf([&] { Read(0, "x"); }).code(), grpc::UNAVAILABLE);
  postgres.Start();
  EXPECT_EQ(Read(0, "x"), 7);
}

TEST_F(ReplicaTest, ADatabaseMayBeRestoredUnderARunningServer) {
  const auto run = [&](const std::vector<const char*>& statements) {
    options.open_database()->Run(server::sql::Database::Access::kChange,
                                 [&](server::sql::Connection& connection) {
                                   for (const char* statement : statements)
                                     connection.Query(statement);
                                 });
  };
  const auto restore = [&] {
    run({"DELETE FROM sessions", "INSERT INTO sessions TABLE a", "INSERT INTO subjects TABLE b",
         "INSERT INTO saved_values TABLE c"});
  };
  Create("field QQ");
  Write(0, "x", 1, true);
  run({"CREATE TABLE a AS TABLE sessions", "CREATE TABLE b AS TABLE subjects",
       "CREATE TABLE c AS TABLE saved_values"});
  Write(0, "x", 2, true);
  restore();
  Write(1, "x", 3, true);
  EXPECT_EQ(Read(0, "x"), 3);
  Create("field GF(5)", "lost");
  restore();
  Replica(1).CreateSession(Proto("session_id: 't' session { tower { text: 'field GF(7)' } }"));
  EXPECT_EQ(service().GetSession(Proto("name: 'sessions/t'")).session().tower().characteristic(),
            "7");
}

TEST_F(ReplicaTest, ADatabaseThatFallsSilentHoldsNoCallForEver) {
  using server::sql::Connection;
  timeout = std::chrono::seconds(1);
  const auto database = options.open_database();
  const auto backend = [&] {
    std::int64_t id = 0;
    database->Run(server::sql::Database::Access::kRead, [&](Connection& connection) {
      id = connection.Query("SELECT CAST(pg_backend_pid() AS BIGINT)")[0][0].integer;
    });
    return static_cast<pid_t>(id);
  };
  const pid_t silent = backend();
  ASSERT_GT(silent, 1);
  kill(silent, SIGSTOP);
  EXPECT_THAT(backend, testing::ThrowsMessage<server::sql::Failure>(
                           testing::HasSubstr("has not answered for 1 s")));
  kill(silent, SIGCONT);
  EXPECT_NE(backend(), silent);
}

TEST(PostgresUrlTest, AFailureDoesNotShowThePassword) {
  const Folder empty;
  for (const std::string& url : {std::string("postgresql://u:hunter2@[/db"),
                                 "postgresql://u:hunter2@/db?host=" + empty.Path("")}) {
    EXPECT_THAT([&] { server::sql::OpenPostgres(url, std::chrono::seconds(5)); },
                testing::ThrowsMessage<std::runtime_error>(
                    testing::AllOf(testing::HasSubstr("cannot open the PostgreSQL store"),
                                   testing::Not(testing::HasSubstr("hunter2")))));
  }
}

}  // namespace
}  // namespace belvedere::test
