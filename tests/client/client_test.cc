#include "belvedere/client.h"

#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server_builder.h>
#include <gtest/gtest.h>

#include <atomic>
#include <climits>
#include <cstdlib>
#include <optional>
#include <set>
#include <string>

#include "belvedere/v1/service.grpc.pb.h"
#include "client/cli/connection.h"
#include "server/rpc/server.h"
#include "tests/support/messages.h"
#include "tests/support/sandbox.h"

namespace belvedere::test {
namespace {

// Fails each call, with the routing header as the message.
class HeaderEcho final : public v1::BelvedereService::Service {
  grpc::Status CreateSession(grpc::ServerContext* context, const v1::CreateSessionRequest*,
                             v1::CreateSessionResponse*) override {
    return Echo(*context);
  }
  grpc::Status GetValue(grpc::ServerContext* context, const v1::GetValueRequest*,
                        v1::GetValueResponse*) override {
    return Echo(*context);
  }
  grpc::Status Multiply(grpc::ServerContext* context, const v1::MultiplyRequest*,
                        v1::MultiplyResponse*) override {
    return Echo(*context);
  }
  // As in the first release, there is no StreamFactor.
  grpc::Status Factor(grpc::ServerContext* context, const v1::FactorRequest*,
                      v1::FactorResponse*) override {
    return Echo(*context);
  }
  // Without a session it succeeds, but sends no result.
  grpc::Status FindRoots(grpc::ServerContext* context, const v1::FindRootsRequest* request,
                         grpc::ServerWriter<v1::FindRootsResponse>*) override {
    return request->session().empty() ? grpc::Status::OK : Echo(*context);
  }
  // Without a session it succeeds, but sends no statistics.
  grpc::Status Evaluate(grpc::ServerContext* context, const v1::EvaluateRequest* request,
                        grpc::ServerWriter<v1::EvaluateResponse>*) override {
    return request->session().empty() ? grpc::Status::OK : Echo(*context);
  }

  static grpc::Status Echo(const grpc::ServerContext& context) {
    const auto header = context.client_metadata().find("belvedere-session");
    if (header == context.client_metadata().end()) return {grpc::ABORTED, "none"};
    return {grpc::ABORTED, std::string(header->second.data(), header->second.size())};
  }
};

class EchoTest : public testing::Test {
 protected:
  template <class Call>
  static std::string Header(const Call& call) {
    return FailureOf(call).what();
  }
  void Evaluate(const std::string& request) const {
    client.Evaluate(Proto(request), [](const v1::EvaluateResponse&) {});
  }

  HeaderEcho echo;
  std::unique_ptr<grpc::Server> server =
      grpc::ServerBuilder().RegisterService(&echo).BuildAndStart();
  client::Client client{server->InProcessChannel({})};
};

TEST_F(EchoTest, SendsTheSessionHeader) {
  EXPECT_EQ(Header([&] { client.Multiply(Proto("session: 'sessions/m'")); }), "sessions/m");
  EXPECT_EQ(Header([&] { client.GetValue(Proto("name: 'sessions/g/values/x'")); }), "sessions/g");
  EXPECT_EQ(Header([&] { client.CreateSession(Proto("session_id: 'c'")); }), "sessions/c");
  EXPECT_EQ(Header([&] { client.FindRoots(Proto("session: 'sessions/r'")); }), "sessions/r");
  EXPECT_EQ(Header([&] { Evaluate("session: 'sessions/e'"); }), "sessions/e");
  EXPECT_THAT(Header([&] { client.CreateSession({}); }),
              testing::MatchesRegex("sessions/[0-9a-f]{24}"));
  EXPECT_EQ(Header([&] { client.CreateSession(Proto("request_id: 'r'")); }), "none");
  EXPECT_EQ(Header([&] { client.Multiply(Proto("session: 'a\\r\\nb: c'")); }), "none");
}

TEST_F(EchoTest, AStreamWithoutStatisticsIsAFailure) {
  EXPECT_EQ(FailureOf([&] { Evaluate(""); }).code(), grpc::INTERNAL);
}

TEST_F(EchoTest, AStreamWithoutItsResultIsAFailure) {
  EXPECT_EQ(FailureOf([&] { client.FindRoots({}); }).code(), grpc::INTERNAL);
}

TEST_F(EchoTest, AServerWithoutStreamFactorIsAskedByFactor) {
  EXPECT_EQ(Header([&] { client.StreamFactor(Proto("session: 'sessions/f'"), nullptr); }),
            "sessions/f");
}

// Is unavailable for the first two calls.
class Flaky final : public v1::BelvedereService::Service {
 public:
  std::atomic<int> calls = 0;
  std::set<std::string> request_ids;
  // Without one, it is a server of the first release.
  std::optional<std::chrono::seconds> window;

