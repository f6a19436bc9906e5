// The commands that calculate in a tower as a ring, or describe it.
#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "belvedere/multipoint.h"
#include "client/cli/failure.h"
#include "client/command/commands/commands.h"
#include "client/command/context/context.h"
#include "client/command/context/tower_text.h"
#include "client/command/output/diagnostics.h"
#include "proto/text.h"

namespace belvedere::command {
namespace {

// The text of an operand, for the field `list`[index].`member` of a request.
std::string ReadOperand(Context& context, std::size_t index, const std::string& list,
                        const std::string& member) {
  return context.ReadExpression(
      context.arguments().operands[index], "<expression " + std::to_string(index + 1) + ">",
      list + '[' + std::to_string(index) + (member.empty() ? "]" : "]." + member));
}

// A result that was kept prints as its name, which must then be an expression for that result. So
// keywords and repeated names are refused here, though the service takes them.
void CheckKeptNames(const std::vector<std::string>& names) {
  std::set<std::string> seen;
  for (const std::string& name : names) {
    if (!seen.insert(name).second) {
      cli::WrongUsage("--keep " + Printable(name) +
                      " is given twice; each result needs a name of its own");
    }
    try {
      const PolynomialRing checks_the_name(Tower::Over("0"), {name});
    } catch (const Error& error) {
      cli::WrongUsage("--keep: " + Printable(error.what()));
    }
  }
}

// Gives the n-th item of a batch the n-th name of --keep.
template <class Items>
void SetKeeps(const Arguments& arguments, Items& items) {
  if (std::cmp_greater(arguments.keep.size(), items.size())) {
    cli::WrongUsage("--keep is given more often than there are expressions");
  }
  CheckKeptNames(arguments.keep);
  auto item = items.begin();
  for (const std::string& name : arguments.keep) {
    v1::Keep& keep = *(item++)->mutable_keep();
    keep.set_value_id(wire::ToUtf8(name));
    keep.set_retention(arguments.scratch ? v1::RETENTION_SCRATCH : v1::RETENTION_SAVED);
  }
}

// A result that was kept prints as its name, which is an expression for it in that session.
template <class Response>
void PrintResults(Context& context, const Response& response) {
  std::vector<std::string> values;
  for (const v1::Element& result : response.results()) {
    values.push_back(result.has_value_id() ? result.value_id() : result.text());
  }
  context.printer().Values(values);
}

// The roots and the degrees of a session's tower, without its polynomials.
v1::Tower OutlineOf(Context& context, const std::string& session) {
  v1::GetSessionRequest request;
  request.set_name(session);
  return context.Service().GetSession(request).session().tower();
}

// Fills in the `operands` of a request.
template <class Request>
void ReadOperands(Context& context, Request& request) {
  for (std::size_t i = 0; i < context.arguments().operands.size(); ++i) {
    v1::Element& operand = *request.add_operands();
    operand.set_text(ReadOperand(context, i, "operands", ""));
    operand.set_representation(context.arguments().from);
    operand.set_variable(context.Format().variable());
  }
}

void PrintInvariants(Context& context, v1::InvariantKind kind) {
  v1::ComputeInvariantsRequest request;
  request.set_kind(kind);
  ReadOperands(context, request);
  *request.mutable_format() = context.Format();
  request.set_session(context.OpenSession());
  const v1::ComputeInvariantsResponse response = context.Service().ComputeInvariants(request);
  std::vector<std::string> values;
  for (const v1::Invariant& result : response.results()) values.push_back(result.text());
  context.printer().Values(values);
}

void ConvertToFactors(Context& context) {
  if (!context.arguments().keep.empty())
    cli::WrongUsage("a session keeps elements, not their images");
  v1::ReduceRequest request;
  ReadOperands(context, request);
  *request.mutable_format() = context.Format();
  request.set_session(context.OpenSession());
  const v1::ReduceResponse response = context.Service().Reduce(request);
  std::vector<std::string> values;
  for (const v1::Images& images : response.results()) {
    for (const v1::Element& image : images.elements()) values.push_back(image.text());
  }
  context.printer().Values(values);
}

void ConvertFromFactors(Context& context) {
  v1::RecombineRequest request;
  v1::Images& images = *request.add_recombinations()->mutable_images();
  for (std::size_t i = 0; i < context.arguments().operands.size(); ++i) {
    images.add_elements()->set_text(
        ReadOperand(context, i, "recombinations[0].images.elements", ""));
  }
  SetKeeps(context.arguments(), *request.mutable_recombinations());
  *request.mutable_format() = context.Format(context.arguments().to);
  request.set_session(context.OpenSession());
  PrintResults(context, context.Service().Recombine(request));
}

}  // namespace

void Calc(Context& context) {
  v1::CalculateRequest request;
  for (std::size_t i = 0; i < context.arguments().operands.size(); ++i) {
    request.add_calculations()->set_expression(
        ReadOperand(context, i, "calculations", "expression"));
  }
  SetKeeps(context.arguments(), *request.mutable_calculations());
  *request.mutable_format() = context.Format();
  request.set_session(context.OpenSession());
  PrintResults(context, context.Service().Calculate(request));
}

void ImportTowers(Context& context) {
  context.printer().Files(ReadTowerFiles(context, context.arguments().operands.front()));
}

void Primitive(Context& context) {
  const bool accelerated = context.arguments().accelerated;
  v1::PresentRequest request;
  *request.mutable_format() =
      context.Format(accelerated ? v1::REPRESENTATION_ACCELERATED : v1::REPRESENTATION_PRIMITIVE);
  request.set_session(context.OpenSession());
  const v1::Tower tower = OutlineOf(context, request.session());
  const v1::PresentResponse presentation = context.Service().Present(request);
  for (const std::string& variable : Roots(presentation.tower())) {
    if (std::ranges::count(Roots(tower), variable) > 0) {
      context.Note(variable + " names both a root and a new element; --var renames the latter");
    }
  }
  if (accelerated) {
    context.printer().Accelerated(tower, presentation);
  } else {
    context.printer().Primitive(tower, presentation);
  }
}

void Convert(Context& context) {
  const Arguments& arguments = context.arguments();
  if (arguments.from == v1::REPRESENTATION_UNSPECIFIED &&
      arguments.to == v1::REPRESENTATION_UNSPECIFIED) {
    cli::WrongUsage("convert needs --to, --from or both");
  }
  if (arguments.from_factors && arguments.to_factors)
    cli::WrongUsage("only one side can be factors");
  if (arguments.from_factors || arguments.to_factors) {
    (arguments.to_factors ? ConvertToFactors : ConvertFromFactors)(context);
    return;
  }
  v1::ConvertRequest request;
  *request.mutable_format() = context.Format(arguments.to);
  for (std::size_t i = 0; i < arguments.operands.size(); ++i) {
    v1::Element& operand = *request.add_conversions()->mutable_operand();
    operand.set_text(ReadOperand(context, i, "conversions", "operand"));
    operand.set_representation(arguments.from);
    operand.set_variable(request.format().variable());
  }
  SetKeeps(arguments, *request.mutable_conversions());
  request.set_session(context.OpenSession());
  PrintResults(context, context.Service().Convert(request));
}

void ShowPlan(Context& context) {
  v1::ExplainRequest request;
  v1::Workload& workload = *request.mutable_workload() = context.Workload();
  if (workload.one_shot_products() == 0 && workload.stored_products() == 0) {
    workload.set_one_shot_products(1);
  }
  request.set_session(context.OpenSession());
  context.printer().Plan(OutlineOf(context, request.session()), context.Service().Explain(request));
}

void Trace(Context& context) { PrintInvariants(context, v1::INVARIANT_KIND_TRACE); }

void Norm(Context& context) { PrintInvariants(context, v1::INVARIANT_KIND_NORM); }

void Charpoly(Context& context) {
  PrintInvariants(context, v1::INVARIANT_KIND_CHARACTERISTIC_POLYNOMIAL);
}

void Minpoly(Context& context) { PrintInvariants(context, v1::INVARIANT_KIND_MINIMAL_POLYNOMIAL); }

}  // namespace belvedere::command
