// The commands with their options, and the parser of the command line.
#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "client/command/context/arguments.h"

// NOLINTNEXTLINE(readability-identifier-naming)
namespace CLI {
class App;
}  // namespace CLI

namespace belvedere::command {

// `words` are without the program's name. If they ask for help or the version, that goes to `out`,
// and there is no result. Throws a Failure for wrong usage.
std::optional<Arguments> ParseArguments(const std::vector<std::string>& words,
                                        const std::string& default_server, std::ostream& out);

// Calls `use` with all the commands and their options.
void DescribeCommands(const std::function<void(const CLI::App&)>& use);

}  // namespace belvedere::command
