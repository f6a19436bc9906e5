// Tokens, and whose a session is.
#include <mutex>
#include <string>
#include <vector>

#include "tests/server/service_test.h"

namespace belvedere::test {
namespace {

class IdentityTest : public ServiceTest {
 protected:
  IdentityTest() {
    options.security.tokens = {{"ada", "first"}, {"ben", "second"}, {"ada", "third"}};
  }

  client::Client As(const std::string& token) {
    return client::Client(channel(), {.token = token});
  }

  static Proto Creation(const std::string& field) {
    return Proto("session_id: 's' request_id: 'r' session { tower { text: 'field " + field +
                 "' } }");
  }
};

TEST_F(IdentityTest, ACallNeedsAKnownToken) {
  for (const char* token : {"", "firs", "first0", "FIRST", "ada"}) {
    EXPECT_THAT(FailureOf([&] { As(token).ListSessions({}); }),
                IsFailure(grpc::UNAUTHENTICATED, v1::REASON_UNAUTHENTICATED, ""));
    EXPECT_EQ(FailureOf([&] {
                As(token).Evaluate(Proto("program: 'field QQ'"), [](const auto&) {});
              }).code(),
              grpc::UNAUTHENTICATED);
  }
  EXPECT_EQ(As("first").ListSessions({}).sessions_size(), 0);
  EXPECT_THROW(As("a\r\nb"), std::invalid_argument);
}

TEST_F(IdentityTest, ToOthersASessionDoesNotExist) {
  const Proto name("name: 'sessions/s'");
  const Proto value("name: 'sessions/s/values/x'");
  const auto answers = [&] {
    const client::Client ben = As("second");
    const std::vector<std::function<void()>> calls = {
        [&] { ben.GetSession(name); },
        [&] { ben.DeleteSession(name); },
        [&] { ben.GetValue(value); },
        [&] { ben.DeleteValue(value); },
        [&] { ben.ListValues(Proto("parent: 'sessions/s'")); },
        [&] { ben.Multiply(InS("")); },
        [&] { ben.Convert(InS("")); },
        [&] { ben.Calculate(InS("")); },
        [&] { ben.Evaluate(InS(""), [](const auto&) {}); },
        [&] { ben.Present(InS("")); },
        [&] { ben.Explain(InS("")); },
        [&] { ben.ComputeInvariants(InS("")); },
        [&] { ben.Factor(InS("")); },
        [&] { ben.Reduce(InS("")); },
        [&] { ben.Recombine(InS("")); },
        [&] { ben.EvaluateAtPoints(InS(""), [](const auto&) {}); },
        [&] { ben.FindVanishingPolynomial(InS("")); }};
    std::string text = ben.ListSessions({}).DebugString();
    for (const auto& call : calls) {
      const client::CallError failure = FailureOf(call);
      EXPECT_EQ(failure.error().reason(), v1::REASON_SESSION_NOT_FOUND);
      text += failure.error().DebugString();
    }
    return text;
  };
  const std::string before = answers();
  As("first").CreateSession(Creation("QQ"));
  As("first").Calculate(
      InS("calculations { expression: '7' keep { value_id: 'x' retention: RETENTION_SAVED } }"));
  EXPECT_EQ(answers(), before);
  Restart();
  EXPECT_EQ(answers(), before);

  As("second").CreateSession(Creation("GF(5)"));
  EXPECT_EQ(As("second").Calculate(InS("calculations { expression: '7' }")).results(0).text(), "2");
  As("second").DeleteSession(name);
  EXPECT_EQ(As("third").GetValue(value).value().element().text(), "7");
}

TEST_F(IdentityTest, EachCallIsReportedOnce) {
  std::mutex mutex;
  std::vector<std::string> reports;
  options.on_call = [&](const server::CallReport& call) {
    const std::scoped_lock lock(mutex);
    reports.push_back(std::string(call.method) + ' ' + std::to_string(call.code) + ' ' +
                      call.reason + ' ' + call.identity + ' ' + call.session_id);
  };
  As("first").CreateSession(Creation("QQ"));
  FailureOf([&] { As("third").Calculate(InS("calculations { expression: '1/0' }")); });
  FailureOf([&] { As("second").GetSession(Proto("name: 'sessions/no id'")); });
  FailureOf([&] { As("fourth").ListSessions({}); });
  Restart();
  EXPECT_THAT(reports, testing::UnorderedElementsAre("CreateSession 0  ada s",
                                                     "Calculate 3 DIVISION_BY_ZERO ada s",
                                                     "GetSession 3 INVALID_ARGUMENT ben ",
                                                     "ListSessions 16 UNAUTHENTICATED  "));
}

}  // namespace
}  // namespace belvedere::test
