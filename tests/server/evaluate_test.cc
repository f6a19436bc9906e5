#include <atomic>
#include <chrono>
#include <string>
#include <vector>

#include "tests/server/service_test.h"

namespace belvedere::test {
namespace {

using testing::ElementsAre;
using testing::Pair;
using testing::UnorderedElementsAre;

class EvaluateTest : public ServiceTest {
 protected:
  std::vector<v1::EvaluateResponse> Events(const v1::EvaluateRequest& request) {
    std::vector<v1::EvaluateResponse> events;
    service().Evaluate(request, [&](const auto& event) { events.push_back(event); });
    return events;
  }

  std::vector<v1::Case> Cases(const v1::EvaluateRequest& request) {
    std::vector<v1::Case> cases;
    for (const v1::EvaluateResponse& event : Events(request)) {
      if (event.has_finished_case()) cases.push_back(event.finished_case());
    }
    return cases;
  }

  // The top level of each case, and its one value.
  std::vector<std::pair<std::string, std::string>> Table(const v1::EvaluateRequest& request) {
    std::vector<std::pair<std::string, std::string>> table;
    for (const v1::Case& found : Cases(request)) {
      table.emplace_back(found.tower().levels().rbegin()->text(),
                         found.has_undefined() ? "undefined" : found.values(0).element().text());
    }
    return table;
  }

