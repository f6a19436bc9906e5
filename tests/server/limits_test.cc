// Each limit of the service, just within it and just beyond.
#include <grpcpp/channel.h>
#include <grpcpp/generic/generic_stub.h>

#include <functional>
#include <future>
#include <string>
#include <vector>

#include "tests/server/service_test.h"

namespace belvedere::test {
namespace {

class LimitsTest : public ServiceTest {
 protected:
  // The limit that the program passes, if any.
  std::string Passed(const std::string& program) {
    v1::EvaluateRequest request;
    request.set_program(program);
    const client::CallError failure =
        FailureOf([&] { service().Evaluate(request, [](const auto&) {}); });
    if (failure.code() == grpc::OK) return "";
    EXPECT_EQ(failure.code(), grpc::RESOURCE_EXHAUSTED) << failure.what();
    EXPECT_THAT(failure.what(),
                testing::HasSubstr(server::FlagOf(failure.error().limit()) + " raises it"));
    return failure.error().limit();
  }

  grpc::Status SendBytes(const std::string& method, const std::string& bytes) {
    grpc::Slice slice(bytes);
    const grpc::ByteBuffer request(&slice, 1);
    grpc::ByteBuffer response;
    grpc::ClientContext context;
    std::promise<grpc::Status> done;
    grpc::GenericStub stub(channel());
    stub.UnaryCall(&context, "/belvedere.v1.BelvedereService/" + method, {}, &request, &response,
                   [&](const grpc::Status& status) { done.set_value(status); });
    return done.get_future().get();
  }
};

TEST_F(LimitsTest, OfAProgram) {
  struct Edge {
    std::string limit;
    std::uint64_t Limits::* member;
    std::uint64_t value;
    std::string within;
    std::string beyond;
  };
  const std::string count =
      "field QQ; fn f(n) { if n == 1 { return 1 }; return f(n - 1) }; return ";
  const std::vector<Edge> edges = {
      {"max_degree", &Limits::max_degree, 6, "field QQ; root a: a^6 - 2",
       "field QQ; root a: a^7 - 2"},
      {"max_height", &Limits::max_height, 1, "field QQ; root a: a",
       "field QQ; root a: a; root b: b"},
      {"max_prime_bits", &Limits::max_prime_bits, 7, "field GF(127)", "field GF(131)"},
      {"max_coefficient_bits", &Limits::max_coefficient_bits, 100, "field QQ; x = 2^99",
       "field QQ; x = 2^101"},
      {"max_nesting", &Limits::max_nesting, 3, "field QQ; x = (((1)))", "field QQ; x = ((((1))))"},
      {"max_call_depth", &Limits::max_call_depth, 9, count + "f(9)", count + "f(10)"},
      {"max_steps", &Limits::max_steps, 5, "field QQ; x = 1; x = 2",
       "field QQ; x = 1; x = 2; x = 3"},
      {"max_memory", &Limits::max_memory, 4'800'000, "field QQ; v = range(95000); w = range(95000)",
       "field QQ; v = range(101000); w = range(101000)"},
  };
  for (const Edge& edge : edges) {
    Restart();
    options.limits = {};
    options.limits.*edge.member = edge.value;
    EXPECT_EQ(Passed(edge.beyond), edge.limit);
    EXPECT_EQ(Passed(edge.within), "") << edge.limit;
  }
}

TEST_F(LimitsTest, OfAMessage) {
  options.max_message_bytes = 1000;
  const auto evaluate = [&](std::size_t size) {
    v1::EvaluateRequest request;
    request.set_program("field QQ" + std::string(size - 11, ' '));
    EXPECT_EQ(request.ByteSizeLong(), size);
    return FailureOf([&] { service().Evaluate(request, [](const auto&) {}); }).code();
  };
  EXPECT_EQ(evaluate(1000), grpc::OK);
  EXPECT_EQ(evaluate(1001), grpc::RESOURCE_EXHAUSTED);
  EXPECT_EQ(Passed("field QQ; return 10^900"), "");
  EXPECT_EQ(Passed("field QQ; return 10^1000"), "max_message_bytes");
}

TEST_F(LimitsTest, OfTheTimeOfACall) {
  options.max_call_seconds = 1;
  options.limits.max_steps = UINT64_MAX;
  EXPECT_EQ(Passed("field QQ; while true { }"), "max_call_seconds");
  EXPECT_EQ(Passed("field QQ; for i in range(1000) { }"), "");
}

TEST_F(LimitsTest, ARequestIsMeasuredBeforeItIsParsed) {
  options.limits.max_memory = 1'000'000;
  const auto products = [&](int count) {
    std::string bytes;
    for (int i = 0; i < count; ++i) bytes.append("\x12\x04\x0a\x00\x12\x00", 6);
    return SendBytes("Multiply", bytes);
  };
  EXPECT_THAT(products(2450).error_message(), testing::HasSubstr("is not of the form sessions/"));
  EXPECT_THAT(products(2700).error_message(),
              testing::HasSubstr("the parsed request in bytes passes the limit"));
}

// Each part would fit by itself.
TEST_F(LimitsTest, ARequestAndItsResponseShareTheMemoryOfTheCall) {
  options.limits.max_memory = 4'800'000;
  const std::string lists = "field QQ; v = range(60000); w = range(60000)";
  const std::string padding(2'200'000, ' ');
  EXPECT_EQ(Passed(lists), "");
  EXPECT_EQ(Passed("field QQ" + padding.substr(0, 1'500'000)), "");
  EXPECT_EQ(Passed(lists + padding), "max_memory");
  EXPECT_EQ(Passed("field QQ; v = range(40000); return v[0]"), "");
  EXPECT_EQ(Passed("field QQ; v = range(40000); return v"), "max_memory");
}

TEST_F(LimitsTest, BytesThatAreNoRequestAreRefused) {
  for (const std::uint64_t memory : {std::uint64_t{1} << 32, std::uint64_t{250}}) {
    Restart();
    options.limits.max_memory = memory;
    for (const char* bytes :
         {"\x12\x02\x0a\x09", "\xff\xff\xff\xff", "\x0a\x02\xc3\x28", "\x13\x13\x13\x13"}) {
      const grpc::Status status = SendBytes("Multiply", bytes);
      EXPECT_EQ(status.error_code(), grpc::INVALID_ARGUMENT);
      EXPECT_THAT(status.error_message(),
                  testing::StartsWith("the request has a malformed belvedere.v1.MultiplyRequest"));
    }
  }
}

TEST_F(LimitsTest, OfTheNamesInASession) {
  const auto tower = [](std::size_t size) {
    const std::string name(size, 'a');
    return "field QQ; root " + name + ": " + name;
  };
  EXPECT_EQ(Create(tower(260'000)).tower().degree(), 1U);
  EXPECT_THAT(FailureOf([&] { Create(tower(263'000), "t"); }), IsInvalid("session.tower"));
}

}  // namespace
}  // namespace belvedere::test
