// What the command takes from its process, so that a test can supply it instead.
#pragma once

#include <istream>
#include <ostream>
#include <string>

namespace belvedere::command {

class Console;

struct Environment {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;
  std::string server;          // The value of BELVEDERE_SERVER.
  Console* console = nullptr;  // Null for no progress, and no handling of Ctrl-C.
  bool interactive = false;    // `in` and `out` are the standard streams, and a terminal.
};

}  // namespace belvedere::command
