// The service in this process, for tests of what it stores.
#pragma once

#include <grpcpp/channel.h>

#include <chrono>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "belvedere/v1/service.grpc.pb.h"
#include "tests/server/service_test.h"
#include "tests/support/postgres.h"

namespace belvedere::test {

class StoreTest : public ServiceTest {
 protected:
  static std::string Saving(const std::string& id, const std::string& expression) {
    return "calculations { expression: '" + expression + "' keep { value_id: '" + id +
           "' retention: RETENTION_SAVED } }";
  }
  void Save(const std::string& id, const std::string& expression) {
    Calculate(Saving(id, expression));
  }

  std::string Get(const std::string& id, const std::string& representation = "TRIANGULAR",
                  const std::string& session = "s") {
    return service()
        .GetValue(Proto("name: 'sessions/" + session + "/values/" + id +
                        "' format { representation: REPRESENTATION_" + representation + " }"))
        .value()
        .element()
        .text();
  }

  std::vector<std::string> ValueIds() {
    std::vector<std::string> ids;
    const v1::ListValuesResponse page = service().ListValues(Proto("parent: 'sessions/s'"));
    for (const v1::StoredValue& value : page.values()) {
      ids.push_back(value.name().substr(value.name().rfind('/') + 1));
    }
    return ids;
  }

  std::chrono::seconds RetryWindow() {
    grpc::ClientContext context;
    v1::GetRetryWindowResponse answer;
    EXPECT_TRUE(v1::BelvedereService::Stub(channel()).GetRetryWindow(&context, {}, &answer).ok());
    return std::chrono::seconds(answer.window().seconds());
  }

  void Tamper(const std::vector<const char*>& statements) {
    Restart();
    options.open_database()->Run(server::sql::Database::Access::kChange,
                                 [&](server::sql::Connection& connection) {
                                   for (const char* statement : statements)
                                     connection.Query(statement);
                                 });
  }

  void ExpectRefusedUntouched(const std::string& message) {
    const std::string before = folder.Read("store.sqlite");
    EXPECT_THAT([&] { service(); },
                testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(message)));
    EXPECT_EQ(folder.Read("store.sqlite"), before);
  }
};

// For each kind of database, which its parameter begins with.
class EachStoreTest : public StoreTest, public testing::WithParamInterface<std::string> {
 protected:
  EachStoreTest() {
    if (!GetParam().starts_with("Postgres")) return;
    options.open_database = [url = postgres.emplace().url()] {
      return server::sql::OpenPostgres(url, std::chrono::seconds(30));
    };
  }
  void TearDown() override { Restart(); }

  std::optional<PostgresServer> postgres;
};

}  // namespace belvedere::test
