// What an operator sees: the log, the metrics, overload, draining, and belvedere-load.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <csignal>
#include <sstream>
#include <string>

#include "belvedere/client.h"
#include "tests/e2e/server_process.h"
#include "tests/support/wait.h"

namespace belvedere::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class OperationTest : public testing::Test {
 protected:
  // Its first case is printed at once, and its second takes that many turns of a loop.
  Words Slow(const std::string& turns) const {
    return {"run", folder.Write("slow", "field QQ; root a: a^3 - a; if a == 1 { for i in range(" +
                                            turns + ") { } }; return 7")};
  }
  static int Probe(const ServerProcess& server) {
    return Process({BELVEDERE_SERVER, "--probe"}, {"BELVEDERE_LISTEN=" + server.address}).Wait();
  }

  const Folder folder;
};

TEST_F(OperationTest, EachCallIsALineOfJson) {
  ServerProcess server;
  server.Command({"calc", "-t", folder.Write("t", "field QQ"), "1/0"}).Wait();
  EXPECT_EQ(server.process.Stop(SIGTERM), 0);
  std::istringstream log(server.process.Errors());
  Words calls;
  for (std::string line; std::getline(log, line);) {
    const json call = json::parse(line);
    calls.push_back(call["method"].get<std::string>() + ' ' + call["code"].get<std::string>() +
                    ' ' + call.value("reason", ""));
    EXPECT_THAT(call["session"], testing::StartsWith("temporary-"));
    EXPECT_THAT(call["peer"], HasSubstr("127.0.0.1"));
    EXPECT_THAT(call["time"], testing::MatchesRegex("[-0-9]{10}T[:0-9]{8}\\.[0-9]{6}Z"));
    EXPECT_GT(call["request_bytes"], 0);
  }
  EXPECT_THAT(calls, testing::UnorderedElementsAre("CreateSession OK ",
                                                   "Calculate INVALID_ARGUMENT DIVISION_BY_ZERO",
                                                   "DeleteSession OK "));
}

TEST_F(OperationTest, ALogThatNobodyReadsHoldsUpNothing) {
  // The log goes to the pipe that is only read for the address.
  Process server({"/bin/sh", "-c", R"(exec "$0" "$@" 2>&1)", BELVEDERE_SERVER, "--listen",
                  "127.0.0.1:0", "--data-dir", folder.Path("data")});
  const std::string line = server.ReadLine();
  const client::Client client(line.substr(line.rfind(' ') + 1));
  for (int i = 0; i < 1500; ++i) client.ListSessions({});
  EXPECT_EQ(server.Stop(SIGTERM), 0);
}

TEST_F(OperationTest, MetricsCountCallsAndMemory) {
  ServerProcess server({"--metrics", "127.0.0.1:0", "--quiet"});
  const std::string address = server.Announced("metrics on ");
  server.Command({"session", "create", "s", "-t", folder.Write("t", "field QQ")}).Wait();
  server.Command({"calc", "--session", "s", "1/0"}).Wait();
  const auto shows = [&](const std::string& wanted) {
    Process curl({BELVEDERE_CURL, "--silent", "http://" + address + "/metrics", "--output",
                  folder.Path("page")});
    return curl.Wait() == 0 && folder.Read("page").find('\n' + wanted + '\n') != std::string::npos;
  };
  EXPECT_TRUE(Eventually([&] {
    return shows(
        R"(belvedere_calls_total{code="INVALID_ARGUMENT",method="Calculate",reason="DIVISION_BY_ZERO"} 1)");
  }));
  EXPECT_TRUE(shows(R"(belvedere_call_seconds_count{method="CreateSession"} 1)"));
  EXPECT_TRUE(shows("belvedere_cache_sessions 1"));

  Process second({BELVEDERE_SERVER, "--listen", "127.0.0.1:0", "--data-dir", folder.Path("data"),
                  "--metrics", address});
  EXPECT_EQ(second.Wait(), 1);
  EXPECT_THAT(second.Errors(), HasSubstr("cannot listen on " + address));
  EXPECT_EQ(server.process.Stop(SIGTERM), 0);
  EXPECT_EQ(server.process.Errors(), "");
}

