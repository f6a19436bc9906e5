// Any text compiles, in full and in shorthand, or is refused at a place within it.
#include "core/lang/syntax/parser.h"

#include <algorithm>
#include <string>

#include "core/lang/compile/compiler.h"
#include "fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace core = belvedere::core;
  namespace lang = core::lang;
  using belvedere::fuzz::Require;
  static const core::TowerPtr ground =
      core::Tower::Over(core::Field::Create(101), belvedere::Plan::kAuto);
  const belvedere::Source source = {"text", {data, data + size}};
  const belvedere::Source input = {"input", "1 + 2"};
  for (const bool shorthand : {false, true}) {
    const auto error = belvedere::fuzz::Bounded([&] {
      lang::Texts texts;
      lang::Scanner scanner(texts, source);
      if (!shorthand || lang::SeekField(scanner)) lang::ParseField(scanner);
      lang::Inputs inputs;
      if (source.text.find("input x") != std::string::npos) inputs.emplace("x", &input);
      lang::Compile(lang::ParseProgram(scanner, texts, *ground, inputs, shorthand), texts, *ground);
    });
    if (!error || !error->position()) continue;
    const belvedere::Position& at = *error->position();
    const auto line_ends =
        std::ranges::count_if(source.text, [](char c) { return c == '\n' || c == '\r'; });
    Require(at.line >= 1 && at.line <= static_cast<std::size_t>(line_ends) + 1,
            "the line is in the text");
    Require(at.excerpt_column >= 1 && at.excerpt_column <= at.excerpt.size() + 1,
            "the caret is in the excerpt");
  }
  return 0;
}
