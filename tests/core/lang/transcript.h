// Runs programs, and gives what they find as text.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "belvedere/program.h"

namespace belvedere {

inline std::string Describe(const Error& error) {
  if (!error.position()) return error.what();
  return std::to_string(error.position()->line) + ":" + std::to_string(error.position()->column) +
         ": " + error.what();
}

// Such as "{a - 1, b^2 + 2} 3, b", or "{a} undefined at 4:9: division by zero".
inline std::string Describe(const Case& found) {
  std::string line = "{";
  for (std::size_t level = 0; level < found.tower.height(); ++level) {
    line += (level > 0 ? ", " : "") + found.tower.PrintLevel(level);
  }
  line += "}";
  if (found.undefined) return line + " undefined at " + Describe(*found.undefined);
  for (std::size_t i = 0; i < found.values.size(); ++i) {
    line += (i > 0 ? ", " : " ") + found.values[i].Print();
  }
  return line;
}

// One line for each case, sorted.
inline std::vector<std::string> Transcript(const std::string& program, EvaluateOptions options = {},
                                           Plan plan = Plan::kAuto) {
  std::vector<std::string> lines;
  options.on_case = [&](const Case& found) { lines.push_back(Describe(found)); };
  Evaluate({"program", program}, plan, options);
  std::ranges::sort(lines);
  return lines;
}

template <typename Body>
std::optional<Error> ErrorOf(const Body& body) {
  try {
    body();
  } catch (const Error& error) {
    return error;
  }
  return std::nullopt;
}

inline std::string Repeat(const std::string& text, std::size_t count) {
  std::string repeated;
  for (std::size_t i = 0; i < count; ++i) repeated += text;
  return repeated;
}

}  // namespace belvedere
