#include <chrono>
#include <string>
#include <vector>

#include "tests/server/service_test.h"

namespace belvedere::test {
namespace {

using std::chrono::seconds;
using testing::ElementsAre;
using testing::IsEmpty;

class SessionTest : public ServiceTest {
 protected:
  v1::Session CreateFrom(const std::string& request) {
    return service().CreateSession(Proto(request)).session();
  }
  client::CallError FailureToCreate(const std::string& request) {
    return FailureOf([&] { CreateFrom(request); });
  }
  v1::Session Get(const std::string& request = "name: 'sessions/s'") {
    return service().GetSession(Proto(request)).session();
  }
};

auto IsMissing(const std::string& field) {
  return IsFailure(grpc::NOT_FOUND, v1::REASON_SESSION_NOT_FOUND, field);
}

TEST_F(SessionTest, DescribesWhatWasCreated) {
  const v1::Session created = CreateFrom(R"pb(
    session_id: "s"
    session {
      tower { text: "field GF(7); root a: 2*a^2 - 1; root b: b^3 - a" }
      plan: PLAN_PLAIN
      workload { stored_products: 9 }
    })pb");
  const std::string expected = R"pb(
    name: "sessions/s"
    tower {
      characteristic: "7"
      degree: 6
      levels { root: "a" degree: 2 }
      levels { root: "b" degree: 3 }
    }
    plan: PLAN_PLAIN
    workload { stored_products: 9 }
    idle_ttl { seconds: 3600 }
    create_time { seconds: 1000 }
    expire_time { seconds: 4660 })pb";
  EXPECT_THAT(created, IsProto(expected));
  EXPECT_THAT(Get(), IsProto(expected));
  EXPECT_THAT(service().ListSessions({}).sessions(), ElementsAre(IsProto(expected)));
  EXPECT_EQ(Get("name: 'sessions/s' format {}").tower().levels(0).text(), "a^2 + 3");
  EXPECT_EQ(Get("name: 'sessions/s' format { signed_residues: true }").tower().levels(1).text(),
            "b^3 - a");
}

TEST_F(SessionTest, TakesAStructuredTower) {
  // a^2 - 1/2 and b^2 - a.
  CreateFrom(R"pb(
    session_id: "s"
    session {
      tower {
        characteristic: "0"
        levels {
          root: "a"
          degree: 2
          packed { width: 1 data: "\xff\x00\x02" denominator: "\x02" }
        }
        levels {
          root: "b"
          degree: 2
          packed { width: 1 data: "\x00\xff\x00\x00\x01" }
        }
      }
    })pb");
  EXPECT_EQ(ValueOf("b^4"), "1/2");
}

TEST_F(SessionTest, APackedTowerCanBeSentBack) {
  Create();
  v1::CreateSessionRequest request = Proto("session_id: 'copy'");
  *request.mutable_session() = Get("name: 'sessions/s' format { encoding: ENCODING_PACKED }");
  service().CreateSession(request);
  EXPECT_THAT(Get("name: 'sessions/copy' format {}").tower(),
              IsProto(Get("name: 'sessions/s' format {}").tower().DebugString()));
}

TEST_F(SessionTest, SaysWhenThePlanCannotBeBuilt) {
  // GF(2)^4 has no generator.
  const std::string tower = "tower { text: 'field GF(2); root a: a^2 + a; root b: b^2 + b' }";
  EXPECT_NE(CreateFrom("session { " + tower + " plan: PLAN_PRIMITIVE }").plan_note(), "");
  EXPECT_EQ(CreateFrom("session { " + tower + " plan: PLAN_PLAIN }").plan_note(), "");
  EXPECT_EQ(SessionNames().size(), 2);
}

TEST_F(SessionTest, RefusesBadDefinitions) {
  const std::string good = "tower { text: 'field QQ' } ";
  EXPECT_THAT(FailureToCreate(""), IsInvalid("session.tower"));
  EXPECT_THAT(FailureToCreate("session { tower { text: 'field QQ' characteristic: '0' } }"),
              IsInvalid("session.tower"));
  EXPECT_THAT(FailureToCreate("session { tower { characteristic: '21' } }"),
              IsInvalid("session.tower", v1::REASON_INVALID_FIELD));
  EXPECT_EQ(FailureToCreate("session { tower { characteristic: 'x' } }").code(),
            grpc::INVALID_ARGUMENT);
  const std::string level = "session { tower { characteristic: '5' levels { root: 'a' degree: 2 ";
  EXPECT_THAT(FailureToCreate(level + "text: 'a^2' } } }"), IsInvalid("session.tower.levels[0]"));
  EXPECT_THAT(FailureToCreate(level + "packed { width: 1 data: '\\001' } } } }"),
              IsInvalid("session.tower.levels[0]", v1::REASON_INVALID_TOWER));
  EXPECT_THAT(FailureToCreate("session { " + good + "plan: 77 }"), IsInvalid("session.plan"));
  for (const char* ttl : {"", "seconds: -1", "seconds: 5 nanos: -1", "seconds: 315360001",
                          "seconds: 9223372036854775807"}) {
    EXPECT_THAT(FailureToCreate("session { " + good + "idle_ttl { " + ttl + " } }"),
                IsInvalid("session.idle_ttl"));
  }
  for (const std::string& id : {std::string("A"), std::string("-a"), std::string("a/b"),
                                std::string("\\n\u00E9"), std::string(64, 'a')}) {
    EXPECT_THAT(FailureOf([&] { Create(kSextic, id); }), IsInvalid("session_id"));
  }
  EXPECT_THAT(FailureToCreate("request_id: '" + std::string(37, 'r') + "'"),
              IsInvalid("request_id"));
  EXPECT_THAT(SessionNames(), IsEmpty());
}

TEST_F(SessionTest, AnIdThatIsTakenLeavesItsSessionAlone) {
  Create();
  EXPECT_THAT(FailureOf([&] { Create("field QQ"); }),
              IsFailure(grpc::ALREADY_EXISTS, v1::REASON_SESSION_EXISTS, "session_id"));
  EXPECT_EQ(Get().tower().degree(), 6);
}

TEST_F(SessionTest, ARetryReturnsTheSameSession) {
  const std::string request = "request_id: 'r' session { tower { text: 'field QQ' } }";
  const std::string name = CreateFrom(request).name();
  EXPECT_EQ(CreateFrom(request).name(), name);
  EXPECT_THAT(FailureToCreate("request_id: 'r' session { tower { text: 'field GF(2)' } }"),
              IsFailure(grpc::ALREADY_EXISTS, v1::REASON_SESSION_EXISTS, "request_id"));
  EXPECT_THAT(SessionNames(), ElementsAre(name));

  Advance(seconds(3660));
  const std::string second = CreateFrom(request).name();
  EXPECT_NE(second, name);
  EXPECT_EQ(CreateFrom(request).name(), second);
  service().DeleteSession(Proto("name: '" + second + "'"));
  EXPECT_NE(CreateFrom(request).name(), second);
}

TEST_F(SessionTest, DeletingDropsTheValues) {
  Create();
  Store("x", "a");
  const auto remove = [&] { service().DeleteSession(Proto("name: 'sessions/s'")); };
  remove();
  EXPECT_THAT(FailureOf(remove), IsMissing("name"));
  EXPECT_THAT(FailureOf([&] { ValueOf("1"); }), IsMissing("session"));
  Create();
  EXPECT_THAT(service().ListValues(Proto("parent: 'sessions/s'")), IsProto(""));
}

TEST_F(SessionTest, ExpiresOnlyWhenIdle) {
  CreateFrom("session_id: 's' session { tower { text: 'field QQ' } idle_ttl { seconds: 10 } }");
  for (int i = 0; i < 3; ++i) {
    Advance(seconds(9));
    EXPECT_EQ(ValueOf("2/4"), "1/2");
  }
  Advance(seconds(9));
  EXPECT_THAT(SessionNames(), ElementsAre("sessions/s"));
  Advance(seconds(2));
  EXPECT_THAT(SessionNames(), IsEmpty());
  EXPECT_THAT(FailureOf([&] { Get(); }), IsMissing("name"));
  EXPECT_EQ(Create().tower().degree(), 6);
}

TEST_F(SessionTest, RefusesMalformedNames) {
  for (const char* name : {"", "s", "sessions/", "sessions/s/values/x", "sessions/\\n\u00E9"}) {
    EXPECT_THAT(FailureOf([&] { Get(std::string("name: '") + name + "'"); }), IsInvalid("name"));
  }
  for (const char* name : {"sessions/s", "sessions/s/values/", "s/values/x"}) {
    EXPECT_THAT(FailureOf([&] { service().GetValue(Proto(std::string("name: '") + name + "'")); }),
                IsInvalid("name"));
  }
}

TEST_F(SessionTest, PagesSurviveChanges) {
  for (const char* id : {"e", "d", "c", "b", "a"}) Create("field QQ", id);
  const v1::ListSessionsResponse first = service().ListSessions(Proto("page_size: 2"));
  ASSERT_EQ(first.sessions_size(), 2);
  EXPECT_EQ(first.sessions(1).name(), "sessions/b");

  service().DeleteSession(Proto("name: 'sessions/b'"));
  const v1::ListSessionsResponse rest =
      service().ListSessions(Proto("page_size: 3 page_token: '" + first.next_page_token() + "'"));
  ASSERT_EQ(rest.sessions_size(), 3);
  EXPECT_EQ(rest.sessions(0).name(), "sessions/c");
  EXPECT_EQ(rest.next_page_token(), "");

  EXPECT_THAT(FailureOf([&] { service().ListSessions(Proto("page_size: -1")); }),
              IsInvalid("page_size"));
  EXPECT_THAT(FailureOf([&] { service().ListSessions(Proto("page_token: '!'")); }),
              IsInvalid("page_token"));
  const Proto misplaced("parent: 'sessions/a' page_token: '" + first.next_page_token() + "'");
  EXPECT_THAT(FailureOf([&] { service().ListValues(misplaced); }), IsInvalid("page_token"));
}

TEST_F(SessionTest, PagesHaveADefaultAndALargestSize) {
  Create();
  std::string batch;
  for (int i = 0; i < 1001; ++i) {
    batch += "calculations { expression: 'a' keep { value_id: 'v" + std::to_string(i) + "' } }";
  }
  Calculate(batch);
  const auto list = [&](const std::string& rest) {
    return service().ListValues(Proto("parent: 'sessions/s' " + rest));
  };
  EXPECT_EQ(list("").values_size(), 100);
  const v1::ListValuesResponse most = list("page_size: 5000");
  EXPECT_EQ(most.values_size(), 1000);
  EXPECT_THAT(list("page_token: '" + most.next_page_token() + "'"),
              IsProto("values { name: 'sessions/s/values/v999' retention: RETENTION_SCRATCH }"));
}

TEST_F(SessionTest, GetsReplacesAndDeletesValues) {
  Create();
  Store("x", "a");
  Calculate("calculations { expression: '-x' keep { value_id: 'x' retention: RETENTION_SAVED } }");
  const Proto name("name: 'sessions/s/values/x'");
  EXPECT_THAT(
      service().GetValue(Proto("name: 'sessions/s/values/x' format { signed_residues: true }")),
      IsProto(R"pb(value {
                     name: "sessions/s/values/x"
                     retention: RETENTION_SAVED
                     element { text: "-a" representation: REPRESENTATION_TRIANGULAR }
                   })pb"));
  service().DeleteValue(name);
  const auto missing = IsFailure(grpc::NOT_FOUND, v1::REASON_VALUE_NOT_FOUND, "name");
  EXPECT_THAT(FailureOf([&] { service().GetValue(name); }), missing);
  EXPECT_THAT(FailureOf([&] { service().DeleteValue(name); }), missing);
}

}  // namespace
}  // namespace belvedere::test
