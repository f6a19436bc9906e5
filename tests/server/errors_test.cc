#include "server/codec/errors.h"

#include <exception>
#include <new>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/server/service_test.h"

namespace belvedere::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

template <class Exception>
v1::Status StatusOf(const Exception& exception) {
  return server::StatusOf(server::RefusalOf(std::make_exception_ptr(exception)));
}

TEST(StatusOf, CarriesAStandardErrorInfo) {
  const v1::Status status = StatusOf(Error(Reason::kZeroDivisor, "no"));
  EXPECT_EQ(status.code(), grpc::INVALID_ARGUMENT);
  EXPECT_EQ(status.message(), "no");
  ASSERT_EQ(status.details_size(), 2);
  EXPECT_EQ(status.details(1).type_url(), "type.googleapis.com/google.rpc.ErrorInfo");
  EXPECT_EQ(status.details(1).value(),
            "\x0A\x0CZERO_DIVISOR\x12\x09"
            "belvedere");
}

TEST(StatusOf, CoversEveryException) {
  EXPECT_EQ(StatusOf(std::bad_alloc()).code(), grpc::RESOURCE_EXHAUSTED);
  EXPECT_EQ(StatusOf(std::logic_error("bug")).code(), grpc::INTERNAL);
  EXPECT_EQ(StatusOf(7).code(), grpc::INTERNAL);
}

TEST(StatusOf, FitsInTrailersWhateverTheErrorHolds) {
  for (const std::size_t height : {1, 7, 1000}) {
    const std::string junk(10000, '\xFF');
    Error error(Reason::kZeroDivisor, junk);
    error.set_position({junk, 1, 1, std::string(600, 'x'), 1});
    error.set_factor(std::vector<std::string>(height, junk));
    const v1::Status status = StatusOf(error);
    constexpr std::size_t kOtherHeaders = 400;
    EXPECT_LT(3 * status.message().size() + 4 * status.ByteSizeLong() / 3 + kOtherHeaders, 8192);
    v1::Error detail;
    ASSERT_TRUE(status.details(0).UnpackTo(&detail));
    EXPECT_TRUE(detail.factor_abridged());
  }
}

using ErrorsTest = ServiceTest;

TEST_F(ErrorsTest, GivesThePosition) {
  const client::CallError failure = FailureOf([&] { Create("field QQ\nroot a: a^2 - omega\n"); });
  EXPECT_THAT(failure, IsInvalid("session.tower", v1::REASON_UNKNOWN_NAME));
  EXPECT_THAT(failure.error().position(),
              IsProto("line: 2 column: 15 excerpt: 'root a: a^2 - omega' excerpt_column: 15"));
}

TEST_F(ErrorsTest, GivesTheFactorOfAZeroDivisor) {
  Create("field QQ; root a: a^2 - 9");
  const client::CallError failure = FailureOf([&] { ValueOf("1/(a + 3)"); });
  EXPECT_THAT(failure, IsInvalid("calculations[0].expression", v1::REASON_ZERO_DIVISOR));
  EXPECT_THAT(failure.error().factor(), ElementsAre("a + 3"));
  EXPECT_FALSE(failure.error().factor_abridged());
  // Advice about the command is the command's to add.
  EXPECT_THAT(failure.what(), testing::EndsWith("vanishes where a + 3 = 0"));
}

TEST_F(ErrorsTest, ALimitHoldsAtItsValueAndNamesItsFlag) {
  options.limits.max_degree = 6;
  EXPECT_EQ(Create().tower().degree(), 6);
  const client::CallError failure = FailureOf([&] { Create("field QQ; root a: a^7 - 2", "t"); });
  EXPECT_THAT(failure, IsFailure(grpc::RESOURCE_EXHAUSTED, v1::REASON_LIMIT, "session.tower"));
  EXPECT_EQ(failure.error().limit(), "max_degree");
  EXPECT_THAT(failure.what(), AllOf(HasSubstr("limit of 6"), HasSubstr("--max-degree")));
}

TEST_F(ErrorsTest, ABatchIsBoundedAsAWhole) {
  options.limits.max_memory = 1 << 20;
  Create("field GF(7); root a: a^1000 - 3");
  std::string products;
  const auto grow = [&](int count) {
    for (int i = 0; i < count; ++i) products += "products { left {text: 'a'} right {text: 'a'} }";
  };
  grow(10);
  EXPECT_EQ(Multiply(products).results(9).text(), "a^2");
  grow(100);
  EXPECT_EQ(FailureOf([&] { Multiply(products); }).error().limit(), "max_memory");
}

}  // namespace
}  // namespace belvedere::test
