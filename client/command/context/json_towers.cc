#include "client/command/context/json_towers.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <utility>

#include "client/cli/failure.h"
#include "proto/text.h"

namespace belvedere::command {
namespace {

using Json = nlohmann::json;

// The towers lie at most this deep. What is deeper, such as a long nest of lists, is not kept.
constexpr int kDeepestTower = 4;

constexpr auto kAsides =
    std::to_array<std::string_view>({"$ ", "#", "//", "belvedere: note: ", "```"});

// A prompt, a comment, a note, or the fence around output in Markdown. No line of JSON starts so.
bool IsAside(std::string_view line) {
  return std::ranges::any_of(kAsides,
                             [&](std::string_view start) { return line.starts_with(start); });
}

// Such lines are left empty, so that the others keep their numbers.
std::string WithoutAsides(std::string_view text) {
  std::string kept;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    if (!IsAside(line)) kept += line;
    text.remove_prefix(line.size());
    if (text.empty()) break;
    kept += '\n';
    text.remove_prefix(1);
  }
  return kept;
}

Json ParseJson(std::string_view text, const std::string& file) {
  const auto keep = [](int depth, Json::parse_event_t, Json&) { return depth <= kDeepestTower; };
  try {
    return Json::parse(text, keep);
  } catch (const Json::parse_error& error) {
    const std::string_view before = text.substr(0, error.byte - 1);
    const auto line = 1 + std::ranges::count(before, '\n');
    const auto column = 1 + std::ranges::count_if(before.substr(before.rfind('\n') + 1),
                                                  [](char c) { return !wire::IsContinuation(c); });
    cli::Refuse(file + ':' + std::to_string(line) + ':' + std::to_string(column),
                before.size() == text.size() ? "the JSON is cut short"
                                             : "expected one value in JSON, and this is not that");
  } catch (const Json::out_of_range&) {
    cli::Refuse(file, "the JSON has a number that is out of range");
  }
}

class TextWriter {
 public:
  TextWriter(bool has_field, const std::string& file) : has_field_(has_field), file_(file) {}

  std::string Write(const Json& whole) {
    const bool has_files = whole.contains("files");
    const Json& list = has_files                 ? whole["files"]
                       : whole.contains("cases") ? whole["cases"]
                                                 : whole;
    if (!list.is_array()) return TextOf(list);
    if (list.empty()) cli::Refuse(file_, "it has no case, and so no tower");
    std::string text;
    for (const Json& item : list)
      text += has_files && item.is_string() ? item.get<std::string>() + '\n' : TextOf(item);
    return text;
  }

 private:
  std::string TextOf(const Json& found) {
    const auto has = [&](const char* key, Json::value_t type) {
      return found.contains(key) && found[key].type() == type;
    };
    if (!has("degree", Json::value_t::number_unsigned) || !has("roots", Json::value_t::array) ||
        !has("tower", Json::value_t::array) || found["roots"].size() != found["tower"].size()) {
      cli::Refuse(
          file_,
          R"(a tower in JSON has a "degree", "roots", and in "tower" a polynomial for each)");
    }
    return found.contains("field") ? FileOf(found) : HeadingOf(found);
  }

  std::string FileOf(const Json& found) const {
    std::string text = "field " + Phrase(found["field"]);
    for (std::size_t i = 0; i < found["roots"].size(); ++i)
      text +=
          "\nroot " + Phrase(found["roots"][i]) + ": " + Phrase(found["tower"][i]) + Near(found, i);
    return text + '\n';
  }

  std::string HeadingOf(const Json& found) {
    if (!has_field_) cli::Refuse(file_, "it does not name its field, and needs --field");
    std::string text =
        "case " + std::to_string(++cases_) + " (degree " + found["degree"].dump() + ')';
    const char* separator = ": ";
    for (std::size_t i = 0; i < found["roots"].size(); ++i)
      text += std::exchange(separator, ", ") + Phrase(found["tower"][i]) + " = 0" + Near(found, i);
    return text + '\n';
  }

  // Empty unless the root of that index is chosen.
  std::string Near(const Json& found, std::size_t index) const {
    if (!found.contains("near")) return "";
    if (!found["near"].is_object())
      cli::Refuse(file_, R"("near" gives a point for the name of a root)");
    const std::string root = Phrase(found["roots"][index]);
    return found["near"].contains(root) ? " near " + Phrase(found["near"][root]) : "";
  }

  // A string that stays within its line and its statement.
  std::string Phrase(const Json& item) const {
    if (!item.is_string()) cli::Refuse(file_, "a field, a root or a polynomial must be a string");
    const auto& text = item.get_ref<const std::string&>();
    if (text.find_first_of("\r\n;#") != std::string::npos)
      cli::Refuse(file_, "a field, a root or a polynomial cannot hold `;`, `#` or a line end");
    return text;
  }

  bool has_field_;
  const std::string& file_;
  std::size_t cases_ = 0;  // Written so far.
};

}  // namespace

bool LooksLikeJson(std::string_view text) {
  while (text.starts_with('\n') || IsAside(text))
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  const auto accept = [&](char c) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
    const bool found = text.starts_with(c);
    text.remove_prefix(found ? 1 : 0);
    return found;
  };
  accept('[');
  return accept('{') && accept('"');
}

std::string JsonAsText(std::string_view json, bool has_field, const std::string& file) {
  return TextWriter(has_field, file).Write(ParseJson(WithoutAsides(json), file));
}

}  // namespace belvedere::command
