// The commands that factor a tower or a polynomial, or build a splitting field.
#include <filesystem>
#include <string>
#include <system_error>

#include "client/cli/failure.h"
#include "client/command/commands/commands.h"
#include "client/command/context/context.h"
#include "client/command/context/tower_text.h"
#include "client/command/output/diagnostics.h"

namespace belvedere::command {
namespace {

client::OnProgress ShowProgressOf(Context& context) {
  return [&context](const v1::Progress& work) { context.ReportProgress(work); };
}

// The name of a file is no polynomial, but might be read as one: `x` is both, and `f.txt` is not.
void CheckIsNoFileName(const std::string& word) {
  std::error_code ignored;
  if (word.find('.') == std::string::npos || !std::filesystem::is_regular_file(word, ignored))
    return;
  const std::string name = Printable(word);
  cli::WrongUsage(name + " is a file: give @" + name + " for a polynomial, or -t " + name +
                  " for a tower");
}

// Sends the polynomial of the operand, over the field that the options give, and gives the result.
template <class Request, class Result>
Result AskAboutPolynomial(Context& context,
                          Result (client::Client::*method)(const Request&,
                                                           const client::OnProgress&,
                                                           const client::CallOptions&) const) {
  const Arguments& arguments = context.arguments();
  const std::string& word = arguments.operands.front();
  CheckIsNoFileName(word);
  if (!arguments.tower_file &&
      (arguments.component != 0 || arguments.dialect != v1::DIALECT_UNSPECIFIED))
    cli::WrongUsage("--component and --dialect are for the tower of -t");

  Request request;
  const std::string text =
      context.ReadExpression(word == "-" ? "@-" : word, "<polynomial>", "polynomial");
  if (text.empty()) cli::Refuse(context.sources().at("polynomial").name, "the polynomial is empty");
  request.mutable_polynomial()->set_text(text);
  *request.mutable_format() = context.Format();
  if (arguments.tower_file || arguments.session_id) {
    request.set_session(context.OpenSession());
  } else {
    request.set_plan(arguments.plan);
    if (arguments.field) request.set_field(context.ReadField());
  }
  try {
    return (context.Service().*method)(request, ShowProgressOf(context), {});
  } catch (const client::CallError& failure) {
    if (failure.error().reason() != v1::REASON_INVALID_FIELD || !request.has_session()) throw;
    cli::Refuse("",
                "the tower is not a field. `belvedere factor` without a polynomial lists its "
                "fields, and -t takes that list with --field and --component N; or `belvedere "
                "eval` gives factor(f) and roots(f) in each");
  }
}

void FactorTower(Context& context) {
  const Arguments& arguments = context.arguments();
  v1::FactorRequest request;
  *request.mutable_format() = context.Format();
  if (arguments.tower_file) {
    request.set_text(ReadTowerText(context, *arguments.tower_file, "text", Programs::kWhole).text);
    request.set_plan(arguments.plan);
  } else if (arguments.session_id) {
    request.set_session(context.OpenSession());
  } else {
    cli::WrongUsage("a polynomial or a tower is needed: give POLY, or -t FILE");
  }
  const v1::FactorResponse response =
      context.Service().StreamFactor(request, ShowProgressOf(context));
  if (!response.plan_note().empty()) context.Note(response.plan_note());
  context.printer().Fields(response);
}

}  // namespace

void Factor(Context& context) {
  if (context.arguments().operands.empty()) return FactorTower(context);
  const v1::PolynomialFactors found =
      AskAboutPolynomial(context, &client::Client::FactorPolynomial);
  if (found.factors().empty())
    context.Note("the polynomial is a constant, which is a unit of the field and has no factors");
  context.printer().Factors(found);
}

void FindSplittingField(Context& context) {
  context.printer().SplittingField(
      AskAboutPolynomial(context, &client::Client::FindSplittingField));
}

}  // namespace belvedere::command
