// The command and the server as processes.
#include <gmock/gmock.h>
#include <google/protobuf/unknown_field_set.h>
#include <grpcpp/create_channel.h>
#include <gtest/gtest.h>

#include <csignal>
#include <string>

#include "grpc/health/v1/health.grpc.pb.h"
#include "grpc/reflection/v1alpha/reflection.grpc.pb.h"
#include "tests/e2e/server_process.h"

namespace belvedere::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class ProgramsTest : public testing::Test {
 protected:
  Process Command(const Words& words) const { return server.Command(words); }

  std::shared_ptr<grpc::Channel> Channel() const {
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    return grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments);
  }

  const Folder folder;
  const std::string tower = folder.Write("t.tower", "field GF(101)\nroot a: a^2 - 2\n");
  ServerProcess server{{"--max-degree", "200", "--quiet"}};
  const std::string& address = server.address;
};

TEST_F(ProgramsTest, KeepAValueBetweenCommands) {
  EXPECT_EQ(Command({"session", "create", "work", "-t", tower}).Wait(), 0);
  EXPECT_EQ(Command({"calc", "--session", "work", "--keep", "x", "a + 1"}).Wait(), 0);
  EXPECT_EQ(Command({"calc", "--session", "work", "x^2"}).ReadLine(), "2*a + 3");
  EXPECT_EQ(server.process.Stop(SIGTERM), 0);
  EXPECT_EQ(server.process.Errors(), "");
}

TEST_F(ProgramsTest, TheCommandNeedsNoServer) {
  Process command({BELVEDERE_COMMAND, "calc", "-t", tower, "a^3"});
  EXPECT_EQ(command.ReadLine(), "2*a");
  EXPECT_EQ(command.Wait(), 0);
  EXPECT_EQ(command.Errors(), "");
}

TEST_F(ProgramsTest, TheServersLimitsApply) {
  Process command = Command({"calc", "-t", folder.Write("big", "field QQ; root a: a^201"), "a"});
  EXPECT_EQ(command.Wait(), 1);
  EXPECT_THAT(command.Errors(), HasSubstr("limit of 200; --max-degree"));
}

TEST_F(ProgramsTest, AClosedPipeLeavesNoSession) {
  // More output than a pipe holds.
  Process command = Command({"run", "-t", tower, folder.Write("p", "return 10^200000")});
  command.CloseOutput();
  EXPECT_EQ(command.Wait(), 128 + SIGPIPE);
  EXPECT_EQ(command.Errors(), "");
  EXPECT_EQ(Command({"session", "list", "--json"}).ReadLine(), "{\"sessions\":[]}");
}

TEST_F(ProgramsTest, ATakenPortIsAClearFailure) {
  Process second({BELVEDERE_SERVER, "--listen", address, "--data-dir", folder.Path("data")});
  ASSERT_EQ(second.ReadLine(), "");
  EXPECT_EQ(second.Wait(), 1);
  EXPECT_EQ(second.Errors(),
            "belvedere-server: cannot listen on " + address + ": Address already in use\n");
}

TEST_F(ProgramsTest, SettingsComeFromTheEnvironmentUnlessAFlagIsGiven) {
  const std::string data = "BELVEDERE_DATA_DIR=" + folder.Path("other");
  Process taken({BELVEDERE_SERVER}, {data, "BELVEDERE_LISTEN=" + address});
  EXPECT_EQ(taken.Wait(), 1);
  EXPECT_THAT(taken.Errors(), HasSubstr("cannot listen on " + address));

  Process wrong({BELVEDERE_SERVER, "--listen", address}, {data, "BELVEDERE_MAX_DEGREE=many"});
  EXPECT_EQ(wrong.Wait(), 2);
  EXPECT_THAT(wrong.Errors(), HasSubstr("--max-degree"));

  Process empty({BELVEDERE_SERVER, "--listen", address}, {data, "BELVEDERE_TOKENS="});
  EXPECT_EQ(empty.Wait(), 2);
  EXPECT_THAT(empty.Errors(), HasSubstr("BELVEDERE_TOKENS is set, but empty"));

  Process idle({BELVEDERE_SERVER, "--listen", address},
               {data, "BELVEDERE_STORE_TIMEOUT_SECONDS=5"});
  EXPECT_EQ(idle.Wait(), 2);
  EXPECT_THAT(idle.Errors(), HasSubstr("needs --store"));

  const Process flagged({BELVEDERE_SERVER, "--listen", "127.0.0.1:0"},
                        {data, "BELVEDERE_LISTEN=" + address, "BELVEDERE_PROBE=1"});
  EXPECT_THAT(flagged.ReadLine(), StartsWith("listening on "));
  EXPECT_THAT(folder.Read("other/store.sqlite"), StartsWith("SQLite"));
}

TEST_F(ProgramsTest, AnswersHealthChecks) {
  namespace health = grpc::health::v1;
  for (const char* service : {"", "belvedere.v1.BelvedereService"}) {
    health::HealthCheckRequest request;
    request.set_service(service);
    health::HealthCheckResponse response;
    grpc::ClientContext context;
    ASSERT_TRUE(health::Health::NewStub(Channel())->Check(&context, request, &response).ok());
    EXPECT_EQ(response.status(), health::HealthCheckResponse::SERVING);
  }
}

TEST_F(ProgramsTest, ARequestThatCouldSwellIsNotOpened) {
  namespace health = grpc::health::v1;
  const auto check = [&](const health::HealthCheckRequest& request,
                         grpc_compression_algorithm compression) {
    health::HealthCheckResponse response;
    grpc::ClientContext context;
    context.set_compression_algorithm(compression);
    return health::Health::NewStub(Channel())->Check(&context, request, &response).error_code();
  };
  health::HealthCheckRequest padded;
  for (const auto& [fields, code] : {std::pair(100, grpc::OK), std::pair(100, grpc::NOT_FOUND)}) {
    for (int i = 0; i < fields; ++i)
      padded.GetReflection()->MutableUnknownFields(&padded)->AddVarint(2, 0);
    EXPECT_EQ(check(padded, GRPC_COMPRESS_NONE), code);
  }
  EXPECT_EQ(check(padded, GRPC_COMPRESS_GZIP), grpc::UNIMPLEMENTED);
  EXPECT_EQ(check(padded, GRPC_COMPRESS_DEFLATE), grpc::UNIMPLEMENTED);
}

TEST_F(ProgramsTest, DescribesItselfByReflection) {
  namespace reflection = grpc::reflection::v1alpha;
  grpc::ClientContext context;
  const auto stub = reflection::ServerReflection::NewStub(Channel());
  const auto stream = stub->ServerReflectionInfo(&context);
  for (const char* symbol :
       {"belvedere.v1.BelvedereService", "belvedere.v1.Error", "grpc.health.v1.Health"}) {
    reflection::ServerReflectionRequest request;
    request.set_file_containing_symbol(symbol);
    reflection::ServerReflectionResponse response;
    ASSERT_TRUE(stream->Write(request) && stream->Read(&response));
    EXPECT_TRUE(response.has_file_descriptor_response()) << symbol;
  }
  stream->WritesDone();
  EXPECT_TRUE(stream->Finish().ok());
}

}  // namespace
}  // namespace belvedere::test
