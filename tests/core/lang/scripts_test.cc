// Runs the files in scripts/. A comment "#> LINE" is a case that the file must give, and a comment
// "#< x: EXPRESSION" supplies an input.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "transcript.h"

namespace belvedere {
namespace {

std::vector<std::string> ScriptNames() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(SCRIPTS)) {
    names.push_back(entry.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

using ScriptTest = testing::TestWithParam<std::string>;

TEST_P(ScriptTest, GivesTheCasesThatItLists) {
  std::ifstream file(std::filesystem::path(SCRIPTS) / (GetParam() + ".tower"));
  std::string program;
  std::vector<std::string> expected;
  EvaluateOptions options;
  for (std::string line; std::getline(file, line); program += line + "\n") {
    if (line.starts_with("#> ")) expected.push_back(line.substr(3));
    if (line.starts_with("#< ")) {
      const std::size_t colon = line.find(':');
      options.inputs.emplace(line.substr(3, colon - 3), Source{"input", line.substr(colon + 2)});
    }
  }
  ASSERT_FALSE(expected.empty());
  for (const Plan plan : {Plan::kAuto, Plan::kPlain, Plan::kAccelerated, Plan::kPrimitive}) {
    EXPECT_THAT(Transcript(program, options, plan), testing::UnorderedElementsAreArray(expected));
  }
}

INSTANTIATE_TEST_SUITE_P(Scripts, ScriptTest, testing::ValuesIn(ScriptNames()),
                         [](const auto& script) { return script.param; });

TEST(LineEndTest, CarriageReturnsChangeNothing) {
  EXPECT_THAT(Transcript("field Q # \xC3\xA9\r\n\r\nx = 1 +\r\n 2\r\nreturn x\r\n"),
              testing::ElementsAre("{} 3"));
}

}  // namespace
}  // namespace belvedere
