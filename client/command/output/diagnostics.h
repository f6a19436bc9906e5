// The service's errors, as a person reads them.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "belvedere/v1/error.pb.h"

namespace belvedere::command {

// What the user calls a text: a file's name, for instance.
struct SourceName {
  std::string name;
  std::uint64_t added_lines = 0;  // Those that were put before the user's.
};
// For each field of the requests.
using SourceNames = std::map<std::string, SourceName>;

// Whether the request was at fault, and not the server or the way to it.
bool IsRefusal(const v1::Error& error);

// Well-formed UTF-8 with no control character but tab, so that it is one line and cannot drive a
// terminal. It has as many code points as `bytes` has.
std::string Printable(std::string_view bytes);

// One line: "FILE:LINE:COLUMN: message", or as much of it as is known.
std::string Summarize(const v1::Error& error, const SourceNames& sources,
                      bool with_position = true);

// The summary, then the line with a caret, and the factor if the message does not hold all of it.
// Ends in a newline.
std::string Explain(const v1::Error& error, const SourceNames& sources, bool with_position = true);

}  // namespace belvedere::command
