// The prompt. Its state is a program, which runs again for each entry: so every case has the values
// that it would have in a file.
#include "client/command/repl/repl.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>

#include <algorithm>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "client/cli/failure.h"
#include "client/command/context/context.h"
#include "client/command/context/tower_text.h"
#include "client/command/repl/draft.h"
#include "client/command/repl/entry.h"
#include "client/command/repl/line_editor.h"

namespace belvedere::command {
namespace {

constexpr std::string_view kCaseCommand = ":case";

constexpr const char* kReplHelp = R"(field GF(101)      start anew over a field
root a: a^2 - 2    adjoin a root
x = 1/(a + 1)      any other statement of the language
x^2, x == a        values, in each case
:case N            go on in the N-th of the cases just shown
:undo              take back the last statement, or :case
:show              print the program so far
:quit              or Ctrl-D
)";

// What one run of a program gives.
struct Answer {
  std::vector<v1::Case> cases;
  v1::Statistics statistics;
};

class Prompt {
 public:
  explicit Prompt(Context& context) : context_(context) {
    const Arguments& arguments = context.arguments();
    if (arguments.session_id) {
      draft_.session = context.OpenSession();
      for (const v1::StoredValue& value : context.ListValues(draft_.session))
        draft_.values.insert(IdOf(value.name()));
    } else if (arguments.tower_file) {
      const std::string& file = *arguments.tower_file;
      draft_.start = ReadTowerText(context, file, "program", Programs::kWhole).text;
      // Its `return` would come before every entry, so only its tower is kept.
      if (Classify(draft_.start) == Entry::kQuery)
        draft_.start = TowerOfProgram(context, draft_.start, file);
    } else {
      context.NameSource("program", "--field");
      draft_.start = "field " + arguments.field.value_or("QQ");
    }
    // What is wrong with the start ends the command.
    cases_ = Evaluate(draft_).cases.size();
  }

  // False if it was refused. Only a person at a terminal is spared other failures: a script would
  // go on without the statement that was lost.
  bool Enter(const std::string& text, Entry kind) try {
    const absl::string_view trimmed = absl::StripAsciiWhitespace(text);
    if (!trimmed.empty() && trimmed[0] == ':') {
      Obey(std::string(trimmed));
    } else if (kind == Entry::kExpressions) {
      Show(Unlisted(Evaluate(draft_, "return " + AsList({trimmed.data(), trimmed.size()}))));
    } else if (kind == Entry::kQuery) {
      // With its own field it is a whole program, whose cases are none of the draft's to choose.
      const bool stands_alone =
          Classify(text.substr(0, text.find_first_of(";\n"))) == Entry::kField;
      Show(Evaluate(stands_alone ? Draft() : draft_, text));
      if (stands_alone) shown_.clear();
    } else if (kind != Entry::kBlank) {
      const std::size_t end = EndOfStatements(text);
      Add(text.substr(0, end), kind == Entry::kField);
      if (end < text.size()) return Enter(text.substr(end + 1), Entry::kExpressions);
    }
    return true;
  } catch (const client::CallError& failure) {
    if (!context_.is_interactive() && !IsRefusal(failure.error())) throw;
    context_.err() << (failure.code() == grpc::CANCELLED
                           ? "cancelled\n"
                           : Explain(failure.error(), {{failure.error().field(), {"error"}}},
                                     false));
    return false;
  } catch (const cli::Failure& failure) {
    context_.err() << "error: " << Printable(failure.what()) << '\n';
    return false;
  }

 private:
  // Runs the draft, followed by the statements of `ending`.
  Answer Evaluate(const Draft& draft, const std::string& ending = "") {
    v1::EvaluateRequest request = draft.ToRun(ending);
    if (draft.session.empty()) request.set_plan(context_.arguments().plan);
    *request.mutable_format() = context_.Format();
    Answer answer;
    const auto receive = [&](const v1::EvaluateResponse& event) {
      if (event.has_finished_case()) answer.cases.push_back(event.finished_case());
      if (event.has_statistics()) answer.statistics = event.statistics();
      if (event.has_plan_note() && std::exchange(note_, event.plan_note()) != event.plan_note())
        context_.Note(note_);
    };
    context_.Service().Evaluate(request, receive, {.stop = context_.BeginWork()});
    return answer;
  }

