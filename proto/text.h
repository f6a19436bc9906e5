// Makes arbitrary bytes fit to travel in the strings of a message.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace belvedere::wire {

// Whether a byte of UTF-8 is not the first of its code point.
inline bool IsContinuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

// The length of the longest prefix that is well-formed UTF-8.
std::size_t Utf8Prefix(std::string_view bytes);

// Puts U+FFFD in place of each byte that is not part of well-formed UTF-8. A peer cannot parse a
// message in which a string holds such a byte.
std::string ToUtf8(std::string_view bytes);

// Well-formed UTF-8 of at most `size` bytes, with " ... " in place of the middle if it is too long.
// `size` is at least 5.
std::string Abridge(std::string_view bytes, std::size_t size);

}  // namespace belvedere::wire
