// What the server does with connections, whatever calls they carry.
#include <grpcpp/create_channel.h>
#include <sys/socket.h>

#include <array>
#include <chrono>
#include <string>

#include "tests/server/service_test.h"

namespace belvedere::test {
namespace {

TEST(Listener, ClosesAConnectionThatDoesNotGreet) {
  server::Options options;
  options.handshake_timeout = std::chrono::milliseconds(100);
  const server::Server server(options, server::Address::Parse("127.0.0.1:0"));
  for (const std::string words : {"", "PRI"}) {
    const server::FileHandle socket = server.address()->Connect(std::chrono::seconds(60));
    ASSERT_EQ(send(socket.number(), words.data(), words.size(), 0), words.size());
    std::array<char, 256> answer{};
    ssize_t received = 1;
    while (received > 0) received = recv(socket.number(), answer.data(), answer.size(), 0);
    EXPECT_EQ(received, 0) << words;
  }
}

TEST(Listener, AClientMayPingThroughoutALongCall) {
  server::Options options;
  options.limits.max_steps = UINT64_MAX;
  options.max_call_seconds = 1;
  const server::Server server(options, server::Address::Parse("127.0.0.1:0"));
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 50);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  const client::Client client(
      grpc::CreateCustomChannel(server.address()->ToString(), grpc::InsecureChannelCredentials(),
                                arguments),
      {.retry_time = {}});
  v1::EvaluateRequest request;
  request.set_program("field QQ; while true { }");
  const client::CallError failure =
      FailureOf([&] { client.Evaluate(request, [](const auto&) {}); });
  EXPECT_EQ(failure.error().limit(), "max_call_seconds") << failure.what();
}

}  // namespace
}  // namespace belvedere::test
