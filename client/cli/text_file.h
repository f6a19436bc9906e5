// The one place where the programs read files.
#pragma once

#include <cstdint>
#include <istream>
#include <string>

namespace belvedere::cli {

// The name that messages give a file.
std::string FileName(const std::string& path);

// The text of a file in UTF-8, where "-" stands for `standard_input`. A byte-order mark selects
// UTF-8, UTF-16 or UTF-32, and is dropped. Without one the file is UTF-8 if it can be, and
// otherwise Windows-1252. CR and CRLF become LF. Throws a Failure that names the file, also if it
// has more than `max_bytes`.
std::string ReadText(const std::string& path, std::istream& standard_input,
                     std::uint64_t max_bytes);

// The same for a small file, such as a certificate, where "-" is a name like any other.
std::string ReadSettings(const std::string& path);

}  // namespace belvedere::cli
