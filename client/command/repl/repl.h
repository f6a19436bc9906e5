// The prompt.
#pragma once

namespace belvedere::command {

class Context;

// Reads entries from a terminal or a script, until the input ends.
void Repl(Context& context);

}  // namespace belvedere::command
