// Tells options from expressions, which CLI11 cannot: to it "-a + 1" is the option -a.
#pragma once

#include <CLI/CLI.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "client/cli/failure.h"
#include "core/base/spelling.h"

namespace belvedere::command {

struct Words {
  std::vector<std::string> commands;  // Such as {"session", "list"}.
  std::vector<std::string> options;   // With their values.
  std::vector<std::string> operands;
};

inline const CLI::Option* FindOption(const CLI::App& app, const std::string& word) {
  if (word.starts_with("--")) return app.get_option_no_throw(word.substr(0, word.find('=')));
  return word.size() == 2 && word[0] == '-' ? app.get_option_no_throw(word) : nullptr;
}

// Also among those of the commands below, since an option may stand before its command.
inline const CLI::Option* FindOptionBelow(const CLI::App& app, const std::string& word) {
  if (const CLI::Option* option = FindOption(app, word)) return option;
  for (const CLI::App* command : app.get_subcommands({})) {
    if (const CLI::Option* option = FindOptionBelow(*command, word)) return option;
  }
  return nullptr;
}

// "--jsno" is far likelier to be a slip than minus minus jsno. "--a" and "--x1" are expressions.
inline bool LooksLikeOption(std::string_view word) {
  const std::string_view name = word.substr(0, word.find('='));
  const auto letter = [](char c) { return c >= 'a' && c <= 'z'; };
  constexpr std::size_t kShortest = 4;  // The two dashes, and two letters.
  return name.size() >= kShortest && name.starts_with("--") && letter(name[2]) && letter(name[3]) &&
         std::ranges::all_of(name, [&](char c) { return letter(c) || c == '-'; });
}

// Among the options of a command, or the commands below it.
inline std::string DidYouMean(const std::string& word, const CLI::App& app) {
  const bool is_option = word.starts_with("--");
  std::vector<std::string> names;
  if (is_option) {
    for (const CLI::Option* option : app.get_options())
      names.insert(names.end(), option->get_lnames().begin(), option->get_lnames().end());
  } else {
    for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  }
  const std::optional<std::string> meant =
      core::Nearest(word.substr(0, word.find('=')).substr(is_option ? 2 : 0), names);
  return meant ? std::string("; did you mean ")
                     .append(is_option ? "--" : "")
                     .append(*meant)
                     .append("?")
               : "";
}

// A word is an option only if it is spelled exactly as one of the command's. The first others name
// the command, and the rest are its operands, as is everything after "--".
inline Words SortWords(const CLI::App& root, const std::vector<std::string>& words) {
  Words sorted;
  const CLI::App* app = &root;
  bool options_ended = false;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const CLI::Option* option = options_ended ? nullptr : FindOptionBelow(*app, *word);
    if (option != nullptr) {
      const bool takes_value = option->get_items_expected_min() > 0;
      const std::size_t equals = word->find('=');
      if (takes_value && equals != std::string::npos) {
        // As two words, so that an empty value does not make CLI11 take the next one.
        sorted.options.insert(sorted.options.end(),
                              {word->substr(0, equals), word->substr(equals + 1)});
        continue;
      }
      sorted.options.push_back(*word);
      if (takes_value && word + 1 != words.end()) sorted.options.push_back(*++word);
    } else if (!options_ended && *word == "--") {
      options_ended = true;
    } else if (!options_ended && LooksLikeOption(*word)) {
      cli::WrongUsage("there is no option " + *word + " here" + DidYouMean(*word, *app));
    } else if (app->get_subcommands({}).empty()) {
      sorted.operands.push_back(*word);
    } else {
      const auto named = app->get_subcommands([&](auto* sub) { return sub->check_name(*word); });
      if (named.empty()) cli::WrongUsage("there is no command " + *word + DidYouMean(*word, *app));
      app = named.front();
      sorted.commands.push_back(*word);
    }
  }
  return sorted;
}

}  // namespace belvedere::command