 private:
  grpc::Status GetRetryWindow(grpc::ServerContext*, const v1::GetRetryWindowRequest*,
                              v1::GetRetryWindowResponse* response) override {
    if (!window) return {grpc::UNIMPLEMENTED, ""};
    response->mutable_window()->set_seconds(window->count());
    return grpc::Status::OK;
  }
  grpc::Status Answer() {
    return ++calls > 2 ? grpc::Status::OK : grpc::Status(grpc::UNAVAILABLE, "away");
  }

  grpc::Status CreateSession(grpc::ServerContext*, const v1::CreateSessionRequest* request,
                             v1::CreateSessionResponse*) override {
    request_ids.insert(request->request_id());
    return Answer();
  }
  grpc::Status DeleteSession(grpc::ServerContext*, const v1::DeleteSessionRequest* request,
                             v1::DeleteSessionResponse*) override {
    request_ids.insert(request->request_id());
    return Answer();
  }
  grpc::Status Multiply(grpc::ServerContext*, const v1::MultiplyRequest*,
                        v1::MultiplyResponse*) override {
    return Answer();
  }
  // The program is the text of its first event.
  grpc::Status Evaluate(grpc::ServerContext*, const v1::EvaluateRequest* request,
                        grpc::ServerWriter<v1::EvaluateResponse>* out) override {
    out->Write(Proto(request->program()));
    grpc::Status status = Answer();
    if (status.ok()) out->Write(Proto("statistics { }"));
    return status;
  }
};

TEST(RetryTest, OnlyWhatIsHarmlessIsRepeated) {
  Flaky flaky;
  const auto server = grpc::ServerBuilder().RegisterService(&flaky).BuildAndStart();
  const client::Client client(server->InProcessChannel({}),
                              {.retry_time = std::chrono::minutes(1)});
  const auto attempts = [&](const auto& call) {
    flaky.calls = 0;
    const grpc::StatusCode code = FailureOf(call).code();
    EXPECT_EQ(code, flaky.calls == 3 ? grpc::OK : grpc::UNAVAILABLE);
    return flaky.calls.load();
  };
  const auto ignore = [](const v1::EvaluateResponse&) {};
  EXPECT_EQ(attempts([&] { client.CreateSession({}); }), 3);
  EXPECT_THAT(flaky.request_ids, testing::ElementsAre(testing::Ne("")));
  EXPECT_EQ(attempts([&] { client.Multiply(Proto("products { }")); }), 3);
  EXPECT_EQ(attempts([&] { client.Evaluate(Proto("program: 'progress { }'"), ignore); }), 3);
  for (const auto& [window, count] : {std::pair<std::optional<std::chrono::seconds>, int>{{}, 1},
                                      {std::chrono::seconds(0), 1},
                                      {std::chrono::minutes(4), 3}}) {
    flaky.window = window;
    flaky.request_ids.clear();
    EXPECT_EQ(attempts([&] { client.Multiply(Proto("products { } products { keep { } }")); }),
              count);
    EXPECT_EQ(attempts([&] { client.DeleteSession({}); }), count);
    EXPECT_THAT(flaky.request_ids, testing::ElementsAre(testing::Ne("")));
  }
  EXPECT_EQ(attempts([&] { client.Evaluate(Proto("program: 'finished_case { }'"), ignore); }), 1);
  EXPECT_EQ(attempts([&] {
              client::Client(server->InProcessChannel({}), {.retry_time = {}}).Multiply({});
            }),
            1);

  flaky.calls = INT_MIN;
  EXPECT_EQ(
      FailureOf([&] { client.Multiply({}, {.timeout = std::chrono::milliseconds(50)}); }).code(),
      grpc::DEADLINE_EXCEEDED);
}

TEST(RetryTest, AServerThatWasNeverReachedIsNotWaitedFor) {
  const DeadPort port;
  const client::Client client(port.address(), {.retry_time = std::chrono::years(1)});
  EXPECT_EQ(FailureOf([&] { client.ListSessions({}); }).code(), grpc::UNAVAILABLE);
}

TEST(ConnectionTest, ATokenStaysOnThisMachineUnlessItIsEncrypted) {
  const Folder folder;
  cli::ConnectionSettings settings;
  settings.token_file = folder.Write("token", "secret\n");
  for (const char* server : {"localhost:1", "127.0.0.2:1", "[::1]:1"}) {
    settings.server = server;
    EXPECT_EQ(cli::ReadClientOptions(settings).token, "secret");
  }
  settings.server = "127.invalid:1";
  EXPECT_THROW(cli::ReadClientOptions(settings), cli::Failure);
  settings.tls = true;
  EXPECT_TRUE(cli::ReadClientOptions(settings).tls);
}

class LoopbackTest : public testing::Test {
 protected:
  client::Client Connect() const { return client::Client(server.address()->ToString()); }

