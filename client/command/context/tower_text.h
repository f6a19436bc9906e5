// Turns a file into the text of a tower or a program for a request, as --field, --dialect and
// --component say. The file may be in the language, the output of another system, or the output of
// this command, in text or in JSON.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "client/command/context/context.h"

namespace belvedere::command {

// What a command does with a file that is a program.
enum class Programs : std::uint8_t {
  kAsTowers,  // It wants one tower: that of the program's only case, or of case --component.
  kWhole,     // It takes the program with all its cases, unless --component chooses one.
  kRun,       // It runs the program, and applies --component to the cases itself.
};

struct TowerText {
  std::string text;
  bool is_as_written = false;  // It is the file itself, at most below a `field` statement.
};

// For the `field` of a request, whose source it names.
TowerText ReadTowerText(Context& context, const std::string& path, const std::string& field,
                        Programs programs);

// A tower file for the one case of a program, which came from that path.
std::string TowerOfProgram(Context& context, const std::string& program, const std::string& path);

// A tower file for each tower in the file, or for that of --component.
std::vector<std::string> ReadTowerFiles(Context& context, const std::string& path);

// Whether --component chooses among the cases of a program that the command could take whole.
// With --field, a program counts as the one list in its text, so component 1 is all of it.
bool ChoosesCase(const Arguments& arguments);

// Refuses --component, which is past the last of `count`.
[[noreturn]] void RefuseComponent(const std::string& path, std::uint64_t count);

}  // namespace belvedere::command
