// The belvedere command, apart from its process.
#pragma once

#include <istream>
#include <ostream>
#include <string>
#include <vector>

namespace belvedere::command {

struct Environment {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;
  std::string server;  // The value of BELVEDERE_SERVER.
};

// `words` are without the program's name. Returns the exit status.
int Main(const std::vector<std::string>& words, const Environment& environment);

}  // namespace belvedere::command
