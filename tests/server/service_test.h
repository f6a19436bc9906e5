// The service in this process, with a clock that the test moves.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "belvedere/client.h"
#include "server/rpc/server.h"
#include "tests/support/messages.h"
#include "tests/support/sandbox.h"
#include "tests/support/wait.h"

namespace belvedere::test {

inline constexpr const char* kSextic = "field GF(103); root a: a^2 - 5; root b: b^3 - a - 1";

class ServiceTest : public testing::Test {
 protected:
  ServiceTest() {
    options.workers = 2;
    options.open_database = [this] {
      return server::sql::OpenSqlite(folder.Path(""), max_store_bytes);
    };
    options.clock = [this] { return server::Time(std::chrono::seconds(seconds_.load())); };
  }

  // The service starts at the first call, with `options` as they are then.
  const client::Client& service() {
    if (!client_)
      client_.emplace(server_.emplace(options).InProcessChannel(),
                      client::ClientOptions{.retry_time = {}});
    return *client_;
  }
  std::shared_ptr<grpc::Channel> channel() {
    service();
    return server_->InProcessChannel();
  }
  server::Server::Gauges gauges() const { return server_->gauges(); }
  void Stop() { server_.reset(); }
  // The next call starts a new server.
  void Restart() {
    client_.reset();
    server_.reset();
  }
  void Advance(std::chrono::seconds time) { seconds_ += time.count(); }

  // Creates sessions/{id}.
  v1::Session Create(const std::string& tower = kSextic, const std::string& id = "s") {
    v1::CreateSessionRequest request;
    request.set_session_id(id);
    request.mutable_session()->mutable_tower()->set_text(tower);
    return service().CreateSession(request).session();
  }

  // These take the text of a request to sessions/s, without its `session`.
  v1::MultiplyResponse Multiply(const std::string& rest) { return service().Multiply(InS(rest)); }
  v1::ConvertResponse Convert(const std::string& rest) { return service().Convert(InS(rest)); }
  v1::CalculateResponse Calculate(const std::string& rest) {
    return service().Calculate(InS(rest));
  }
  static Proto InS(const std::string& rest) { return Proto("session: 'sessions/s' " + rest); }

  std::string ValueOf(const std::string& expression) {
    return Calculate("calculations { expression: '" + expression + "' }").results(0).text();
  }
  void Store(const std::string& id, const std::string& expression) {
    Calculate("calculations { expression: '" + expression + "' keep { value_id: '" + id + "' } }");
  }

  std::vector<std::string> SessionNames() {
    std::vector<std::string> names;
    const v1::ListSessionsResponse page = service().ListSessions({});
    for (const v1::Session& session : page.sessions()) names.push_back(session.name());
    return names;
  }

  const Folder folder;
  server::Options options;
  std::uint64_t max_store_bytes = UINT64_MAX;

 private:
  std::atomic<std::int64_t> seconds_ = 1000;
  std::optional<server::Server> server_;
  std::optional<client::Client> client_;
};

}  // namespace belvedere::test