TEST_F(OperationTest, AnOverloadedServerIsStillHealthy) {
  ServerProcess server({"--workers", "1", "--queue-length", "0", "--max-steps", "1000000000000000",
                        "--drain-seconds", "0"});
  Process busy = server.Command(Slow("10^14") + Words{"--retry-seconds", "0"});
  EXPECT_THAT(busy.ReadLine(), HasSubstr("case 1"));
  Process refused = server.Command(Slow("1"));
  EXPECT_EQ(refused.Wait(), 3);
  EXPECT_THAT(refused.Errors(), HasSubstr("queue is full"));
  EXPECT_EQ(Probe(server), 0);
  EXPECT_EQ(server.process.Stop(SIGINT), 0);
  EXPECT_EQ(busy.Wait(), 3);
  EXPECT_EQ(Probe(server), 1);
}

TEST_F(OperationTest, SigtermLetsARunningCallFinish) {
  ServerProcess server({"--drain-seconds", "500"});
  Process running = server.Command(Slow("5*10^6"));
  EXPECT_THAT(running.ReadLine(), HasSubstr("case 1"));
  EXPECT_EQ(server.process.Stop(SIGTERM), 0);
  EXPECT_EQ(running.ReadLine(), "  7");
  EXPECT_THAT(running.ReadLine(), HasSubstr("case 2"));
  EXPECT_EQ(running.Wait(), 0);
}

TEST_F(OperationTest, ATimeoutStopsAProofOfPrimality) {
  ServerProcess server({"--workers", "1", "--max-prime-bits", "40000"});
  Process proof =
      server.Command({"run", folder.Write("p", "field GF(10^9999 + 33603)"), "--timeout", "1"});
  EXPECT_EQ(proof.Wait(), 1);
  EXPECT_THAT(proof.Errors(), HasSubstr("limit of 1; --timeout"));
  EXPECT_EQ(server.Command(Slow("1")).Wait(), 0);
}

TEST_F(OperationTest, TheLoadToolRunsEveryKindAndLeavesNothing) {
  ServerProcess server({"--quiet"});
  const Words load = {BELVEDERE_LOAD,
                      "--server",
                      server.address,
                      "--mix",
                      "multiply=3,convert,evaluate,store,session,invalid",
                      "--count",
                      "300"};
  for (const Words& more :
       {Words{"--sessions", "3", "--batch", "2", "--rate", "2000"},
        Words{"-t", folder.Write("q", "field QQ; root a: a^2 - 1/2; root b: b^3 - a")},
        Words{"-t", folder.Write("p", "field GF(2); root a: a^2; root b: b^2 + b")}}) {
    Process tool(load + more + Words{"--json"});
    const json report = json::parse(tool.ReadLine());
    EXPECT_EQ(tool.Wait(), 0) << tool.Errors();
    EXPECT_EQ(report["kinds"]["all"]["right"], 300) << report;
    EXPECT_EQ(report["kinds"].size(), 7U);
  }
  Process tool(load);
  EXPECT_THAT(tool.ReadLine(), testing::ContainsRegex("p50 ms +p99 ms +p99.9 ms"));
  EXPECT_EQ(tool.Wait(), 0);
  EXPECT_EQ(server.Command({"session", "list", "--json"}).ReadLine(), R"({"sessions":[]})");
  EXPECT_EQ(Process({BELVEDERE_LOAD, "--server", server.address, "--mix", "divide=1"}).Wait(), 2);
}

TEST_F(OperationTest, TheLoadToolFailsIfASessionIsLost) {
  ServerProcess server({"--quiet"});
  Process tool({BELVEDERE_LOAD, "--server", server.address, "--mix", "store", "--seconds", "600",
                "--clients", "1"});
  const client::Client client(server.address);
  ASSERT_TRUE(Eventually([&] { return client.ListSessions({}).sessions_size() == 1; }));
  v1::ListValuesRequest values;
  values.set_parent(client.ListSessions({}).sessions(0).name());
  ASSERT_TRUE(Eventually([&] { return client.ListValues(values).values_size() == 1; }));
  EXPECT_EQ(server.Command({"session", "delete", values.parent()}).Wait(), 0);
  EXPECT_EQ(tool.Stop(SIGINT), 1);
  EXPECT_THAT(tool.Errors(), HasSubstr("some answers were wrong"));
}

}  // namespace
}  // namespace belvedere::test
