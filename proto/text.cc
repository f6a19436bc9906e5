#include "proto/text.h"

#include <array>

namespace belvedere::wire {
namespace {

// The length of the code point that `bytes` starts with, or 0 if it is ill-formed.
std::size_t CodePointLength(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80) return 1;
  if (lead < 0xC0 || lead >= 0xF8) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (bytes.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : bytes.substr(1, length - 1)) {
    if (!IsContinuation(byte)) return 0;
    code = code << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> kLeast = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code < kLeast[length] || surrogate || code > 0x10FFFF ? 0 : length;
}

}  // namespace

std::size_t Utf8Prefix(std::string_view bytes) {
  std::size_t end = 0;
  while (end < bytes.size()) {
    const std::size_t length = CodePointLength(bytes.substr(end));
    if (length == 0) break;
    end += length;
  }
  return end;
}

std::string ToUtf8(std::string_view bytes) {
  std::string text;
  while (true) {
    const std::size_t end = Utf8Prefix(bytes);
    text += bytes.substr(0, end);
    if (end == bytes.size()) return text;
    text += "\uFFFD";
    bytes.remove_prefix(end + 1);
  }
}

std::string Abridge(std::string_view bytes, std::size_t size) {
  constexpr std::string_view kGap = " ... ";
  std::string text = ToUtf8(bytes);
  if (text.size() <= size) return text;
  std::size_t head = (size - kGap.size()) / 2;
  std::size_t tail = text.size() - head;
  while (IsContinuation(text[head])) --head;
  while (IsContinuation(text[tail])) ++tail;
  return text.replace(head, tail - head, kGap);
}

}  // namespace belvedere::wire
