#include "client/cli/text_file.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <memory>
#include <string_view>
#include <system_error>
#include <type_traits>
#include <utility>

#include "client/cli/failure.h"
#include "proto/text.h"

namespace belvedere::cli {
namespace {

using std::string_view_literals::operator""sv;

constexpr std::uint64_t kLargestSettings = std::uint64_t{1} << 24;  // In bytes.
constexpr std::size_t kBlockBytes = 1 << 16;                        // Read at a time.

struct Encoding {
  std::string_view mark;  // The byte-order mark.
  const char* name;       // As iconv knows it.
};

// The mark of UTF-32LE begins with that of UTF-16LE, so it is tried first.
constexpr std::array<Encoding, 5> kMarkedEncodings = {{
    {"\xEF\xBB\xBF"sv, "UTF-8"},
    {"\xFF\xFE\0\0"sv, "UTF-32LE"},
    {"\0\0\xFE\xFF"sv, "UTF-32BE"},
    {"\xFF\xFE"sv, "UTF-16LE"},
    {"\xFE\xFF"sv, "UTF-16BE"},
}};

std::string SystemMessage() { return std::generic_category().message(errno); }

std::string ReadBytes(std::istream& in, const std::string& name, std::uint64_t max_bytes,
                      const std::string& advice) {
  std::string bytes;
  std::array<char, kBlockBytes> block;
  while (in) {
    in.read(block.data(), block.size());
    if (in.bad()) Refuse(name, SystemMessage());
    bytes.append(block.data(), in.gcount());
    if (bytes.size() > max_bytes) {
      Refuse(name, "its size in bytes passes the limit of " + std::to_string(max_bytes) + advice);
    }
  }
  return bytes;
}

// Turns CRLF and CR into LF.
std::string WithLineFeeds(std::string text) {
  std::size_t size = 0;
  bool after_return = false;
  for (const char c : text) {
    if (c != '\n' || !after_return) text[size++] = c == '\r' ? '\n' : c;
    after_return = c == '\r';
  }
  text.resize(size);
  return text;
}

// `before` is the text that comes before the fault.
[[noreturn]] void RefuseAfter(std::string before, const std::string& name, const std::string& why) {
  before = WithLineFeeds(std::move(before));
  const auto lines = std::ranges::count(before, '\n');
  const auto columns = std::ranges::count_if(before.substr(before.rfind('\n') + 1),
                                             [](char c) { return !wire::IsContinuation(c); });
  Refuse(name + ':' + std::to_string(lines + 1) + ':' + std::to_string(columns + 1),
         why + "; save the file as UTF-8");
}

std::string Transcode(std::string bytes, const char* encoding, const std::string& name) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    Refuse(name, std::string("this system cannot read ") + encoding);
  }
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, decltype(&iconv_close)> converter(
      opened, iconv_close);
  std::string text(3 * bytes.size(), '\0');  // No byte becomes more than three.
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter.get(), &in, &in_left, &out, &out_left);
  text.resize(text.size() - out_left);
  if (in_left > 0) RefuseAfter(std::move(text), name, std::string("this is not valid ") + encoding);
  return text;
}

std::string Decode(std::string bytes, const std::string& name) {
  for (const Encoding& encoding : kMarkedEncodings) {
    if (bytes.starts_with(encoding.mark)) {
      // Some converters let through code points beyond Unicode's.
      return wire::ToUtf8(Transcode(bytes.substr(encoding.mark.size()), encoding.name, name));
    }
  }
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    RefuseAfter(bytes.substr(0, zero), name,
                "a zero byte, as in a binary file or in UTF-16 without a byte-order mark");
  }
  if (wire::Utf8Prefix(bytes) == bytes.size()) return bytes;
  return Transcode(std::move(bytes), "WINDOWS-1252", name);
}

}  // namespace

std::string FileName(const std::string& path) { return path == "-" ? "<stdin>" : path; }

std::string ReadText(const std::string& path, std::istream& standard_input,
                     std::uint64_t max_bytes) {
  const std::string name = FileName(path);
  std::ifstream file;
  if (path != "-") file.open(path, std::ios::binary);
  if (!file) Refuse(name, SystemMessage());
  std::istream& in = file.is_open() ? file : standard_input;
  return WithLineFeeds(
      Decode(ReadBytes(in, name, max_bytes, "; --max-message-bytes raises it"), name));
}

std::string ReadSettings(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) Refuse(path, SystemMessage());
  return WithLineFeeds(Decode(ReadBytes(file, path, kLargestSettings, ""), path));
}

}  // namespace belvedere::cli
