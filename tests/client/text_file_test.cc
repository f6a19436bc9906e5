#include "client/cli/text_file.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <sstream>
#include <string>

#include "client/cli/failure.h"
#include "tests/support/sandbox.h"

namespace belvedere::cli {
namespace {

using std::string_literals::operator""s;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string Read(const std::string& bytes, const std::string& path = "-") {
  std::istringstream in(bytes);
  return ReadText(path, in, 20);
}

auto IsRefused(const std::string& words) { return ThrowsMessage<Failure>(HasSubstr(words)); }

TEST(ReadText, DecodesWhatTheMarkSays) {
  const std::string text = "x\u2212\U0001D54A";
  EXPECT_EQ(Read(text), text);
  EXPECT_EQ(Read("\xEF\xBB\xBF" + text), text);
  EXPECT_EQ(Read("\xFF\xFEx\0\x12\x22\x35\xD8\x4A\xDD"s), text);
  EXPECT_EQ(Read("\xFE\xFF\0x\x22\x12\xD8\x35\xDD\x4A"s), text);
  EXPECT_EQ(Read("\xFF\xFE\0\0x\0\0\0"s), "x");
  EXPECT_EQ(Read("\xFF\xFE"), "");
}

TEST(ReadText, FallsBackOnWindows1252) { EXPECT_EQ(Read("# \xE9 \x80"), "# \u00E9 \u20AC"); }

TEST(ReadText, KnowsEachLineEnd) { EXPECT_EQ(Read("a\rb\r\n\nc\n\r"), "a\nb\n\nc\n\n"); }

TEST(ReadText, RefusesWhatItCannotDecode) {
  EXPECT_THAT([] { Read("\xFF\xFE\n\0x"s); }, IsRefused("<stdin>:2:1: this is not valid UTF-16LE"));
  EXPECT_THAT([] { Read("\xFF\xFE\x35\xD8x\0"s); }, IsRefused(":1:1: this is not valid UTF-16LE"));
  EXPECT_THAT([] { Read("\xEF\xBB\xBF\r\r\n\u00E9\xE9"); },
              IsRefused(":3:2: this is not valid UTF-8"));
  EXPECT_THAT([] { Read("x\0y\0"s); }, IsRefused("UTF-16 without a byte-order mark"));
}

TEST(ReadText, StopsAtTheLimit) {
  EXPECT_EQ(Read(std::string(20, 'x')).size(), 20);
  EXPECT_THAT([] { Read(std::string(21, 'x')); }, IsRefused("limit of 20"));
}

TEST(ReadText, NamesAFileThatCannotBeRead) {
  const test::Folder folder;
  EXPECT_EQ(Read("", folder.Write("here", "text")), "text");
  EXPECT_THAT([&] { Read("", folder.Path("gone")); }, IsRefused("gone: No such file"));
  EXPECT_THAT([&] { Read("", folder.Path(".")); }, IsRefused("Is a directory"));
}

}  // namespace
}  // namespace belvedere::cli
