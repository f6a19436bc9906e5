// A PostgreSQL server that belongs to one test.
#pragma once

#include <csignal>
#include <optional>
#include <stdexcept>
#include <string>

#include "tests/support/process.h"
#include "tests/support/wait.h"

namespace belvedere::test {

class PostgresServer {
 public:
  PostgresServer() { Start(); }
  PostgresServer(const PostgresServer&) = delete;
  PostgresServer& operator=(const PostgresServer&) = delete;
  ~PostgresServer() { Crash(); }

  std::string url() const {
    return "postgresql:///postgres?user=test&host=" + folder_.Path("postgres");
  }

  void Start() {
    const char* path = std::getenv("PATH");
    process_.emplace(std::vector<std::string>{BELVEDERE_SOURCE "/tests/support/postgres.sh",
                                              folder_.Path("postgres")},
                     std::vector{"PATH=" + std::string(path != nullptr ? path : "")});
    if (!Eventually(
            [&] { return process_->Errors().find("ready to accept") != std::string::npos; })) {
      throw std::runtime_error("PostgreSQL did not start: " + process_->Errors());
    }
  }
  // The next start has to recover.
  void Crash() {
    if (process_) process_->Stop(SIGQUIT);
    process_.reset();
  }

 private:
  Folder folder_;
  std::optional<Process> process_;
};

}  // namespace belvedere::test
