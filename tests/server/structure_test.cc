#include "tests/server/service_test.h"

namespace belvedere::test {
namespace {

class StructureTest : public ServiceTest {
 protected:
  v1::ComputeInvariantsResponse Invariants(const std::string& rest) {
    return service().ComputeInvariants(InS(rest));
  }
  v1::RecombineResponse Recombine(const std::string& rest) {
    return service().Recombine(InS(rest));
  }

  std::vector<v1::Case> Cases(const std::string& text) {
    std::vector<v1::Case> cases;
    service().Evaluate(Proto(text), [&](const v1::EvaluateResponse& event) {
      if (event.has_finished_case()) cases.push_back(event.finished_case());
    });
    return cases;
  }
};

constexpr const char* kSplit = "field GF(7); root a: a^2 - 1; root b: b^2 - a - 1 - 2";

TEST_F(StructureTest, InvariantsAsTextAndPacked) {
  Create("field GF(7); root a: a^2 - 3; root b: b^2");
  Store("x", "a + 1");
  EXPECT_THAT(
      Invariants("kind: INVARIANT_KIND_TRACE operands { value_id: 'x' } operands { text: 'b' }"),
      IsProto("results { text: '4' } results { text: '0' }"));
  EXPECT_THAT(
      Invariants(
          "kind: INVARIANT_KIND_NORM operands { text: 'x' } format { encoding: ENCODING_PACKED }"),
      IsProto(R"(results { packed { width: 8 data: '\4\0\0\0\0\0\0\0' } })"));
  EXPECT_THAT(Invariants("kind: INVARIANT_KIND_MINIMAL_POLYNOMIAL operands { text: 'a' } format { "
                         "variable: 'Z' signed_residues: true }"),
              IsProto("results { text: 'Z^2 - 3' }"));
  EXPECT_THAT(Invariants("kind: INVARIANT_KIND_CHARACTERISTIC_POLYNOMIAL operands { text: 'a' }"),
              IsProto("results { text: 'T^4 + T^2 + 2' }"));
  EXPECT_THAT(FailureOf([&] { Invariants("operands { text: 'a' }"); }), IsInvalid("kind"));
  EXPECT_THAT(
      FailureOf([&] {
        Invariants("kind: INVARIANT_KIND_NORM operands { text: 'a' } operands { text: 'c' }");
      }),
      IsInvalid("operands[1]", v1::REASON_UNKNOWN_NAME));
}

TEST_F(StructureTest, ATextAndItsSessionHaveTheSameFields) {
  Create(kSplit);
  const v1::FactorResponse response = service().Factor(InS(""));
  ASSERT_EQ(response.fields_size(), 4);
  EXPECT_EQ(response.fields(0).levels(0).text(), "a + 1");
  EXPECT_EQ(response.fields(0).levels(1).text(), "b + 3");
  EXPECT_THAT(service().Factor(Proto(std::string("text: '") + kSplit + "'")),
              IsProto(response.DebugString()));
}

TEST_F(StructureTest, ATextIsReadAsASetOfSolutions) {
  EXPECT_EQ(
      service().Factor(Proto("text: 'field QQ; root a: a^3 - a^2; root b: a*b - 2'")).fields_size(),
      1);
  EXPECT_THAT(
      FailureOf([&] { service().Factor(Proto("text: 'field QQ; root a: a^2 - a; root b: a*b'")); }),
      IsInvalid("text", v1::REASON_INVALID_TOWER));
  EXPECT_THAT(FailureOf([&] { service().Factor({}); }), IsInvalid("session"));
}

TEST_F(StructureTest, RecombineUndoesReduce) {
  Create(kSplit);
  for (const std::string format : {"", "format { encoding: ENCODING_PACKED }"}) {
    const v1::Images images =
        service().Reduce(InS("operands { text: 'a*b + 3' } " + format)).results(0);
    ASSERT_EQ(images.elements_size(), 4);
    const std::string item = "images { " + images.DebugString() + " }";
    EXPECT_EQ(Recombine("recombinations { " + item + " }").results(0).text(), "a*b + 3");
    Recombine("recombinations { " + item + " keep { value_id: 'x' } }");
    EXPECT_EQ(ValueOf("x"), "a*b + 3");
  }
}

TEST_F(StructureTest, RecombineRefusesWhatDoesNotFit) {
  Create("field QQ; root a: a^2 - 1");
  EXPECT_THAT(FailureOf([&] { Recombine("recombinations { images { elements { text: '1' } } }"); }),
              IsInvalid("recombinations[0].images"));
  EXPECT_THAT(
      FailureOf([&] {
        Recombine(
            "recombinations { images { elements { text: '1' } elements { value_id: 'x' } } }");
      }),
      IsInvalid("recombinations[0].images.elements[1]"));
}

TEST_F(StructureTest, ProgramsReturnPolynomialsAndCombine) {
  const std::string program =
      "program: 'field GF(5); root a: a^2 - a; var X; return gcd(X - a, X)' ";
  EXPECT_EQ(Cases(program).size(), 2U);
  const std::vector<v1::Case> combined = Cases(program + "combine: true");
  ASSERT_EQ(combined.size(), 1U);
  EXPECT_THAT(combined[0].values(0), IsProto("polynomial { text: '4*a*X + X + a' }"));
  const v1::Polynomial packed =
      Cases(program + "combine: true format { encoding: ENCODING_PACKED }")
          .at(0)
          .values(0)
          .polynomial();
  ASSERT_EQ(packed.coefficients_size(), 2);
  EXPECT_EQ(packed.coefficients(0).data(), std::string("\0\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0", 16));
  EXPECT_THAT(
      FailureOf([&] { Cases("program: 'field QQ; root a: a^2 - a; return 1/a' combine: true"); }),
      IsInvalid("program"));
}

}  // namespace
}  // namespace belvedere::test
