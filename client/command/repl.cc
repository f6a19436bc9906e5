// The prompt. Its state is a program, which runs again for each entry: so every case has the values
// that it would have in a file.
#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "cli/failure.h"
#include "client/command/commands.h"
#include "client/command/context.h"
#include "client/command/entry.h"
#include "client/command/line_editor.h"
#include "proto/text.h"

namespace belvedere::command {
namespace {

constexpr const char* kReplHelp = R"(field GF(101)      start anew over a field
root a: a^2 - 2    adjoin a root
x = 1/(a + 1)      any other statement of the language
x^2, x == a        values, in each case
:case N            go on in the N-th of the cases just shown
:undo              take back the last statement, or :case
:show              print the program so far
:quit              or Ctrl-D
)";

class Prompt {
 public:
  explicit Prompt(Context& context) : context_(context) {
    const Arguments& arguments = context.arguments();
    if (arguments.session_id) {
      session_ = context.OpenSession();
      program_.emplace_back();
    } else if (arguments.tower_file) {
      program_.push_back(context.ReadTowerFile(*arguments.tower_file, "program"));
    } else {
      context.NameSource("program", "--field");
      program_.push_back("field " + wire::ToUtf8(arguments.field.value_or("QQ")));
    }
    // What is wrong with the start ends the command.
    cases_ = Evaluate(Program() + "return []").size();
  }

  // False if it was refused.
  bool Enter(const std::string& text, Entry kind) try {
    const absl::string_view trimmed = absl::StripAsciiWhitespace(text);
    if (!trimmed.empty() && trimmed[0] == ':') {
      Obey(std::string(trimmed));
    } else if (kind == Entry::kExpressions) {
      Show(Evaluate(Program() + "return [\n" +
                    std::string(trimmed.substr(0, trimmed.find_last_not_of(';') + 1)) + "\n]"),
           true);
    } else if (kind == Entry::kQuery) {
      const bool anew = Classify(text.substr(0, text.find_first_of(";\n"))) == Entry::kField;
      Show(Evaluate((anew ? "" : Program()) + text), false);
    } else if (kind != Entry::kBlank) {
      Add(text, kind == Entry::kField);
    }
    return true;
  } catch (const client::CallError& failure) {
    context_.err() << (failure.code() == grpc::CANCELLED
                           ? "cancelled\n"
                           : Explain(failure.error(), {{failure.error().field(), "error"}}, false));
    return false;
  } catch (const cli::Failure& failure) {
    context_.err() << "error: " << Printable(failure.what()) << '\n';
    return false;
  }

 private:
  std::string Program() const { return absl::StrJoin(program_, "\n") + '\n'; }

  // Without the cases that :case has ended, which have no values.
  std::vector<v1::Case> Evaluate(const std::string& program) {
    v1::EvaluateRequest request;
    request.set_session(session_);
    request.set_program(wire::ToUtf8(program));
    if (session_.empty()) request.set_plan(context_.arguments().plan);
    *request.mutable_format() = context_.Format();
    std::vector<v1::Case> cases;
    const auto receive = [&](const v1::EvaluateResponse& event) {
      const v1::Case& found = event.finished_case();
      const auto left = [&](const auto& tower) {
        return tower.second == found.tower().SerializeAsString();
      };
      if (found.values_size() > 0 ||
          (found.has_undefined() && std::ranges::none_of(left_behind_, left)))
        cases.push_back(found);
    };
    context_.Service().Evaluate(request, receive, {.stop = context_.BeginWork()});
    return cases;
  }

  void Add(const std::string& statements, bool anew) {
    std::vector<v1::Case> cases = Evaluate((anew ? "" : Program()) + statements + "\nreturn []");
    if (cases.empty()) cli::Refuse("", "that leaves no solution");
    if (std::ranges::all_of(cases, &v1::Case::has_undefined)) {
      const auto newest = std::ranges::max_element(
          cases, {}, [](const v1::Case& c) { return c.undefined().position().line(); });
      cli::Refuse("", newest->undefined().message());
    }
    if (anew) {
      program_.clear();
      left_behind_.clear();
    }
    program_.push_back(statements);
    if (std::exchange(cases_, cases.size()) != cases.size() && cases.size() > 1)
      Show(std::move(cases), true);
  }

