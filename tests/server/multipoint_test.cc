// Point sets through the service.
#include <grpcpp/create_channel.h>

#include <atomic>
#include <string>
#include <vector>

#include "belvedere/v1/service.grpc.pb.h"
#include "tests/server/service_test.h"

namespace belvedere::test {
namespace {

using testing::ElementsAre;

constexpr const char* kThreePoints = R"pb(variables: [ "x", "y" ]
                                          coordinates { text: [ "1", "2", "1/2", "-1" ] }
                                          coordinates { text: [ "1", "2" ] })pb";

class PointsTest : public ServiceTest {
 protected:
  v1::Session CreatePoints(const std::string& field, const std::string& rest = kThreePoints) {
    return service()
        .CreateSession(
            Proto("session_id: 's' session { point_set { field: '" + field + "' " + rest + " } }"))
        .session();
  }

  std::vector<std::string> Values(const v1::EvaluateAtPointsRequest& request) {
    std::vector<std::string> values;
    messages = 0;
    service().EvaluateAtPoints(request, [&](const v1::EvaluateAtPointsResponse& run) {
      ++messages;
      values.insert(values.end(), run.values().text().begin(), run.values().text().end());
      if (run.values().has_packed()) values.push_back(run.values().packed().data());
    });
    return values;
  }

  // The points (i, 1), in runs of ten.
  static v1::PointSet Line(int count) {
    v1::PointSet points = Proto("field: 'GF(1000003)' variables: ['x', 'y']");
    for (int i = 0; i < count; ++i) {
      v1::Scalars& run =
          i % 10 == 0 ? *points.add_coordinates() : *points.mutable_coordinates()->rbegin();
      run.add_text(std::to_string(i));
      run.add_text("1");
    }
    return points;
  }

