// The command, run in this process.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <sstream>
#include <string>
#include <vector>

#include "client/command/command.h"
#include "tests/support/sandbox.h"

namespace belvedere::test {

class CommandTest : public testing::Test {
 protected:
  struct Outcome {
    int status;
    std::string out;
    std::string err;
  };

  Outcome Try(const std::vector<std::string>& words, const std::string& input = "") const {
    std::istringstream in(input);
    std::ostringstream out;
    std::ostringstream err;
    const int status = command::Main(words, {in, out, err, server_variable});
    return {status, out.str(), err.str()};
  }

  // The output of a command that must succeed in silence.
  std::string Output(const std::vector<std::string>& words, const std::string& input = "") const {
    const Outcome outcome = Try(words, input);
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ(outcome.err, "");
    return outcome.out;
  }

  // The message of a command that must fail with no output.
  std::string Message(int status, const std::vector<std::string>& words,
                      const std::string& input = "") const {
    const Outcome outcome = Try(words, input);
    EXPECT_EQ(outcome.status, status) << testing::PrintToString(words) << outcome.err;
    EXPECT_EQ(outcome.out, "");
    return outcome.err;
  }

  std::string server_variable;
  const Folder folder;
  const std::string tower = folder.Write("t.tower", "field QQ\nroot a: a^2 - 3\nroot t: t^2 - a\n");
};

}  // namespace belvedere::test