  // `listed` says that the values of each case are the items of one list.
  void Show(std::vector<v1::Case> cases, bool listed) {
    shown_ = cases;
    const std::unique_ptr<Printer> printer = context_.NewPrinter();
    for (v1::Case& found : cases) {
      if (listed && !found.has_undefined()) {
        const v1::ValueList items = found.values(0).list();
        *found.mutable_values() = items.items();
      }
      if (cases.size() > 1 || context_.arguments().json) {
        printer->Case(found, found.undefined().message());
      } else if (found.has_undefined()) {
        context_.out() << "undefined (" << found.undefined().message() << ")\n";
      } else {
        for (const v1::Value& value : found.values()) context_.out() << Text(value) << '\n';
      }
    }
    if (context_.arguments().json) printer->EndCases({});
  }

  void Obey(const std::string& command) {
    if (std::size_t number = 0;
        command.starts_with(":case") && absl::SimpleAtoi(command.substr(5), &number)) {
      Choose(number);
    } else if (command == ":undo") {
      if (program_.size() == 1) cli::Refuse("", "there is nothing to undo");
      program_.pop_back();
      std::erase_if(left_behind_,
                    [&](const auto& tower) { return tower.first >= program_.size(); });
      shown_.clear();
      cases_ = Evaluate(Program() + "return []").size();
    } else if (command == ":show") {
      context_.out() << Program();
    } else if (command == ":help") {
      context_.out() << kReplHelp;
    } else {
      cli::Refuse("", "there is no command " + command + "; :help lists them");
    }
  }

  void Choose(std::size_t number) {
    if (number == 0 || number > shown_.size())
      cli::Refuse("", "no case " + std::to_string(number) + " was just shown");
    std::string condition = "true";
    for (const v1::Level& level : shown_[number - 1].tower().levels())
      condition += " and " + level.text() + " == 0";
    const std::string guard = "if not (" + condition + ") { return }";
    std::vector<v1::Case> cases = Evaluate(Program() + guard + "\nreturn []");
    if (std::ranges::all_of(cases, &v1::Case::has_undefined))
      cli::Refuse("", "an earlier statement is undefined in that case");
    cases_ = 0;
    for (const v1::Case& found : cases) {
      if (found.has_undefined()) {
        left_behind_.emplace_back(program_.size(), found.tower().SerializeAsString());
      } else {
        ++cases_;
      }
    }
    program_.push_back(guard);
    shown_.clear();
  }

  Context& context_;
  std::string session_;
  std::vector<std::string> program_;  // The start, and then each entry.
  std::size_t cases_ = 1;             // That it has.
  std::vector<v1::Case> shown_;
  // Cases that are undefined before a :case can end them, each with the place of that entry.
  std::vector<std::pair<std::size_t, std::string>> left_behind_;
};

}  // namespace

void Repl(Context& context) {
  Prompt prompt(context);
  std::optional<LineEditor> editor;
  std::istringstream script;
  if (context.is_interactive()) {
    context.out() << "Belvedere " BELVEDERE_VERSION ". :help lists what you can type.\n";
    editor.emplace(HistoryFile());
  } else {
    context.EndWork();
    script.str(context.ReadFile("-", ""));
  }
  const auto read = [&](bool goes_on) -> std::optional<LineEditor::Line> {
    context.EndWork();
    context.Flush();
    if (editor) return editor->Read(goes_on ? ". " : "> ");
    std::string line;
    return std::getline(script, line) ? std::optional(LineEditor::Line{line}) : std::nullopt;
  };

  bool refused = false;
  std::string text;
  while (const std::optional<LineEditor::Line> line = read(!text.empty())) {
    text = line->abandoned ? "" : text + line->text;
    if (absl::StripAsciiWhitespace(text) == ":quit") break;
    const Entry kind = Classify(text);
    if (kind == Entry::kUnfinished) {
      text += '\n';
    } else if (!prompt.Enter(std::exchange(text, ""), kind)) {
      refused = true;
    }
  }
  if (Classify(text) == Entry::kUnfinished) cli::Refuse("", "the input ends within an entry");
  if (refused && !editor) cli::Refuse("", "");
}

}  // namespace belvedere::command