  // The items of the one list that each case has returned, as its values.
  static Answer Unlisted(Answer answer) {
    for (v1::Case& found : answer.cases) {
      if (found.values().empty()) continue;
      const v1::ValueList items = found.values(0).list();
      *found.mutable_values() = items.items();
    }
    return answer;
  }

  // Keeps statements in the draft, or `anew` in an empty one, unless they leave no defined case.
  // Shows the cases if their number has changed, and there are several.
  void Add(const std::string& statements, bool anew) {
    Draft draft = anew ? Draft() : draft_;
    if (anew) {
      draft.start = statements;
    } else {
      draft.steps.emplace_back(statements);
    }
    const Answer answer = Evaluate(draft);
    const std::vector<v1::Case>& cases = answer.cases;
    if (cases.empty()) cli::Refuse("", "that leaves no solution");
    if (std::ranges::all_of(cases, &v1::Case::has_undefined)) {
      const auto newest = std::ranges::max_element(
          cases, {}, [](const v1::Case& c) { return c.undefined().position().line(); });
      cli::Refuse("", newest->undefined().message());
    }
    draft_ = std::move(draft);
    if (anew) shown_.clear();
    if (std::exchange(cases_, cases.size()) != cases.size() && cases.size() > 1) Show(answer);
  }

  void Show(const Answer& answer) {
    shown_ = answer.cases;
    const std::unique_ptr<Printer> printer = context_.NewPrinter();
    for (const v1::Case& found : answer.cases) {
      if (answer.cases.size() > 1 || context_.arguments().json) {
        printer->Case(found, found.undefined().message());
      } else if (found.has_undefined()) {
        context_.out() << "undefined (" << found.undefined().message() << ")\n";
      } else {
        for (const v1::Value& value : found.values()) context_.out() << Text(value) << '\n';
      }
    }
    if (context_.arguments().json) printer->EndCases(answer.statistics);
  }

  // An entry that starts with `:`.
  void Obey(const std::string& command) {
    if (command.starts_with(kCaseCommand)) {
      std::size_t number = 0;
      if (!absl::SimpleAtoi(command.substr(kCaseCommand.size()), &number))
        cli::Refuse("", ":case takes the number of a case");
      Choose(number);
    } else if (command == ":undo") {
      if (draft_.steps.empty()) cli::Refuse("", "there is nothing to undo");
      draft_.steps.pop_back();
      shown_.clear();
      cases_ = Evaluate(draft_).cases.size();
    } else if (command == ":show") {
      context_.out() << draft_.ToShow();
    } else if (command == ":help") {
      context_.out() << kReplHelp;
    } else {
      cli::Refuse("", "there is no command " + command + "; :help lists them");
    }
  }

  // Confines the draft to one of the cases just shown, unless the draft cannot go on there.
  void Choose(std::size_t number) {
    if (number == 0 || number > shown_.size())
      cli::Refuse("", "no case " + std::to_string(number) + " was just shown");
    Draft draft = draft_;
    draft.steps.emplace_back(shown_[number - 1]);
    std::vector<v1::Case> cases;
    try {
      cases = Evaluate(draft).cases;
    } catch (const client::CallError& failure) {
      if (failure.error().reason() != v1::REASON_UNKNOWN_NAME) throw;
      cli::Refuse("", "that case has a root that was not kept, since its entry had a `return`");
    }
    if (cases.empty()) cli::Refuse("", "that case has no solution left");
    if (std::ranges::all_of(cases, &v1::Case::has_undefined))
      cli::Refuse("", "an earlier statement is undefined in that case");
    cases_ = cases.size();
    draft_ = std::move(draft);
    shown_.clear();
  }

  Context& context_;
  Draft draft_;
  std::size_t cases_ = 1;        // The number that the draft has.
  std::vector<v1::Case> shown_;  // Those that :case chooses among.
  std::string note_;             // The last note on the plan, which is not repeated.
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
  std::string text;  // The lines so far of an entry that is unfinished.
  while (const std::optional<LineEditor::Line> line = read(!text.empty())) {
    text += line->text;
    if (line->abandoned) text.clear();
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
