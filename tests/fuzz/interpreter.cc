// Any program has the same cases, or the same error, under the plain plan and the primitive one.
#include <string>
#include <vector>

#include "belvedere/program.h"
#include "fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using belvedere::Plan;
  namespace fuzz = belvedere::fuzz;
  std::vector<std::string> transcripts;
  for (const Plan plan : {Plan::kPlain, Plan::kPrimitive}) {
    std::string& text = transcripts.emplace_back();
    belvedere::EvaluateOptions options;
    options.combine = size % 4 == 0;
    options.on_case = [&](const belvedere::Case& found) {
      for (std::size_t i = 0; i < found.tower.height(); ++i)
        text += found.tower.PrintLevel(i) + ';';
      for (const belvedere::Value& value : found.values) text += value.Print() + ',';
      text += found.undefined ? found.undefined->what() : "";
    };
    const auto error =
        fuzz::Bounded([&] { belvedere::Evaluate({"text", {data, data + size}}, plan, options); });
    if (fuzz::Stopped(error) || (error && error->reason() == belvedere::Reason::kSyntax)) return 0;
    if (error) text += error->what();
  }
  fuzz::Require(transcripts[0] == transcripts[1], "a plan changes no value");
  return 0;
}
