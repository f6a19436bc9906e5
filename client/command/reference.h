// The manual page and the completion for shells, from the command's own description of itself.
#pragma once

#include <CLI/CLI.hpp>

#include <functional>

namespace belvedere::command {

// Calls `use` with all the commands and their options.
void DescribeCommands(const std::function<void(const CLI::App&)>& use);

}  // namespace belvedere::command
