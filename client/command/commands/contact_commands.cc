// The commands below `contact`.
#include <string>
#include <utility>
#include <vector>

#include "client/cli/failure.h"
#include "client/command/commands/commands.h"
#include "client/command/context/context.h"
#include "proto/text.h"

namespace belvedere::command {
namespace {

std::string OpenContactSession(Context& context) {
  const Arguments& arguments = context.arguments();
  if (arguments.session_id) return context.OpenSession();
  if (!arguments.tower_file) cli::WrongUsage("a contact tower is needed: give -t FILE");
  std::string name =
      CreateContactSession(context, *arguments.tower_file, Context::TemporaryCreation()).name();
  context.DeleteAtExit(name);
  return name;
}

// One calculation for each `arity` operands.
std::vector<v1::ContactElement> Operate(Context& context, v1::ContactOperation operation,
                                        int arity) {
  v1::CalculateContactRequest request;
  int count = 0;
  for (const std::string& word : context.arguments().operands) {
    if (count % arity == 0) request.add_calculations()->set_operation(operation);
    v1::CalculateContactRequest::Calculation& item = *request.mutable_calculations()->rbegin();
    item.set_precision(wire::ToUtf8(context.arguments().precision));
    const std::string field = "calculations[" + std::to_string(count / arity) + "].operands[" +
                              std::to_string(count % arity) + ']';
    item.add_operands()->mutable_polynomial()->add_text(
        context.ReadExpression(word, "<expression " + std::to_string(++count) + '>', field));
  }
  *request.mutable_format() = context.Format();
  request.set_session(OpenContactSession(context));
  const v1::CalculateContactResponse response = context.Service().CalculateContact(request);
  if (!response.plan_note().empty()) context.Note(response.plan_note());
  std::vector<v1::ContactElement> values;
  for (const auto& result : response.results())
    values.insert(values.end(), result.values().begin(), result.values().end());
  return values;
}

void Show(Context& context, v1::ContactOperation operation, int arity = 1) {
  context.printer().ContactValues(Operate(context, operation, arity));
}

}  // namespace

v1::Session CreateContactSession(Context& context, const std::string& file,
                                 v1::CreateSessionRequest request) {
  v1::Session& wanted = *request.mutable_session();
  wanted.mutable_contact_tower()->set_text(context.ReadFile(file, "session.contact_tower"));
  wanted.set_plan(context.arguments().plan);
  return context.Service().CreateSession(request).session();
}

void ContactForm(Context& context) { Show(context, v1::CONTACT_OPERATION_CANONICAL_FORM); }
void ContactInitial(Context& context) { Show(context, v1::CONTACT_OPERATION_INITIAL_FORM); }
void ContactAdd(Context& context) { Show(context, v1::CONTACT_OPERATION_SUM, 2); }
void ContactMul(Context& context) { Show(context, v1::CONTACT_OPERATION_PRODUCT, 2); }
void ContactPreInverse(Context& context) { Show(context, v1::CONTACT_OPERATION_PRE_INVERSE); }
void ContactDivrem(Context& context) { Show(context, v1::CONTACT_OPERATION_DIVISION, 2); }
void ContactToPlain(Context& context) { Show(context, v1::CONTACT_OPERATION_TO_PLAIN); }
void ContactFromPlain(Context& context) { Show(context, v1::CONTACT_OPERATION_FROM_PLAIN); }

void ContactValuation(Context& context) {
  std::vector<std::string> valuations;
  for (const v1::ContactElement& form : Operate(context, v1::CONTACT_OPERATION_INITIAL_FORM, 1))
    valuations.push_back(form.valuation().empty() ? "infinity" : form.valuation());
  context.printer().Values(valuations);
}

void ContactInfo(Context& context) {
  v1::DescribeContactRequest request;
  request.set_precision(wire::ToUtf8(context.arguments().precision));
  request.set_session(OpenContactSession(context));
  const v1::DescribeContactResponse response = context.Service().DescribeContact(request);
  if (!response.plan_note().empty()) context.Note(response.plan_note());
  context.printer().ContactInfo(response);
}

void ContactFromCurve(Context& context) {
  const Arguments& arguments = context.arguments();
  if (!arguments.field) cli::WrongUsage("a field is needed: give --field F");
  v1::AnalyzeCurveRequest request;
  context.NameSource("field", "--field");
  request.set_field(wire::ToUtf8(*arguments.field));
  request.set_series(wire::ToUtf8(arguments.series));
  request.set_variable(wire::ToUtf8(arguments.variable));
  request.mutable_polynomial()->add_text(
      context.ReadExpression(arguments.operands[0], "<curve>", "polynomial"));
  *request.mutable_format() = context.Format();
  context.printer().Curve(context.Service().AnalyzeCurve(request));
}

}  // namespace belvedere::command
