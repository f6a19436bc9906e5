#include "proto/text.h"

#include <gtest/gtest.h>

#include <string>

namespace belvedere::wire {
namespace {

TEST(Utf8, KeepsWellFormedText) {
  const std::string text = "a \u0080 \u07FF \u0800 \uD7FF \uE000 \U00010000 \U0010FFFF";
  EXPECT_EQ(Utf8Prefix(text), text.size());
  EXPECT_EQ(ToUtf8(text), text);
}

TEST(Utf8, StopsAtEachKindOfFault) {
  for (const char* fault : {"\x80", "\xC0\xAF", "\xE0\x9F\xBF", "\xF0\x8F\xBF\xBF", "\xED\xA0\x80",
                            "\xF4\x90\x80\x80", "\xF8\x88\x80\x80\x80", "\xE2\x88", "\xC3("}) {
    EXPECT_EQ(Utf8Prefix(std::string("ab") + fault), 2) << testing::PrintToString(fault);
  }
  EXPECT_EQ(ToUtf8("x\xFFy\xE2\x88"), "x\uFFFDy\uFFFD\uFFFD");
}

TEST(Abridge, KeepsBothEnds) {
  EXPECT_EQ(Abridge("abcdefghijk", 11), "abcdefghijk");
  EXPECT_EQ(Abridge("abcdefghijkl", 11), "abc ... jkl");
}

TEST(Abridge, NeverCutsACodePoint) {
  const std::string text = "\U0001D54A\u2212\u00E9x\U0001D54A\u2212\u00E9\U0001D54A\u2212";
  for (std::size_t size = 5; size <= text.size(); ++size) {
    const std::string cut = Abridge(text, size);
    EXPECT_LE(cut.size(), size);
    EXPECT_EQ(Utf8Prefix(cut), cut.size());
  }
}

}  // namespace
}  // namespace belvedere::wire
