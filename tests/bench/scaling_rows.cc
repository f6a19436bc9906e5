// Time and memory when an input of each kind is made ten times as large.
#include <functional>
#include <string>
#include <vector>

#include "belvedere/program.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {
namespace {

std::string Join(std::size_t count, const std::function<std::string(const std::string&)>& piece) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += piece(std::to_string(i));
  return text;
}

// Parses, runs and prints.
void Transcribe(const std::string& program) {
  std::size_t printed = 0;
  EvaluateOptions options;
  options.on_case = [&](const Case& found) {
    for (const Value& value : found.values) printed += value.Print().size();
  };
  Evaluate({"", program}, Plan::kAuto, options);
  Check(printed > 0, "a program that returns a value");
}

struct Input {
  std::string name;
  std::size_t size;
  std::function<std::string(std::size_t)> program;
};

std::vector<Input> Inputs() {
  using std::to_string;
  using Text = const std::string&;
  const std::string word = "field GF(2^60 - 93)\n";
  const auto level = [](std::size_t n) { return "root a: a^" + to_string(n) + " - 3\n"; };
  return {
      {"terms read and printed", 50'000,
       [=](std::size_t n) {
         return word + level(n) + "return 1" +
                Join(n, [](Text i) { return " + 123456789" + i + "*a^" + i; });
       }},
      {"fractions read and printed", 20'000,
       [=](std::size_t n) {
         return "field QQ\nvar a\nreturn 1" +
                Join(n, [](Text i) { return " + 123456789" + i + "/1" + i + "*a^" + i; });
       }},
      {"digits of a number", 300'000,
       [](std::size_t n) { return "field QQ\nreturn " + std::string(n, '7'); }},
      {"statements and names", 20'000,
       [=](std::size_t n) {
         return word + Join(n, [](Text i) { return "x" + i + " = " + i + "\n"; }) + "return x0";
       }},
      {"functions", 5'000,
       [=](std::size_t n) {
         return word +
                Join(n, [](Text i) { return "fn f" + i + "(x) { return x + " + i + " }\n"; }) +
                "return f0(1)";
       }},
      {"items of a list, read and printed", 50'000,
       [=](std::size_t n) {
         return word + "return [0" + Join(n, [](Text i) { return ", " + i; }) + "]";
       }},
      {"items appended in a loop", 100'000,
       [=](std::size_t n) {
         return word + "v = []; for i in range(" + to_string(n) +
                ") { v = v + [element(i)] }; return len(v)";
       }},
      {"levels of degree 1", 100,
       [=](std::size_t n) {
         return word + Join(n, [](Text i) { return "root x" + i + ": x" + i + " - " + i + "\n"; }) +
                "return x1*x2";
       }},
      {"degree of a level, with 40 products", 20'000,
       [=](std::size_t n) { return word + level(n) + "return (a + 2)^(2^40 - 1)"; }},
      {"cases", 300,
       [=](std::size_t n) {
         return word + "root a: 1" + Join(n, [](Text i) { return "*(a - " + i + ")"; }) +
                "\nfor k in range(12) { b = (a + 77*k + 5000)^((2^60 - 94)/2) == 1; c = (a + k + "
                "9000)^((2^60 - 94)/2) == 1 }\nreturn a";
       }},
  };
}

}  // namespace

void ScalingRows(Run& /*run*/) {
  for (const Input& input : Inputs()) {
    std::vector<double> seconds;
    std::vector<double> bytes;
    for (const std::size_t size : {input.size, 10 * input.size}) {
      const std::string program = input.program(size);
      bytes.push_back(MeasureMemory([&] { Transcribe(program); }).peak);
      seconds.push_back(TimeOnce([&] { Transcribe(program); }, 3));
    }
    // Ten times the size may take this many times as long.
    constexpr double kMostGrowth = 25;
    const char* verdict = seconds[1] > kMostGrowth * seconds[0] ? ", **too steep**" : "";
    Cells(Row::kScaling, {input.name + ", " + std::to_string(input.size),
                          Seconds(seconds[0]) + " to " + Seconds(seconds[1]) + verdict,
                          Rounded(bytes[0] / 1e6) + " to " + Rounded(bytes[1] / 1e6) + " MB"});
  }
}

}  // namespace belvedere::bench