  int messages = 0;
};

TEST_F(PointsTest, TextOrTermsWithASessionOrWithout) {
  EXPECT_THAT(CreatePoints("QQ").point_set(), IsProto("field: 'QQ' variables: ['x', 'y'] size: 3"));
  for (const std::string& subject : {std::string("session: 'sessions/s'"),
                                     "point_set { field: 'Q' " + std::string(kThreePoints) + "}"}) {
    for (const char* polynomial : {"text: ['x^', '2 + 3', 'y']",
                                   "exponents: [0, 1, 2, 0] coefficients { text: '3' } "
                                   "coefficients { packed { width: 1 data: '\\1' } }"}) {
      for (int method = 0; method <= v1::MultipointMethod_MAX; ++method) {
        EXPECT_THAT(Values(Proto(subject + " polynomial { " + polynomial +
                                 " } method: " + std::to_string(method))),
                    ElementsAre("7", "-11/4", "7"));
      }
    }
  }
  EXPECT_THAT(Values(Proto("point_set { field: 'GF(7)' variables: 'x' } polynomial { text: 'x' }")),
              testing::IsEmpty());
}

TEST_F(PointsTest, PointsSurviveARestartAndAnEviction) {
  options.max_cache_bytes = 1;
  for (const std::string field : {"QQ", "GF(11)", "GF(2^127 - 1)"}) {
    CreatePoints(field, std::string(kThreePoints) +
                            "prepared_degree: 4 method: MULTIPOINT_METHOD_NUSKEN_ZIEGLER");
    Restart();
    const std::string six = field == "GF(11)" ? "-5" : "6";
    EXPECT_THAT(Values(InS("polynomial { text: '4x^2 + y' } format { signed_residues: true }")),
                ElementsAre(six, "0", six));
    service().DeleteSession(Proto("name: 'sessions/s'"));
  }
}

TEST_F(PointsTest, PackedFormsAndVanishingPolynomials) {
  CreatePoints(
      "GF(7)",
      "variables: ['x', 'y'] coordinates { packed { width: 1 data: '\\1\\2\\2\\4\\0\\0' } }");
  EXPECT_THAT(Values(InS("polynomial { text: 'x + y' } format { encoding: ENCODING_PACKED }")),
              ElementsAre(std::string("\3\0\0\0\0\0\0\0\6", 9) + std::string(15, '\0')));
  EXPECT_THAT(service().FindVanishingPolynomial(InS("")).polynomial(), IsProto("text: 'y + 5*x'"));
  EXPECT_THAT(service().FindVanishingPolynomial(InS("weights: [2, 1]")).polynomial(),
              IsProto("text: '3*y + x'"));
  v1::EvaluateAtPointsRequest request = InS("");
  *request.mutable_polynomial() =
      service()
          .FindVanishingPolynomial(InS("weights: [1, 0] format { encoding: ENCODING_PACKED }"))
          .polynomial();
  EXPECT_THAT(request.polynomial().exponents(), ElementsAre(1, 0, 2, 0, 3, 0));
  EXPECT_THAT(Values(request), ElementsAre("0", "0", "0"));
}

TEST_F(PointsTest, StreamsCarryMoreThanAMessage) {
  options.max_message_bytes = 1000;
  options.max_queue_bytes = 10'000;
  v1::EvaluateAtPointsRequest request = Proto("polynomial { text: 'x + y' }");
  *request.mutable_point_set() = Line(900);
  const std::vector<std::string> values = Values(request);
  ASSERT_EQ(values.size(), 900U);
  for (int i = 0; i < 900; ++i) ASSERT_EQ(values[i], std::to_string(i + 1));
  EXPECT_GT(messages, 3);

  v1::CreateSessionRequest creation = Proto("session_id: 's'");
  *creation.mutable_session()->mutable_point_set() = Line(900);
  EXPECT_EQ(service().CreateSession(creation).session().point_set().size(), 900U);
  EXPECT_EQ(Values(InS("polynomial { text: 'x + y' }")), values);

  *request.mutable_point_set() = Line(1300);
  EXPECT_EQ(FailureOf([&] { Values(request); }).error().limit(), "max_queue_bytes");
}

TEST_F(PointsTest, AnUploadThatIsCutShortHoldsNoWorkerAndMakesNothing) {
  options.workers = 1;
  std::atomic<int> over = 0;
  options.on_call = [&](const server::CallReport& call) {
    over += call.method == "UploadSession" ? 1 : 0;
  };
  const server::Server server(options, server::Address::Parse("127.0.0.1:0"));
  const client::Client client(server.address()->ToString());
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  v1::BelvedereService::Stub stub(grpc::CreateCustomChannel(
      server.address()->ToString(), grpc::InsecureChannelCredentials(), arguments));
  for (int round = 1; round <= 20; ++round) {
    grpc::ClientContext context;
    v1::UploadSessionResponse response;
    const auto writer = stub.UploadSession(&context, &response);
    ASSERT_TRUE(writer->Write(
        Proto("part { session { point_set { field: 'QQ' " + std::string(kThreePoints) + " } } }")));
    client.Factor(Proto("text: 'field QQ'"));
    context.TryCancel();
    EXPECT_EQ(writer->Finish().error_code(), grpc::CANCELLED);
    ASSERT_TRUE(Eventually([&] { return over == round; }));
  }
  EXPECT_EQ(client.ListSessions({}).sessions_size(), 0);
}

TEST_F(PointsTest, ADeadlineFreesTheWorker) {
  options.workers = 1;
  v1::EvaluateAtPointsRequest request =
      Proto("polynomial { text: '(x + y + 1)^1000' } method: MULTIPOINT_METHOD_AMORTIZED");
  *request.mutable_point_set() = Line(20'000);
  EXPECT_EQ(FailureOf([&] {
              service().EvaluateAtPoints(request, [](const auto&) {},
                                         {.timeout = std::chrono::milliseconds(100)});
            }).code(),
            grpc::DEADLINE_EXCEEDED);
  EXPECT_EQ(CreatePoints("QQ").point_set().size(), 3U);
}

TEST_F(PointsTest, RefusalsNameTheirField) {
  const auto creating = [&](const std::string& field, const std::string& rest) {
    return FailureOf([&] { CreatePoints(field, rest); });
  };
  EXPECT_THAT(creating("GF(6)", kThreePoints),
              IsInvalid("session.point_set.field", v1::REASON_INVALID_FIELD));
  EXPECT_THAT(creating("QQ; root a: a^2", kThreePoints), IsInvalid("session.point_set.field"));
  EXPECT_THAT(creating("", kThreePoints), IsInvalid("session.point_set.field"));
  EXPECT_THAT(creating("QQ", ""), IsInvalid("session.point_set.variables"));
  EXPECT_THAT(creating("QQ", "variables: 'x' method: 9"), IsInvalid("session.point_set.method"));
  EXPECT_THAT(creating("QQ", "variables: ['x', 'y'] coordinates { text: '1' }"),
              IsInvalid("session.point_set.coordinates"));
  EXPECT_THAT(creating("GF(2)", kThreePoints),
              IsInvalid("session.point_set.coordinates[0]", v1::REASON_DIVISION_BY_ZERO));
  EXPECT_EQ(creating("GF(2)", kThreePoints).error().position().line(), 3U);
  EXPECT_EQ(creating("QQ", std::string(kThreePoints) + "prepared_degree: 1000000").error().limit(),
            "max_memory");

  CreatePoints("QQ");
  EXPECT_THAT(FailureOf([&] { Values(InS("")); }), IsInvalid("polynomial"));
  EXPECT_THAT(FailureOf([&] { Values(InS("polynomial { text: 'z' }")); }),
              IsInvalid("polynomial", v1::REASON_UNKNOWN_NAME));
  EXPECT_THAT(FailureOf([&] { service().FindVanishingPolynomial(InS("weights: 1")); }),
              IsInvalid("weights"));
  EXPECT_EQ(FailureOf([&] { ValueOf("1"); }).error().reason(), v1::REASON_WRONG_SUBJECT);
  Create(kSextic, "t");
  EXPECT_THAT(FailureOf([&] { Values(Proto("session: 'sessions/t'")); }),
              IsFailure(grpc::FAILED_PRECONDITION, v1::REASON_WRONG_SUBJECT, ""));
}

}  // namespace
}  // namespace belvedere::test
