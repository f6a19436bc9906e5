// Flags, as all the programs read them.
#pragma once

#include <CLI/CLI.hpp>

#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "client/cli/failure.h"

namespace belvedere::cli {

// Accepts decimal digits only. Left alone, CLI11 reads 010 as 8, and -1 as 2^64 - 1.
inline CLI::Option* AddNumber(CLI::App& app, const std::string& flag, std::uint64_t& target,
                              std::uint64_t least, std::uint64_t largest, const std::string& help) {
  const auto check = [=](std::string& text) -> std::string {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || value < least ||
        value > largest) {
      return "expected a whole number from " + std::to_string(least) + " to " +
             std::to_string(largest);
    }
    text = std::to_string(value);
    return "";
  };
  return app.add_option(flag, target, help)->transform(CLI::Validator(check, ""))->type_name("N");
}

// False if the words asked for help or the version, which has then been printed.
inline bool Parse(CLI::App& app, int argc, char** argv) {
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& done) {
    app.exit(done);
    return false;
  } catch (const CLI::ParseError& error) {
    WrongUsage(error.what());
  }
  // Newer releases of CLI11 pass over a variable that fails its check, and a limit would be lost.
  for (const CLI::Option* option : app.get_options()) {
    const std::string& variable = option->get_envname();
    const char* value = variable.empty() ? nullptr : std::getenv(variable.c_str());
    if (value != nullptr && *value != '\0' && option->count() == 0)
      WrongUsage(variable + " has a value that " + option->get_name() + " does not take");
  }
  return true;
}

}  // namespace belvedere::cli
