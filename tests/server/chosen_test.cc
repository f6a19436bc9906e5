// Chosen roots, their squares and decimals in the RPCs.
#include "service_test.h"

namespace belvedere::test {
namespace {

class ChosenRootsTest : public ServiceTest {
 protected:
  std::vector<v1::Case> CasesOf(const std::string& request) {
    std::vector<v1::Case> cases;
    service().Evaluate(Proto("shorthand: true " + request), [&](const v1::EvaluateResponse& event) {
      if (event.has_finished_case()) cases.push_back(event.finished_case());
    });
    return cases;
  }
};

TEST_F(ChosenRootsTest, ACaseHasASquareForEach) {
  EXPECT_THAT(CasesOf("program: 'root r: r^2 + r + 1 near I; r + sqrt(2), r*X'"),
              testing::ElementsAre(IsProto(R"pb(
                tower { characteristic: "0" degree: 1 }
                values { algebraic: "sqrt(2) + r" }
                values {
                  polynomial {
                    text: "r*X"
                    values {
                      items { number: "0" }
                      items { algebraic: "r" }
                    }
                  }
                }
                chosen_roots {
                  root: "r"
                  degree: 2
                  text: "r^2 + r + 1"
                  choice { real: "-0.5" imaginary: "0.866" radius: "0.001" }
                }
              )pb")));
}

TEST_F(ChosenRootsTest, DecimalsComeOnRequest) {
  Create("field QQ; root a: a^3 - 2");
  Store("v", "a + 1");
  const std::vector<v1::Case> cases =
      CasesOf("session: 'sessions/s' program: 'v' solutions: SOLUTIONS_REAL format { digits: 6 }");
  ASSERT_EQ(cases.size(), 1);
  EXPECT_EQ(cases[0].values(0).decimal(), "2.25992");
  EXPECT_EQ(cases[0].chosen_roots(0).choice().decimal(), "1.25992");
  for (const char* rest : {"format { digits: 6 encoding: ENCODING_PACKED }", "solutions: 9",
                           "solutions: SOLUTIONS_REAL combine: true"}) {
    EXPECT_EQ(FailureOf([&] { CasesOf(std::string("program: '1' ") + rest); }).code(),
              grpc::INVALID_ARGUMENT);
  }
}

TEST_F(ChosenRootsTest, ThePackedTowerOfACaseMakesASession) {
  const v1::Case found =
      CasesOf("program: 'root a: a^2 - 3; a*sqrt(2)' format { encoding: ENCODING_PACKED }").at(0);
  EXPECT_TRUE(found.tower().levels(0).choice().implicit());
  v1::CreateSessionRequest request = Proto("session_id: 's'");
  *request.mutable_session()->mutable_tower() = found.tower();
  service().CreateSession(request);
  EXPECT_EQ(ValueOf("a*sqrt(8)"), "2*sqrt2*a");

  request.set_session_id("other");
  for (const char* real : {"0", "sqrt(2)", "1e", "1e99999999"}) {
    request.mutable_session()->mutable_tower()->mutable_levels(0)->mutable_choice()->set_real(real);
    EXPECT_EQ(FailureOf([&] { service().CreateSession(request); }).error().field(),
              "session.tower.levels[0]");
  }
}

}  // namespace
}  // namespace belvedere::test
