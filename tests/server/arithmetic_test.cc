#include <string>
#include <vector>

#include "tests/server/service_test.h"

namespace belvedere::test {
namespace {

using testing::ElementsAre;
using testing::Property;

auto HasText(const std::string& text) { return Property(&v1::Element::text, text); }

class ArithmeticTest : public ServiceTest {
 protected:
  // The element in every encoding and representation, and as the stored value `id`.
  std::vector<std::string> Forms(const std::string& expression, const std::string& id) {
    const std::string operand = "conversions { operand { text: '" + expression + "' } ";
    std::vector<std::string> forms = {
        Convert(operand + "keep { value_id: '" + id + "' } }").results(0).DebugString()};
    for (const std::string& format : Formats()) {
      forms.push_back(Convert(std::string(operand).append("} ") + format).results(0).DebugString());
    }
    return forms;
  }

  static std::vector<std::string> Formats() {
    std::vector<std::string> formats;
    for (const char* encoding : {"TEXT", "PACKED"}) {
      for (const char* representation : {"TRIANGULAR", "ACCELERATED", "PRIMITIVE"}) {
        formats.push_back(std::string("format { variable: 'U' encoding: ENCODING_") + encoding +
                          " representation: REPRESENTATION_" + representation + " }");
      }
    }
    return formats;
  }

