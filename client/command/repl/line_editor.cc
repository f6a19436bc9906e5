#include "client/command/repl/line_editor.h"

#include <clocale>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <new>
#include <utility>

namespace belvedere::command {
namespace {

constexpr int kRememberedLines = 1000;

EditLine* NewEditor() {
  // Without a locale of multi-byte characters, libedit drops the typeset signs of a pasted line.
  static_cast<void>(std::setlocale(LC_CTYPE, ""));
  if (MB_CUR_MAX == 1) static_cast<void>(std::setlocale(LC_CTYPE, "C.UTF-8"));
  return el_init("belvedere", stdin, stdout, stderr);
}

}  // namespace

LineEditor::LineEditor(std::string history_file)
    : history_file_(std::move(history_file)),
      history_(history_init(), history_end),
      editor_(NewEditor(), el_end) {
  if (history_ == nullptr || editor_ == nullptr) throw std::bad_alloc();
  HistEvent event;
  history(history_.get(), &event, H_SETSIZE, kRememberedLines);
  history(history_.get(), &event, H_SETUNIQUE, 1);
  if (!history_file_.empty()) history(history_.get(), &event, H_LOAD, history_file_.c_str());

  EditLine* editor = editor_.get();
  el_set(editor, EL_CLIENTDATA, this);
  el_set(editor, EL_EDITOR, "emacs");
  el_set(editor, EL_SIGNAL, 1);
  el_set(editor, EL_HIST, history, history_.get());
  el_set(editor, EL_PROMPT, +[](EditLine* self) { return Of(self).prompt_.data(); });
  // At the prompt, Ctrl-C and Ctrl-Z are keys and not signals.
  el_set(editor, EL_SETTY, "-d", "-isig", nullptr);
  el_set(
      editor, EL_ADDFN, "abandon", "Abandon the line",
      +[](EditLine* self, int /*key*/) -> unsigned char {
        Of(self).abandoned_ = true;
        el_insertstr(self, "\n");
        return CC_NEWLINE;
      });
  el_set(editor, EL_BIND, "^C", "abandon", nullptr);
  el_set(
      editor, EL_ADDFN, "suspend", "Stop the process",
      +[](EditLine* /*self*/, int /*key*/) -> unsigned char {
        static_cast<void>(std::raise(SIGTSTP));
        return CC_REDISPLAY;
      });
  el_set(editor, EL_BIND, "^Z", "suspend", nullptr);
  el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_source(editor, nullptr);
}

LineEditor& LineEditor::Of(EditLine* editor) {
  void* self = nullptr;
  el_get(editor, EL_CLIENTDATA, &self);
  return *static_cast<LineEditor*>(self);
}

std::optional<LineEditor::Line> LineEditor::Read(std::string prompt) {
  prompt_ = std::move(prompt);
  int length = 0;
  const char* typed = el_gets(editor_.get(), &length);
  if (typed == nullptr || abandoned_) {
    static_cast<void>(std::fputs("\n", stdout));
    static_cast<void>(std::fflush(stdout));
    return std::exchange(abandoned_, false) ? std::optional(Line{"", true}) : std::nullopt;
  }
  Line line = {typed};
  if (line.text.ends_with('\n')) line.text.pop_back();
  if (line.text.empty()) return line;
  HistEvent event;
  history(history_.get(), &event, H_ENTER, line.text.c_str());
  if (!history_file_.empty()) {
    std::error_code ignored;  // The prompt works without it.
    std::filesystem::create_directories(std::filesystem::path(history_file_).parent_path(),
                                        ignored);
    history(history_.get(), &event, H_SAVE, history_file_.c_str());
  }
  return line;
}

std::string HistoryFile() {
  if (const char* file = std::getenv("BELVEDERE_HISTORY")) return file;
  if (const char* state = std::getenv("XDG_STATE_HOME"); state != nullptr && *state == '/')
    return std::string(state) + "/belvedere/history";
  const char* home = std::getenv("HOME");
  return home == nullptr || *home == '\0' ? ""
                                          : std::string(home) + "/.local/state/belvedere/history";
}

}  // namespace belvedere::command