  server::Server server{{}, server::Address::Parse("127.0.0.1:0")};
};

TEST_F(LoopbackTest, CarriesMessagesAboveFourMebibytes) {
  const client::Client client = Connect();
  client.CreateSession(Proto("session_id: 's' session { tower { text: 'field QQ' } }"));
  v1::ConvertRequest request = Proto("session: 'sessions/s' format { encoding: ENCODING_PACKED }");
  for (int i = 0; i < 8; ++i) {
    v1::Coefficients& packed = *request.add_conversions()->mutable_operand()->mutable_packed();
    packed.set_width(1 << 20);
    packed.set_data(std::string(1 << 20, 'x'));
  }
  const v1::ConvertResponse response = client.Convert(request);
  ASSERT_EQ(response.results_size(), 8);
  EXPECT_TRUE(response.results(7).packed().data().starts_with(std::string(1 << 20, 'x')));
}

TEST_F(LoopbackTest, AVastErrorStillArrives) {
  const client::Client client = Connect();
  client.CreateSession(
      Proto("session_id: 's' session { tower { text: 'field QQ; root a: a*(a - 7^20000)' } }"));
  const client::CallError failure = FailureOf([&] {
    client.Calculate(Proto("session: 'sessions/s' calculations { expression: '1/(a - 7^20000)' }"));
  });
  EXPECT_EQ(failure.error().reason(), v1::REASON_ZERO_DIVISOR);
  EXPECT_TRUE(failure.error().factor_abridged());
  EXPECT_THAT(failure.what(), testing::Not(testing::HasSubstr("`run`")));
}

TEST(Client, IgnoresAProxy) {
  const DeadPort proxy;
  unsetenv("no_proxy");
  unsetenv("no_grpc_proxy");
  setenv("grpc_proxy", ("http://" + proxy.address()).c_str(), 1);
  {
    const server::Server server({}, server::Address::Parse("127.0.0.1:0"));
    EXPECT_NO_THROW(client::Client(server.address()->ToString()).ListSessions({}));
  }
  unsetenv("grpc_proxy");
}

}  // namespace
}  // namespace belvedere::test
