// The real programs, over loopback.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "tests/support/process.h"
#include "tests/support/sandbox.h"

namespace belvedere::test {

using Words = std::vector<std::string>;

inline Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// With a store of its own.
class ServerProcess {
 public:
  // `limits` are arguments of the shell's ulimit.
  explicit ServerProcess(const Words& flags = {}, const std::string& limits = "")
      : process(
            (limits.empty() ? Words{}
                            : Words{"/bin/sh", "-c", "ulimit " + limits + R"(; exec "$0" "$@")"}) +
            Words{BELVEDERE_SERVER, "--listen", "127.0.0.1:0", "--data-dir", folder_.Path("data")} +
            flags),
        address(Announced("listening on ")) {}

  std::string Announced(const std::string& start) const {
    const std::string line = process.ReadLine();
    if (!line.starts_with(start))
      throw std::runtime_error("the server said: " + line + process.Errors());
    return line.substr(start.size());
  }

  Process Command(const Words& words, const Words& environment = {}) const {
    return Process(Words{BELVEDERE_COMMAND} + words,
                   environment + Words{"BELVEDERE_SERVER=" + address});
  }

 private:
  Folder folder_;

 public:
  Process process;
  const std::string address;
};

}  // namespace belvedere::test
