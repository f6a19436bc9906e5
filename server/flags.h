// The flags that belvedere-server and the belvedere command share.
#pragma once

#include <CLI/CLI.hpp>

#include <charconv>
#include <cstdint>
#include <string>

#include "server/options.h"

namespace belvedere::server {

// Accepts decimal digits only. Left alone, CLI11 reads 010 as 8, and -1 as 2^64 - 1.
inline CLI::Validator WholeNumber(std::uint64_t least, std::uint64_t largest) {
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
  return {check, ""};
}

inline void AddLimitFlags(CLI::App& app, Options& options, const std::string& group) {
  for (const LimitFlag& limit : LimitFlags(options)) {
    app.add_option(limit.flag, *limit.value, std::string(limit.help))
        ->transform(WholeNumber(1, limit.largest))
        ->type_name("N")
        ->capture_default_str()
        ->group(group);
  }
}

}  // namespace belvedere::server
