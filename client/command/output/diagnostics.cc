#include "client/command/output/diagnostics.h"

#include <algorithm>
#include <cstdint>

#include "proto/text.h"

namespace belvedere::command {
namespace {

// Tabs are repeated, so that the caret lines up at any tab width.
std::string Caret(std::string_view line, std::uint64_t column) {
  std::string caret;
  for (const char byte : line) {
    if (caret.size() + 1 >= column) break;
    if (!wire::IsContinuation(byte)) caret += byte == '\t' ? '\t' : ' ';
  }
  return caret + '^';
}

}  // namespace

bool IsRefusal(const v1::Error& error) {
  switch (error.reason()) {
    case v1::REASON_UNSPECIFIED:
    case v1::REASON_UNAUTHENTICATED:
    case v1::REASON_CANCELLED:
    case v1::REASON_OVERLOADED:
    case v1::REASON_INTERNAL:
    case v1::REASON_STORE_FULL:
    case v1::REASON_STORE_DAMAGED:
    case v1::REASON_STORE_UNAVAILABLE:
    case v1::REASON_STORE_READ_ONLY:
    case v1::REASON_RESULTS_LOST:
      return false;
    default:
      return true;
  }
}

std::string Printable(std::string_view bytes) {
  const std::string text = wire::ToUtf8(bytes);
  std::string printable;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if (byte == 0xC2 && static_cast<unsigned char>(text[i + 1]) < 0xA0) {  // U+0080 to U+009F.
      printable += '?';
      ++i;
    } else {
      printable += (byte < ' ' && byte != '\t') || byte == 0x7F ? '?' : text[i];
    }
  }
  return printable;
}

std::string Summarize(const v1::Error& error, const SourceNames& sources, bool with_position) {
  const auto source = sources.find(error.field());
  std::string place = source == sources.end() ? "belvedere" : source->second.name;
  if (source != sources.end() && error.has_position() && with_position) {
    place += ':' + std::to_string(error.position().line() - source->second.added_lines) + ':' +
             std::to_string(error.position().column());
  }
  const bool splits = error.reason() == v1::REASON_ZERO_DIVISOR;
  return Printable(place + ": " + error.message() +
                   (splits ? "; `run` splits the tower into cases" : ""));
}

std::string Explain(const v1::Error& error, const SourceNames& sources, bool with_position) {
  std::string text = Summarize(error, sources, with_position) + '\n';
  if (const std::string line = Printable(error.position().excerpt()); !line.empty()) {
    text += "  " + line + "\n  " + Caret(line, error.position().excerpt_column()) + '\n';
  }
  // The factor on which a zero divisor vanishes, unless the message has shown each of its levels.
  const auto told = [&](const std::string& level) {
    return error.message().find(level) != std::string::npos;
  };
  if (!std::ranges::all_of(error.factor(), told)) {
    text += error.factor_abridged() ? "the divisor vanishes where (abridged)\n"
                                    : "the divisor vanishes where\n";
    for (const std::string& level : error.factor()) text += "  " + Printable(level) + " = 0\n";
  }
  return text;
}

}  // namespace belvedere::command