  client::CallError Failure(const v1::EvaluateRequest& request) {
    return FailureOf([&] { Events(request); });
  }
};

TEST_F(EvaluateTest, StreamsCasesThenStatistics) {
  const std::vector<v1::EvaluateResponse> events =
      Events(Proto("program: 'field QQ; root a: (a - 1)*(a^2 - 2); return 1/(a - 1)'"));
  std::vector<v1::Case> cases;
  int progress = 0;
  for (const v1::EvaluateResponse& event : events) {
    if (event.has_finished_case()) cases.push_back(event.finished_case());
    progress += event.has_progress() ? 1 : 0;
  }
  ASSERT_EQ(cases.size(), 2);
  EXPECT_THAT(cases[0], IsProto(R"pb(
                tower {
                  characteristic: "0"
                  degree: 2
                  levels { root: "a" degree: 2 text: "a^2 - 2" }
                }
                values { element { text: "a + 1" representation: REPRESENTATION_TRIANGULAR } }
              )pb"));
  EXPECT_EQ(cases[1].tower().levels(0).text(), "a - 1");
  EXPECT_EQ(cases[1].undefined().reason(), v1::REASON_DIVISION_BY_ZERO);
  EXPECT_EQ(cases[1].undefined().field(), "program");
  EXPECT_EQ(progress, 1);  // The clock stands still.
  EXPECT_THAT(events.back(), IsProto("statistics { passes: 2 depth: 2 }"));
}

TEST_F(EvaluateTest, StreamsThePrimesOfLongWorkOnly) {
  v1::EvaluateRequest request;
  request.set_program(
      "field QQ; for i in range(20) { f = charpoly([[1, 2^999, 1], [7, 3^999, 1], [1, 2, i]]) }");
  std::atomic<int> pace = 0;  // The milliseconds that pass whenever the clock is read.
  std::atomic<std::int64_t> now = 0;
  options.clock = [&] { return server::Time(std::chrono::milliseconds(now += pace)); };
  const auto reports = [&](int milliseconds) {
    pace = milliseconds;
    int count = 0;
    for (const v1::EvaluateResponse& event : Events(request)) {
      const v1::Progress::Count& primes = event.progress().work().primes();
      if (primes.done() == 0) continue;
      EXPECT_LE(primes.done(), primes.most());
      EXPECT_EQ(event.progress().passes(), 0);
      ++count;
    }
    return count;
  };
  EXPECT_EQ(reports(0), 0);
  const int all = reports(100);
  EXPECT_GE(all, 20);
  EXPECT_THAT(reports(25), testing::AllOf(testing::Gt(0), testing::Lt(all / 2)));
  Stop();
}

TEST_F(EvaluateTest, ReturnsEachKindOfValue) {
  EXPECT_THAT(
      Cases(Proto("program: 'field GF(5); return 1 < 2, -7/2, [[], [element(7)]]'")).at(0).values(),
      ElementsAre(
          IsProto("boolean: true"), IsProto("number: '-7/2'"), IsProto(R"pb(
            list {
              items { list {} }
              items {
                list { items { element { text: "2" representation: REPRESENTATION_TRIANGULAR } } }
              }
            })pb")));
}

TEST_F(EvaluateTest, ReturnsPolynomialsInBothEncodings) {
  Create();
  const std::string program = "program: 'var X; return a*X^2 + 3, X - X' ";
  EXPECT_THAT(Cases(InS(program)).at(0).values(),
              ElementsAre(IsProto("polynomial { text: 'a*X^2 + 3' }"),
                          IsProto("polynomial { text: '0' }")));

  const v1::Case packed = Cases(InS(program + "format { encoding: ENCODING_PACKED }")).at(0);
  std::vector<std::string> coefficients;
  for (const v1::Coefficients& c : packed.values(0).polynomial().coefficients()) {
    coefficients.push_back(Convert("conversions { operand { packed { " + c.DebugString() + " } } }")
                               .results(0)
                               .text());
  }
  EXPECT_THAT(coefficients, ElementsAre("3", "0", "a"));
  EXPECT_THAT(packed.values(1), IsProto("polynomial {}"));
}

TEST_F(EvaluateTest, PrintsListsThatAreTooDeepForProtobuf) {
  const std::vector<v1::Case> cases =
      Cases(Proto("program: 'field QQ; v = 1; for i in range(200) { v = [v] }; return v'"));
  const v1::Value* value = &cases.at(0).values(0);
  int depth = 0;
  for (; value->has_list(); ++depth) value = &value->list().items(0);
  EXPECT_EQ(depth, 32);
  EXPECT_EQ(value->deep_list(), std::string(168, '[') + "1" + std::string(168, ']'));
}

TEST_F(EvaluateTest, APackedCaseCanBecomeASession) {
  const std::vector<v1::Case> cases = Cases(Proto(R"pb(
    program: "field QQ; root a: (a - 1)*(a^2 - 2); return 1/(a - 1)"
    format { encoding: ENCODING_PACKED })pb"));
  service().CreateSession(
      Proto("session_id: 's' session { tower { " + cases.at(0).tower().DebugString() + " } }"));
  const std::string value = cases[0].values(0).element().DebugString();
  EXPECT_EQ(
      Multiply("products { left { " + value + " } right { text: 'a - 1' } }").results(0).text(),
      "1");
}

TEST_F(EvaluateTest, RunsInASessionWithEveryFormOfInput) {
  Create("field QQ; root a: a^2 - 1");
  Store("stored", "10*a");
  EXPECT_THAT(Table(InS(R"pb(
                program: "input x, y, z; if x == 1 { return y } else { return y + z }"
                inputs {
                  key: "x"
                  value { text: "a" }
                }
                inputs {
                  key: "y"
                  value { value_id: "stored" }
                }
                inputs {
                  key: "z"
                  value { packed { width: 1 data: "\x03" } }
                }
              )pb")),
              UnorderedElementsAre(Pair("a - 1", "10"), Pair("a + 1", "-7")));
  EXPECT_EQ(ValueOf("stored*a"), "10");  // The session's tower has not been split.
}

TEST_F(EvaluateTest, EveryPlanGivesTheSameCases) {
  for (const std::string plan : {"AUTO", "PLAIN", "ACCELERATED", "PRIMITIVE"}) {
    EXPECT_THAT(
        Table(Proto("plan: PLAN_" + plan +
                    " program: 'field QQ; root a: a^2 - 3; root b: b^2 - 3; return 6/(a + b)'")),
        UnorderedElementsAre(Pair("b - a", "a"), Pair("b + a", "undefined")));
  }
}

TEST_F(EvaluateTest, LaysEachFaultOnItsField) {
  Create();
  const std::string program = "program: 'field QQ; input x; return x' ";
  EXPECT_THAT(Failure(Proto("program: 'field QQ; return 1 +'")),
              IsInvalid("program", v1::REASON_SYNTAX));
  EXPECT_THAT(Failure(Proto("program: 'field QQ; return [1][1]'")),
              IsInvalid("program", v1::REASON_INDEX));
  EXPECT_THAT(Failure(Proto("program: 'field QQ; return true + 1'")),
              IsInvalid("program", v1::REASON_TYPE));
  EXPECT_THAT(Failure(Proto(program + "inputs { key: 'x' value { text: '1 +' } }")),
              IsInvalid("inputs[x]", v1::REASON_SYNTAX));
  EXPECT_THAT(Failure(Proto(program + "inputs { key: 'x' value { value_id: 'y' } }")),
              IsInvalid("inputs[x]"));
  EXPECT_THAT(Failure(Proto(program + "format { representation: REPRESENTATION_PRIMITIVE }")),
              IsInvalid("format"));
  EXPECT_THAT(Failure(InS("program: 'return 1' plan: PLAN_PLAIN")), IsInvalid("plan"));
  EXPECT_THAT(Failure(Proto("program: 'return 1' session: 'sessions/t'")),
              IsFailure(grpc::NOT_FOUND, v1::REASON_SESSION_NOT_FOUND, "session"));
}

TEST_F(EvaluateTest, ASmallValueWithAVastPrintedFormIsRefused) {
  options.max_message_bytes = 1 << 16;
  EXPECT_EQ(
      Failure(Proto("program: 'field QQ; v = []; for i in range(20) { v = [v, v] }; return v'"))
          .error()
          .limit(),
      "max_message_bytes");
}

TEST_F(EvaluateTest, ShorthandTakesAFieldAndConditions) {
  v1::EvaluateRequest request;
  request.set_shorthand(true);
  request.set_field("GF(3^2, g)");
  request.set_program("root b: b^2 - g^2; b + g");
  (*request.mutable_conditions())["b"] = "b - g";
  EXPECT_THAT(Table(request), ElementsAre(Pair("b + 2*g", "2*g")));

  (*request.mutable_conditions())["b"] = "b - h";
  EXPECT_EQ(Failure(request).error().field(), "conditions[b]");
  request.set_session("sessions/any");
  EXPECT_EQ(Failure(request).error().field(), "field");
}

}  // namespace
}  // namespace belvedere::test