  std::string InRoots(const v1::Element& element) {
    return Convert("conversions { operand { " + element.DebugString() + " } }").results(0).text();
  }
};

class EachField : public ArithmeticTest, public testing::WithParamInterface<const char*> {};

TEST_P(EachField, MultipliesEveryFormOfOperandIntoEveryFormOfResult) {
  Create(std::string("field ") + GetParam() + "; root a: a^2 - 5; root b: b^3 - a - 1");
  const std::vector<std::string> lefts = Forms("b^2 + 2", "x");
  const std::vector<std::string> rights = Forms("3*a*b", "y");
  std::string products;
  for (const std::string& left : lefts) {
    for (const std::string& right : rights) {
      products.append("products { left { ").append(left).append(" } right { ").append(right);
      products.append(" } }");
    }
  }
  for (const std::string& format : Formats()) {
    const v1::MultiplyResponse response = Multiply(products + format);
    ASSERT_EQ(response.results_size(), 49);
    for (const v1::Element& result : response.results()) {
      EXPECT_EQ(InRoots(result), "6*a*b + 3*a + 15") << format;
    }
  }
}

TEST_P(EachField, PresentationsAreIsomorphisms) {
  Create(std::string("field ") + GetParam() + "; root a: a^2 - 5; root b: b^3 - a - 1");
  for (const std::string representation : {"PRIMITIVE", "ACCELERATED"}) {
    const v1::PresentResponse presentation = service().Present(
        InS("format { variable: 'U' representation: REPRESENTATION_" + representation + " }"));
    EXPECT_EQ(presentation.tower().degree(), 6);
    ASSERT_EQ(presentation.roots_size(), 2);
    EXPECT_EQ(InRoots(presentation.roots(0)), "a");
    EXPECT_EQ(InRoots(presentation.roots(1)), "b");

    // Each new root, as an element of the session's tower, satisfies its polynomial.
    const int height = presentation.tower().levels_size();
    ASSERT_GT(height, 0);
    ASSERT_EQ(presentation.elements_size(), height);
    ASSERT_EQ(presentation.blocks_size(), height);
    v1::CalculateRequest request = InS("");
    for (int i = 0; i < height; ++i) {
      const v1::Level& level = presentation.tower().levels(i);
      EXPECT_EQ(level.degree(), presentation.blocks(i).degree());
      (*request.mutable_operands())[level.root()] = presentation.elements(i);
      request.add_calculations()->set_expression(level.text());
    }
    EXPECT_THAT(service().Calculate(request).results(), testing::Each(HasText("0")));
  }
}

INSTANTIATE_TEST_SUITE_P(Arithmetic, EachField,
                         testing::Values("QQ", "GF(103)", "GF(2^64 - 59)", "GF(2^127 - 1)"));

TEST_F(ArithmeticTest, PackedCoefficientsAreLittleEndianWithTheFirstRootFastest) {
  Create("field GF(65537); root a: a^2 - 3; root b: b^2 - a");
  EXPECT_THAT(
      Convert(R"pb(conversions { operand { packed { width: 2 data: "\x01\x02\0\0\x07\0" } } })pb")
          .results(),
      ElementsAre(HasText("7*b + 513")));

  const v1::Coefficients packed =
      Calculate("calculations { expression: '258*a' } format { encoding: ENCODING_PACKED }")
          .results(0)
          .packed();
  std::string expected(std::size_t{4} * packed.width(), '\0');
  expected.replace(packed.width(), 2, "\x02\x01");
  EXPECT_EQ(packed.data(), expected);
}

TEST_F(ArithmeticTest, AChainOfProductsStaysInTheSession) {
  Create();
  Store("x", "a + b");
  for (int i = 0; i < 5; ++i) {
    EXPECT_THAT(Multiply(R"pb(products {
                                left { value_id: "x" }
                                right { text: "x" }
                                keep { value_id: "x" }
                              })pb"),
                IsProto("results { value_id: 'x' }"));
  }
  EXPECT_EQ(ValueOf("x"), ValueOf("(a + b)^32"));
}

TEST_F(ArithmeticTest, ProductsDoNotSeeWhatTheirBatchKeeps) {
  Create();
  Store("x", "2");
  EXPECT_EQ(Multiply(R"pb(
              products {
                left { value_id: "x" }
                right { text: "3" }
                keep { value_id: "x" }
              }
              products {
                left { value_id: "x" }
                right { text: "5" }
              }
            )pb")
                .results(1)
                .text(),
            "10");
  EXPECT_EQ(ValueOf("x"), "6");
}

TEST_F(ArithmeticTest, CalculationsSeeOperandsAndEarlierResults) {
  Create();
  Store("x", "50");
  const v1::CalculateResponse response = Calculate(R"pb(
    operands {
      key: "x"
      value { text: "2" }
    }
    operands {
      key: "z"
      value { value_id: "x" }
    }
    calculations {
      expression: "x*a"
      keep { value_id: "y" }
    }
    calculations { expression: "y^2 + z" }
  )pb");
  EXPECT_THAT(response.results(), ElementsAre(IsProto("value_id: 'y'"), HasText("70")));
  EXPECT_EQ(ValueOf("x + y"), "2*a + 50");
}

TEST_F(ArithmeticTest, EmptyBatchesSucceed) {
  Create();
  EXPECT_THAT(Multiply(""), IsProto(""));
  EXPECT_THAT(Convert(""), IsProto(""));
  EXPECT_THAT(Calculate(""), IsProto(""));
}

TEST_F(ArithmeticTest, AFailedBatchStoresNothing) {
  options.max_message_bytes = 1000;
  Create("field QQ; root a: a^2 - 1");
  Store("x", "7");
  const std::string keep = " keep { value_id: 'x' } } ";
  EXPECT_THAT(
      FailureOf([&] {
        Calculate("calculations { expression: '1'" + keep + "calculations { expression: '1/0' }");
      }),
      IsInvalid("calculations[1].expression", v1::REASON_DIVISION_BY_ZERO));
  EXPECT_THAT(FailureOf([&] {
                Convert("conversions { operand { text: '1' }" + keep +
                        "conversions { operand { value_id: 'y' } }");
              }),
              IsFailure(grpc::NOT_FOUND, v1::REASON_VALUE_NOT_FOUND, "conversions[1].operand"));
  // This one fails last of all, as its answer is written.
  EXPECT_EQ(FailureOf([&] {
              Multiply("products { left { text: '1' } right { text: '1' }" + keep +
                       "products { left { text: '10^1000' } right { text: 'a' } }");
            })
                .error()
                .limit(),
            "max_message_bytes");
  EXPECT_EQ(ValueOf("x"), "7");
}

TEST_F(ArithmeticTest, RefusesBadOperands) {
  Create();
  for (const char* operand :
       {"", "text: 'a' representation: 9", "packed { width: 0 data: '1' }",
        "packed { width: 2 data: '123' }", "packed { width: 1 data: '1234567' }",
        "packed { width: 1 data: '\\xff' }", "packed { width: 1 data: '1' denominator: '2' }",
        "packed { width: 4294967295 data: '1' }"}) {
    EXPECT_THAT(FailureOf([&] {
                  Multiply(std::string("products { left { text: 'a' } right { ") + operand + "} }");
                }),
                IsInvalid("products[0].right"))
        << operand;
  }
  EXPECT_THAT(FailureOf([&] { Calculate("operands { key: 'b' value { text: '1' } }"); }),
              IsInvalid("operands[b]"));
}

TEST_F(ArithmeticTest, RefusesBadKeepsAndFormats) {
  Create();
  for (const char* keep :
       {"", "value_id: 'a'", "value_id: '1x'", "value_id: 'x y'", "value_id: 'x' retention: 9"}) {
    EXPECT_THAT(FailureOf([&] {
                  Calculate(std::string("calculations { expression: '1' keep { ") + keep + "} }");
                }),
                IsInvalid("calculations[0].keep"))
        << keep;
  }
  EXPECT_THAT(FailureOf([&] { Convert("format { encoding: 9 }"); }), IsInvalid("format"));
  EXPECT_THAT(FailureOf([&] { Convert("format { representation: 9 }"); }), IsInvalid("format"));
  EXPECT_THAT(FailureOf([&] { service().Present(InS("")); }), IsInvalid("format"));
}

TEST_F(ArithmeticTest, ATowerWithNoPrimitiveElementSaysSo) {
  Create("field GF(2); root a: a^2 + a; root b: b^2 + b");
  EXPECT_THAT(FailureOf([&] {
                service().Present(InS("format { representation: REPRESENTATION_PRIMITIVE }"));
              }),
              IsFailure(grpc::FAILED_PRECONDITION, v1::REASON_NO_PRIMITIVE_ELEMENT, ""));
}

TEST_F(ArithmeticTest, ExplainsThePlanOfTheSession) {
  const std::string tower = std::string("tower { text: '") + kSextic + "' }";
  service().CreateSession(Proto("session_id: 's' session { plan: PLAN_PRIMITIVE " + tower + " }"));
  const v1::ExplainResponse report = service().Explain(InS("workload { stored_products: 1000 }"));
  EXPECT_THAT(report.blocks(), ElementsAre(IsProto("level_count: 2 degree: 6")));
  EXPECT_GT(report.memory_bytes(), 0);
  EXPECT_GT(report.product_time().nanos(), 0);

  service().CreateSession(Proto("session_id: 'p' session { plan: PLAN_PLAIN " + tower + " }"));
  EXPECT_THAT(service().Explain(Proto("session: 'sessions/p'")).blocks(),
              ElementsAre(IsProto("level_count: 1 degree: 2"),
                          IsProto("first_level: 1 level_count: 1 degree: 3")));
}

}  // namespace
}  // namespace belvedere::test
