// A server that has more connections than descriptors.
#include <gmock/gmock.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/generic/generic_stub.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include <chrono>
#include <csignal>
#include <future>
#include <string>
#include <vector>

#include "server/rpc/address.h"
#include "tests/e2e/server_process.h"
#include "tests/support/wait.h"

namespace belvedere::test {
namespace {

// What an HTTP/2 client says first: the preface, and an empty frame of settings.
constexpr std::string_view kGreeting("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\0\0\4\0\0\0\0\0", 33);

std::vector<server::FileHandle> Crowd(const ServerProcess& server, bool greets) {
  std::vector<server::FileHandle> sockets;
  for (int i = 0; i < 150; ++i) {
    sockets.push_back(server::Address::Parse(server.address).Connect(std::chrono::seconds(60)));
    if (!greets) continue;
    send(sockets.back().number(), kGreeting.data(), kGreeting.size(), MSG_NOSIGNAL);
    char answer = 0;
    recv(sockets.back().number(), &answer, 1, 0);  // The server's settings, or its refusal.
  }
  return sockets;
}

bool IsUp(const ServerProcess& server) {
  return Process({BELVEDERE_SERVER, "--probe", "--listen", server.address}).Wait() == 0;
}

TEST(Connections, SilentOnesKeepNobodyOut) {
  const ServerProcess server({"--workers", "2"}, "-n 96");
  const std::vector<server::FileHandle> silent = Crowd(server, /*greets=*/false);
  EXPECT_TRUE(IsUp(server));
  EXPECT_THAT(server.process.Errors(), testing::HasSubstr("raise the limit on open files"));
}

TEST(Connections, AFullServerFailsItsProbeAndRecovers) {
  const ServerProcess server({"--workers", "2"}, "-n 96");
  std::vector<server::FileHandle> idle = Crowd(server, /*greets=*/true);
  EXPECT_FALSE(IsUp(server));
  idle.clear();
  EXPECT_TRUE(Eventually([&] { return IsUp(server); }));
}

TEST(Connections, TheServerAcceptsAgainAfterRunningOutOfDescriptors) {
  const ServerProcess server({}, "-n 96");
  const rlimit none = {3, 96};
  const rlimit all = {96, 96};
  ASSERT_EQ(prlimit(server.process.id(), RLIMIT_NOFILE, &none, nullptr), 0);
  const server::FileHandle waiting =
      server::Address::Parse(server.address).Connect(std::chrono::seconds(60));
  EXPECT_TRUE(Eventually([&] {
    return server.process.Errors().find("cannot accept a connection") != std::string::npos;
  }));
  ASSERT_EQ(prlimit(server.process.id(), RLIMIT_NOFILE, &all, nullptr), 0);
  EXPECT_TRUE(IsUp(server));
}

TEST(Connections, TheSoftLimitIsRaised) {
  const ServerProcess server({}, "-S -n 96");
  rlimit limit{};
  ASSERT_EQ(prlimit(server.process.id(), RLIMIT_NOFILE, nullptr, &limit), 0);
  EXPECT_EQ(limit.rlim_cur, std::min<rlim_t>(limit.rlim_max, 65536));
}

TEST(Connections, AStringThatIsNotUtf8LeavesTheLogAlone) {
  ServerProcess server({"--quiet"});
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  grpc::GenericStub stub(
      grpc::CreateCustomChannel(server.address, grpc::InsecureChannelCredentials(), arguments));
  const auto code_of = [&](const std::string& method) {
    grpc::Slice slice(std::string("\x0a\x02\xc3\x28"));
    const grpc::ByteBuffer request(&slice, 1);
    grpc::ByteBuffer response;
    grpc::ClientContext context;
    std::promise<grpc::StatusCode> done;
    stub.UnaryCall(&context, method, {}, &request, &response,
                   [&](const grpc::Status& status) { done.set_value(status.error_code()); });
    return done.get_future().get();
  };
  EXPECT_EQ(code_of("/belvedere.v1.BelvedereService/Multiply"), grpc::INVALID_ARGUMENT);
  EXPECT_EQ(code_of("/grpc.health.v1.Health/Check"), grpc::NOT_FOUND);
  EXPECT_EQ(server.process.Stop(SIGTERM), 0);
  EXPECT_EQ(server.process.Errors(), "");
}

}  // namespace
}  // namespace belvedere::test
