#include <string>

#include "service_test.h"

namespace belvedere::test {
namespace {

class ContactServiceTest : public ServiceTest {
 protected:
  v1::Session CreateContact(const std::string& tower =
                                "text: 'field QQ; series z; contact x slope 1/2: x^2 - z/3; "
                                "contact y slope 5/4: y^2 - z^2*x; contact w slope 21/8'") {
    return service()
        .CreateSession(Proto("session_id: 's' session { plan: PLAN_PRIMITIVE contact_tower { " +
                             tower + " } }"))
        .session();
  }

  static std::string Operand(const std::string& text) {
    return " operands { polynomial { text: '" + text + "' } }";
  }

  v1::ContactElement Compute(const std::string& calculation, const std::string& format = "") {
    return service()
        .CalculateContact(
            InS("calculations { operation: CONTACT_OPERATION_" + calculation + " } " + format))
        .results(0)
        .values(0);
  }
};

TEST_F(ContactServiceTest, ASessionOutlivesTheServerAndCanBeCopied) {
  const v1::ContactTower outline = CreateContact().contact_tower();
  EXPECT_EQ(outline.degree(), 4U);
  EXPECT_EQ(outline.levels(2).ramification(), 8U);
  EXPECT_FALSE(outline.levels(0).has_polynomial());
  Restart();
  const std::string square = "PRODUCT precision: '1'" + Operand("x") + Operand("x");
  EXPECT_EQ(Compute(square).polynomial().text(0), "y + 1/3*z");

  for (const std::string encoding : {"ENCODING_PACKED", "ENCODING_TEXT"}) {
    const v1::Session whole =
        service()
            .GetSession(Proto("name: 'sessions/s' format { encoding: " + encoding + " }"))
            .session();
    service().DeleteSession(Proto("name: 'sessions/s'"));
    CreateContact(whole.contact_tower().ShortDebugString());
    EXPECT_EQ(Compute(square).polynomial().text(0), "y + 1/3*z");
  }
  const v1::DescribeContactResponse report = service().DescribeContact(InS("precision: '1/8'"));
  EXPECT_TRUE(report.separable() && report.regular());
  EXPECT_EQ(report.blocks().at(0).type(), v1::FLATTENING_TYPE_FIRST);
}

TEST_F(ContactServiceTest, AResultKeepsItsPrecisionAsAnOperand) {
  CreateContact();
  for (const std::string format : {"", "format { encoding: ENCODING_PACKED }"}) {
    const v1::ContactElement a =
        Compute("CANONICAL_FORM precision: '1'" + Operand("(1 + x + w)/z"), format);
    EXPECT_EQ(a.valuation(), "-1");
    const v1::ContactElement product =
        Compute("PRODUCT operands { " + a.ShortDebugString() + " }" + Operand("x"));
    EXPECT_EQ(product.polynomial().text(0), "z^-1*y + z^-1*x + 1/3");
    EXPECT_EQ(product.order(), "1/2");
    EXPECT_EQ(product.plain_degree(), 5);
    const v1::ContactElement zero = Compute("SUM" + Operand("x") + Operand("-x"), format);
    EXPECT_EQ(Compute("TO_PLAIN operands { " + zero.ShortDebugString() + " }").polynomial().text(0),
              "0");
  }
}

TEST_F(ContactServiceTest, RefusalsNameTheirField) {
  EXPECT_THAT(FailureOf([&] { CreateContact(""); }), IsInvalid("session.contact_tower"));
  EXPECT_THAT(FailureOf([&] {
                CreateContact("field: 'QQ' series: 'z' levels { coordinate: 'x' slope: '-1' }");
              }),
              IsInvalid("session.contact_tower", v1::REASON_INVALID_TOWER));
  EXPECT_THAT(
      FailureOf([&] {
        CreateContact(
            "field: 'QQ' series: 'z' levels { coordinate: 'x' } levels { coordinate: 'y' }");
      }),
      IsInvalid("session.contact_tower.levels[0].polynomial"));
  CreateContact();
  for (const std::string& calculation :
       {"UNSPECIFIED" + Operand("x"), "SUM" + Operand("x"), "PRE_INVERSE" + Operand("x"),
        "TO_PLAIN precision: '0'" + Operand("x")}) {
    EXPECT_THAT(FailureOf([&] { Compute(calculation); }), IsInvalid("calculations[0]"))
        << calculation;
  }
  EXPECT_THAT(FailureOf([&] { Compute("FROM_PLAIN" + Operand("y")); }),
              IsInvalid("calculations[0].operands[0]", v1::REASON_UNKNOWN_NAME));
  EXPECT_EQ(FailureOf([&] {
              Compute("TO_PLAIN operands { order: '1' plain_degree: 9223372036854775807 }");
            })
                .error()
                .limit(),
            "max_degree");
  EXPECT_THAT(FailureOf([&] {
                service().AnalyzeCurve(Proto("field: 'QQ' polynomial { text: 'x^2 - z^2' }"));
              }),
              IsInvalid("polynomial"));
  EXPECT_EQ(FailureOf([&] { ValueOf("1"); }).error().reason(), v1::REASON_WRONG_SUBJECT);
  Create(kSextic, "t");
  EXPECT_EQ(FailureOf([&] { service().DescribeContact(Proto("session: 'sessions/t'")); })
                .error()
                .reason(),
            v1::REASON_WRONG_SUBJECT);
}

TEST_F(ContactServiceTest, ADeadlineFreesTheWorker) {
  options.workers = 1;
  CreateContact();
  const v1::CalculateContactRequest request = InS(
      "calculations { operation: CONTACT_OPERATION_CANONICAL_FORM" + Operand("x^100000") + " }");
  EXPECT_EQ(FailureOf([&] {
              service().CalculateContact(request, {.timeout = std::chrono::milliseconds(100)});
            }).code(),
            grpc::DEADLINE_EXCEEDED);
  EXPECT_EQ(Compute("INITIAL_FORM" + Operand("x^2")).valuation(), "1");
}

}  // namespace
}  // namespace belvedere::test
