// A PostgreSQL server that belongs to one test.
#pragma once

#include <csignal>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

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

  void Start() { Launch(process_, "postgres.sh", "ready to accept"); }
  // Starts PgBouncer in transaction mode, and gives the URL that goes through it.
  std::string StartPooler() {
    Launch(pooler_, "pgbouncer.sh", "process up");
    return url() + "&port=6432";
  }
  // Runs PostgreSQL's own client, which must succeed.
  void Psql(std::vector<std::string> words) const {
    words.insert(words.begin(), {"/usr/bin/env", "psql", "--no-psqlrc", "--quiet",
                                 "--set=ON_ERROR_STOP=1", "--dbname=" + url()});
    Process psql(std::move(words), Environment());
    if (psql.Wait() != 0) throw std::runtime_error("psql failed: " + psql.Errors());
  }
  // The next start has to recover.
  void Crash() {
    if (process_) process_->Stop(SIGQUIT);
    process_.reset();
  }

 private:
  static std::vector<std::string> Environment() {
    const char* path = std::getenv("PATH");
    return {"PATH=" + std::string(path != nullptr ? path : "")};
  }

  // Waits until the script's log says `ready`.
  void Launch(std::optional<Process>& process, const std::string& script, const char* ready) {
    process.emplace(
        std::vector{BELVEDERE_SOURCE "/tests/support/" + script, folder_.Path("postgres")},
        Environment());
    if (!Eventually([&] { return process->Errors().find(ready) != std::string::npos; })) {
      throw std::runtime_error(script + " did not start: " + process->Errors());
    }
  }

  Folder folder_;
  std::optional<Process> process_;
  std::optional<Process> pooler_;
};

}  // namespace belvedere::test
