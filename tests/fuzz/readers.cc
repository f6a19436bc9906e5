// Any text is read as another system's output, a contact tower, a curve and a table, or is refused.
// What is read prints as a file that reads back the same.
#include <string>

#include "belvedere/contact.h"
#include "belvedere/import.h"
#include "client/cli/failure.h"
#include "client/command/csv/table.h"
#include "fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace b = belvedere;
  using b::fuzz::Bounded;
  using b::fuzz::Require;
  static const b::Tower field = b::Tower::Over("101");
  const b::Source source = {"text", {data, data + size}};

  for (const b::Dialect dialect : {b::Dialect::kAuto, b::Dialect::kSingular}) {
    b::Imported imported;
    Bounded([&] { imported = b::Import(source, field, dialect); });
    for (const std::string& file : imported.files) {
      if (file.ends_with(source.text)) continue;
      const auto error = Bounded([&] { b::Tower::Parse({"", file}); });
      Require(!error || error->reason() != b::Reason::kSyntax,
              "an imported file is in the language");
    }
  }

  Bounded([&] {
    const b::ContactTower tower = b::ContactTower::Parse(source, b::Plan::kPrimitive);
    Require(b::ContactTower::Parse({"", tower.Print()}).Print() == tower.Print(),
            "a contact tower reads back");
    const b::ContactElement a = tower.Read({"", "(1 + " + tower.ring().variables()[1] + ")^5"});
    Require(a.Multiply(a, "3/2").Print() == a.Multiply(a, "").Truncate("3/2").Print() ||
                a.valuation() != "0" || a.Multiply(a, "").valuation() != "0",
            "a flattening gives the exact product");
  });

  Bounded(
      [&] { b::CurveBranch::Of(b::MultivariatePolynomial::Parse({field, {"z", "x"}}, source)); });

  for (const bool named : {true, false}) {
    try {
      const b::command::Table table = b::command::ReadTable(
          source.text, "", [&](const std::string& name) { return named && name == "x"; });
      Require(table.numbers.size() == table.lines.size() * table.names.size(),
              "the rows are whole");
    } catch (const b::cli::Failure& failure) {
      Require(failure.status() == b::cli::ExitStatus::kRefused, "a table is refused as input");
    }
  }
  return 0;
}
