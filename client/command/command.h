// The belvedere command, apart from its process.
#pragma once

#include <istream>
#include <ostream>
#include <string>
#include <vector>

namespace belvedere::command {

class Console;

struct Environment {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;
  std::string server;  // The value of BELVEDERE_SERVER.
  Console* console = nullptr;
  bool interactive = false;  // `in` and `out` are the standard streams, and a terminal.
};

// `words` are without the program's name. Returns the exit status.
int Main(const std::vector<std::string>& words, const Environment& environment);

}  // namespace belvedere::command
