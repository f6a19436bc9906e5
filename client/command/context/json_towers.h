// Reads the towers back from what a command printed with --json.
#pragma once

#include <string>
#include <string_view>

namespace belvedere::command {

// Whether the text begins as a JSON object with a key does, or as a list of those. Neither the
// language nor a list of polynomials has quotes there.
bool LooksLikeJson(std::string_view text);

// The towers as the same command prints them without --json, which the service reads: headings of
// cases, or tower files. The JSON is one of these:
//
//   {"degree": 2, "roots": [...], "tower": [...]}    a case, or a session with its "field"
//   {"cases": [...]}, or [...]                       several of them
//   {"files": [...]}                                 tower files
//
// `has_field` tells whether --field was given. Throws a Failure that names the `file`.
std::string JsonAsText(std::string_view json, bool has_field, const std::string& file);

}  // namespace belvedere::command
