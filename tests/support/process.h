// A child process.
#pragma once

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "tests/support/sandbox.h"

namespace belvedere::test {

// Its environment is the given one, with the sanitizers' settings. It outlives neither this object
// nor the test's process.
class Process {
 public:
  explicit Process(std::vector<std::string> words, std::vector<std::string> environment = {}) {
    for (const char* name :
         {"ASAN_OPTIONS", "BELVEDERE_ASSERTIONS", "TSAN_OPTIONS", "UBSAN_OPTIONS"}) {
      if (const char* value = std::getenv(name))
        environment.push_back(name + ('=' + std::string(value)));
    }
    const std::vector<char*> argv = Pointers(words);
    const std::vector<char*> envp = Pointers(environment);
    const std::string errors = folder_.Path("errors");
    std::array<int, 2> ends{};
    pid_ = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
    if (pid_ < 0) throw std::system_error(errno, std::generic_category());
    if (pid_ == 0) {
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      dup2(ends[1], STDOUT_FILENO);
      dup2(open(errors.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600), STDERR_FILENO);
      execve(argv[0], argv.data(), envp.data());
      _exit(127);
    }
    close(ends[1]);
    output_ = ends[0];
  }
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process() {
    if (pid_ > 0) Stop(SIGKILL);
    CloseOutput();
  }

  // The next line of standard output without its end, or what is left of it.
  std::string ReadLine() const {
    std::string line;
    for (char c = 0; read(output_, &c, 1) == 1 && c != '\n';) line += c;
    return line;
  }
  void CloseOutput() {
    if (output_ >= 0) close(std::exchange(output_, -1));
  }
  std::string Errors() const { return folder_.Read("errors"); }

  // The exit status, or 128 plus the signal that ended it.
  int Wait() {
    int status = 0;
    waitpid(std::exchange(pid_, 0), &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  pid_t id() const { return pid_; }
  int Stop(int signal) {
    if (pid_ > 0) kill(pid_, signal);
    return Wait();
  }

 private:
  static std::vector<char*> Pointers(std::vector<std::string>& strings) {
    std::vector<char*> pointers(strings.size() + 1);
    for (std::size_t i = 0; i < strings.size(); ++i) pointers[i] = strings[i].data();
    return pointers;
  }

  Folder folder_;
  pid_t pid_ = 0;
  int output_ = -1;
};

}  // namespace belvedere::test
