// belvedere-reference man|bash FILE: writes the manual page, or the completion for bash and zsh. It
// runs in the build, and is not installed.
#include <CLI/CLI.hpp>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>

#include <exception>
#include <fstream>
#include <iostream>
#include <set>
#include <string>
#include <vector>

#include "client/command/command_line.h"

namespace belvedere::command {
namespace {

using Visit = std::function<void(const std::string& path, const CLI::App&)>;

void Walk(const std::string& path, const CLI::App& app, const Visit& visit) {
  visit(path, app);
  for (const CLI::App* command : app.get_subcommands({}))
    Walk(path + ' ' + command->get_name(), *command, visit);
}

std::vector<std::string> Spellings(const CLI::Option& option) {
  std::vector<std::string> words;
  for (const std::string& name : option.get_snames()) words.push_back('-' + name);
  for (const std::string& name : option.get_lnames()) words.push_back("--" + name);
  return words;
}

// Escapes a text for the manual page, and takes the indent from the lines of an example.
std::string Roff(const std::string& text) {
  return "\\&" + absl::StrReplaceAll(text, {{"\\", "\\e"},
                                            {"-", "\\-"},
                                            {"'", "\\(aq"},
                                            {"^", "\\(ha"},
                                            {"`", "\\(ga"},
                                            {"\n  ", "\n"}});
}

void WriteOption(std::ostream& out, const CLI::Option& option) {
  out << ".TP\n\\fB";
  for (const std::string& word : Spellings(option))
    out << (word == Spellings(option)[0] ? "" : ", ") << Roff(word);
  out << "\\fR"
      << (option.get_items_expected_min() > 0 ? " \\fI" + Roff(option.get_type_name()) + "\\fR"
                                              : "")
      << '\n'
      << Roff(option.get_description());
  if (!option.get_default_str().empty()) out << " (default " << option.get_default_str() << ')';
  if (!option.get_envname().empty()) out << " ($" << option.get_envname() << ')';
  out << '\n';
}

void WriteManual(std::ostream& out, const CLI::App& root) {
  // `session list` has no option of its own, so its options are those of every command.
  const CLI::App& plainest = *root.get_subcommand("session")->get_subcommand("list");
  const std::vector<const CLI::Option*> common = plainest.get_options();
  std::set<std::string> common_names;
  for (const CLI::Option* option : common) common_names.insert(option->get_name());

  out << ".TH BELVEDERE 1 \"\" \"belvedere " BELVEDERE_VERSION "\"\n.nh\n.ad l\n"
      << ".SH NAME\nbelvedere \\- exact computation in towers of algebraic extensions\n"
      << ".SH SYNOPSIS\n\\fBbelvedere\\fR \\fICOMMAND\\fR [\\fIOPTIONS\\fR] [\\fIOPERANDS\\fR]\n"
      << ".SH DESCRIPTION\nA tower is a file such as\n.IP\n.EX\n"
      << Roff("field QQ\nroot a: a^2 - 2\nroot b: b^3 - a - 1") << "\n.EE\n.PP\n"
      << "Without a server, the command computes in its own process.\nOptions may stand anywhere.\n"
      << "An expression @FILE is read from a file, and the file \\- is standard input.\n.SH "
         "COMMANDS\n";
  Walk("belvedere", root, [&](const std::string& path, const CLI::App& app) {
    if (!app.get_subcommands({}).empty()) return;
    const std::string help = app.help(path.substr(0, path.rfind(' ')));
    const std::size_t usage = help.find(path);
    out << ".SS " << Roff(help.substr(usage, help.find('\n', usage) - usage)) << '\n'
        << Roff(app.get_description()) << ".\n";
    for (const CLI::Option* option : app.get_options()) {
      if (!common_names.contains(option->get_name())) WriteOption(out, *option);
    }
    out << ".PP\n.EX\n" << Roff(app.get_footer()) << "\n.EE\n";
  });
  out << ".SH OPTIONS OF EVERY COMMAND\n";
  for (const CLI::Option* option : common) WriteOption(out, *option);
  out << ".SH EXIT STATUS\n0 for success, 1 if the input was refused or passed a limit, 2 for "
         "wrong usage, and\n"
      << "3 if the server could not be reached or failed.\n"
      << ".SH SEE ALSO\nThe full manual is in share/doc/belvedere, under the prefix of the "
         "installation.\n";
}

// The script finds the command among the words typed so far, and offers its subcommands, its
// options after a `-`, or the choices of the option before. Where it offers nothing, the shell
// offers files.
void WriteCompletion(std::ostream& out, const CLI::App& root) {
  std::string paths;  // A pattern that matches each command, such as 'belvedere session list'.
  std::string words;  // An arm of a `case` for each command, which sets $words and $options.
  std::set<std::string> values;  // An arm for each option that has choices.
  Walk("belvedere", root, [&](const std::string& path, const CLI::App& app) {
    paths += (paths.empty() ? "'" : " | '") + path + '\'';
    words += "    '" + path + "') words='";
    for (const CLI::App* command : app.get_subcommands({})) words += command->get_name() + ' ';
    words += "' options='";
    for (const CLI::Option* option : app.get_options()) {
      const std::string type = option->get_type_name();
      for (const std::string& word : Spellings(*option)) {
        words += word + ' ';
        if (absl::StrContains(type, "|"))
          values.insert("    " + word + ") words='" + absl::StrReplaceAll(type, {{"|", " "}}) +
                        "' ;;\n");
      }
    }
    words += "' ;;\n";
  });
  out << "# Completion of belvedere for bash. In zsh: autoload -U bashcompinit && bashcompinit, "
         "and source it.\n"
      << "_belvedere() {\n  local command=belvedere typed=${COMP_WORDS[COMP_CWORD]} word words "
         "options\n"
      << "  for word in \"${COMP_WORDS[@]:1:$((COMP_CWORD - 1))}\"; do\n"
      << "    case \"$command $word\" in " << paths
      << ") command=\"$command $word\" ;; esac\n  done\n"
      << "  case $command in\n"
      << words << "  esac\n  [[ $typed != -* ]] || words=$options\n"
      << "  case ${COMP_WORDS[COMP_CWORD - 1]} in\n";
  for (const std::string& line : values) out << line;
  out << "  esac\n  # shellcheck disable=SC2207\n  COMPREPLY=($(compgen -W \"$words\" -- "
         "\"$typed\"))\n}\n"
      << "complete -o default -F _belvedere belvedere\n";
}

}  // namespace
}  // namespace belvedere::command

int main(int argc, char** argv) try {
  namespace command = belvedere::command;
  if (argc != 3) return 2;
  std::ofstream out(argv[2]);
  command::DescribeCommands([&](const CLI::App& root) {
    (std::string(argv[1]) == "man" ? command::WriteManual : command::WriteCompletion)(out, root);
  });
  return out.flush() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
