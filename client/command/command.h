// The belvedere command, apart from its process.
#pragma once

#include <string>
#include <vector>

#include "client/command/context/environment.h"

namespace belvedere::command {

// `words` are without the program's name. Returns the exit status.
int Main(const std::vector<std::string>& words, const Environment& environment);

}  // namespace belvedere::command
