// Reads lines from a terminal, with editing and history, by libedit.
#pragma once

#include <histedit.h>

#include <memory>
#include <optional>
#include <string>

namespace belvedere::command {

class LineEditor {
 public:
  // On standard input and output. The history is kept in a file, unless its name is empty.
  explicit LineEditor(std::string history_file);

  struct Line {
    std::string text;
    bool abandoned = false;  // By Ctrl-C.
  };
  // Nothing at the end of the input.
  std::optional<Line> Read(std::string prompt);

 private:
  // For libedit's callbacks: the object that owns this editor.
  static LineEditor& Of(EditLine* editor);

  std::string history_file_;
  std::string prompt_;
  bool abandoned_ = false;  // Ctrl-C has ended the line that is being read.
  std::unique_ptr<History, void (*)(History*)> history_;
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor_;
};

// $BELVEDERE_HISTORY, or a file in the user's folder for state.
std::string HistoryFile();

}  // namespace belvedere::command
