#include "core/import/lines.h"

#include <algorithm>
#include <vector>

#include "core/base/context.h"

namespace belvedere::core::import {
namespace {

// Where a terminal shows Mathematica's output, this starts each line after the first.
constexpr std::string_view kWrapMark = ">   ";
// The start of a code that sets a terminal's colour.
constexpr std::string_view kColourCode = "\033[";

// Where the comment of a line starts, or its length if it has none. `//` needs a blank before it,
// since Mathematica has that sign in `Out[1]//InputForm=`.
std::size_t CommentStart(std::string_view line) {
  for (std::size_t i = 0; i < line.size(); ++i) {
    const std::string_view rest = line.substr(i);
    if (rest.starts_with('#') || rest.starts_with("\\\\") ||
        (rest.starts_with("//") && (i == 0 || line[i - 1] == ' ' || line[i - 1] == '\t')))
      return i;
  }
  return line.size();
}

class LineSorter {
 public:
  LineSorter(const Texts& texts, std::string_view text, Systems systems, Claims& claims)
      : texts_(texts),
        text_(text),
        rest_(text),
        systems_(systems),
        claims_(claims),
        output_(text) {}

  Pieces Sort() && {
    // Such a code would merge with the word after it, and could hide a claim.
    if (const std::size_t escape = text_.find(kColourCode); escape != std::string_view::npos) {
      texts_.Fail(Reason::kSyntax,
                  "the text has a terminal's colour codes; copy it from the screen, or turn "
                  "colours off",
                  static_cast<Offset>(escape));
    }
    while (!rest_.empty()) {
      Poll();
      const std::string_view line = Trim(TakeLine(rest_));
      if (IsWrapped(line)) {
        output_.DropNewlines();
        AddOutput(Trim(line.substr(kWrapMark.size())));
      } else if (output_.has_open_bracket() || after_backslash_ || !SetAside(line)) {
        AddOutput(line);
      }
    }
    return std::move(output_);
  }

 private:
  Offset OffsetOf(std::string_view part) const {
    return static_cast<Offset>(part.data() - text_.data());
  }

  // The mark looks like the prompt of Magma or Singular before an indented statement. But it comes
  // only after output, and a statement ends with a semicolon.
  bool IsWrapped(std::string_view line) const {
    return line.starts_with(kWrapMark) && after_output_ && !line.ends_with(';');
  }

  // Tells whether the line was a remark, or the first line of something typed.
  bool SetAside(std::string_view line) {
    const auto is_remark = [&](const auto& system) { return system->IsRemark(line); };
    if (!std::ranges::any_of(systems_, is_remark) && !ReadTyped(line)) return false;
    after_output_ = false;
    return true;
  }

  // If the line has a prompt, reads it with the lines that continue it. Several systems may share
  // a prompt, and then each of them is shown what was typed.
  bool ReadTyped(std::string_view line) {
    std::vector<System*> owners;
    std::size_t prompt = 0;
    for (const auto& system : systems_) {
      if (const std::optional<std::size_t> length = system->Prompt(line)) {
        owners.push_back(system.get());
        prompt = *length;
      }
    }
    if (owners.empty()) return false;

    Pieces typed(text_);
    for (std::optional<std::string_view> part = line.substr(prompt); part;) {
      const bool goes_on = part->ends_with('\\');
      typed.Add(part->substr(0, part->size() - (goes_on ? 1 : 0)), true);
      part = goes_on ? Trim(TakeLine(rest_)) : TakeContinuation(owners, typed);
    }
    for (Cursor cursor(texts_, typed); !cursor.AtEnd(); cursor.Next()) {
      Poll();
      claims_.ReadAssignment(cursor);
      for (System* owner : owners) owner->ReadTyped(cursor, claims_);
    }
    return true;
  }

  // Takes the next line if it continues what was typed, and gives it without its prompt.
  std::optional<std::string_view> TakeContinuation(const std::vector<System*>& owners,
                                                   const Pieces& typed) {
    std::string_view rest = rest_;
    const std::string_view line = Trim(TakeLine(rest));
    for (const System* owner : owners) {
      if (const std::optional<std::size_t> prompt = owner->Continuation(typed, line)) {
        rest_ = rest;
        return line.substr(*prompt);
      }
    }
    return std::nullopt;
  }

  // A backslash at the end of a line joins the next one to it, even within a number.
  void AddOutput(std::string_view line) {
    const std::string_view comment = line.substr(CommentStart(line));
    std::string_view part = line.substr(0, line.size() - comment.size());
    if (!comment.empty()) {
      for (const auto& system : systems_)
        system->ReadComment({comment, OffsetOf(comment)}, claims_);
    }
    const bool goes_on = comment.empty() && part.ends_with('\\');
    if (goes_on) part.remove_suffix(1);
    output_.Add(part, !after_backslash_);
    if (!goes_on) output_.AddNewline(OffsetOf(line) + static_cast<Offset>(line.size()));
    // Mathematica leaves an empty line before its wrap mark, so such a line changes no state.
    if (line.empty() && Trim(rest_).starts_with(kWrapMark)) return;
    after_backslash_ = goes_on;
    after_output_ = after_output_ || !part.empty();
  }

  const Texts& texts_;
  std::string_view text_;
  std::string_view rest_;  // The lines that are yet to be sorted.
  Systems systems_;
  Claims& claims_;
  Pieces output_;
  bool after_output_ = false;  // Empty lines and comments apart, the last line was output.
  bool after_backslash_ = false;
};

}  // namespace

Pieces CutOutput(const Texts& texts, std::string_view text, Systems systems, Claims& claims) {
  return LineSorter(texts, text, systems, claims).Sort();
}

std::string_view TakeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  if (text.starts_with('\r')) text.remove_prefix(1);
  if (text.starts_with('\n')) text.remove_prefix(1);
  return line;
}

std::optional<std::size_t> StartLength(std::string_view line, Patterns shapes) {
  for (const std::string_view shape : shapes) {
    std::size_t at = 0;
    const auto fits = [&](char wanted) {
      if (at == line.size()) return false;
      if (wanted != '9') return line[at++] == wanted;
      if (!IsDigit(line[at])) return false;
      at = std::min(line.find_first_not_of("0123456789.", at), line.size());
      return true;
    };
    if (std::ranges::all_of(shape, fits)) return at;
  }
  return std::nullopt;
}

bool HasShape(std::string_view line, Patterns shapes) {
  return std::ranges::any_of(shapes, [&](std::string_view shape) {
    const std::size_t gap = shape.find('~');
    const std::optional<std::size_t> start = StartLength(line, {shape.substr(0, gap)});
    if (!start) return false;
    return gap == std::string_view::npos ? *start == line.size()
                                         : line.substr(*start).ends_with(shape.substr(gap + 1));
  });
}

std::optional<std::size_t> PythonPrompt(std::string_view line) {
  return StartLength(line, {">>>", "In [9]:", "In [ ]:"});
}

std::optional<std::size_t> PythonContinuation(std::string_view line) {
  return StartLength(line, {"....:", "...:", "..."});
}

}  // namespace belvedere::core::import
