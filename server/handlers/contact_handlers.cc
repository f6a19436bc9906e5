#include <string>
#include <vector>

#include "belvedere/contact.h"
#include "server/codec/contact_messages.h"
#include "server/handlers/handlers.h"

namespace belvedere::server::handlers {
namespace {

using ContactCalculation = v1::CalculateContactRequest::Calculation;

std::vector<ContactElement> ReadOperands(const ContactCalculation& item, const ContactTower& tower,
                                         const std::string& path) {
  const v1::ContactOperation operation = item.operation();
  if (operation == v1::CONTACT_OPERATION_UNSPECIFIED || !v1::ContactOperation_IsValid(operation))
    throw Refusal::Invalid("this server knows no operation " + std::to_string(operation));
  const bool binary = operation == v1::CONTACT_OPERATION_SUM ||
                      operation == v1::CONTACT_OPERATION_PRODUCT ||
                      operation == v1::CONTACT_OPERATION_DIVISION;
  if (item.operands_size() != (binary ? 2 : 1))
    throw Refusal::Invalid(binary ? "the operation takes two operands"
                                  : "the operation takes one operand");
  const ContactTower source = operation == v1::CONTACT_OPERATION_FROM_PLAIN ? tower.Plain() : tower;
  source.Read({"", "0"}, item.precision());  // A fault of the precision is no operand's.
  std::vector<ContactElement> operands;
  for (const v1::ContactElement& operand : item.operands()) {
    // Whether a divisor is clustered depends on all of it. An initial form needs the least
    // precision.
    const bool divides = operation == v1::CONTACT_OPERATION_PRE_INVERSE ||
                         (operation == v1::CONTACT_OPERATION_DIVISION && !operands.empty());
    const std::string precision = divides ? ""
                                  : operation == v1::CONTACT_OPERATION_INITIAL_FORM
                                      ? "2^-60"
                                      : item.precision();
    operands.push_back(DecodeContactElement(operand, source, precision,
                                            Field{path + ".operands", operands.size()}.Path()));
  }
  return operands;
}

std::vector<ContactElement> Apply(const ContactCalculation& item, const ContactTower& tower,
                                  const std::vector<ContactElement>& operands) {
  const std::string& precision = item.precision();
  const auto truncated = [&](std::size_t i) { return operands[i].Truncate(precision); };
  switch (item.operation()) {
    case v1::CONTACT_OPERATION_INITIAL_FORM:
      return {truncated(0).InitialForm()};
    case v1::CONTACT_OPERATION_SUM:
      return {truncated(0) + truncated(1)};
    case v1::CONTACT_OPERATION_PRODUCT:
      return {operands[0].Multiply(operands[1], precision)};
    case v1::CONTACT_OPERATION_PRE_INVERSE:
      return {operands[0].PreInverse(precision)};
    case v1::CONTACT_OPERATION_DIVISION: {
      const auto [quotient, remainder] = operands[0].Divide(operands[1], precision);
      return {quotient, remainder};
    }
    case v1::CONTACT_OPERATION_TO_PLAIN:
      return {truncated(0).ToPlain()};
    case v1::CONTACT_OPERATION_FROM_PLAIN:
      return {tower.FromPlain(truncated(0))};
    default:
      return {truncated(0)};
  }
}

bool UsesFlattening(v1::ContactOperation operation) {
  return operation == v1::CONTACT_OPERATION_PRODUCT ||
         operation == v1::CONTACT_OPERATION_PRE_INVERSE ||
         operation == v1::CONTACT_OPERATION_DIVISION;
}

}  // namespace

v1::CalculateContactResponse CalculateContact(Call& call,
                                              const v1::CalculateContactRequest& request) {
  Session& session = call.Open(request.session(), {"session"});
  Encoder encoder(DecodeTriangularFormat(request.format()), call.options().max_message_bytes);
  const ContactTower& tower = session.contact_tower();
  v1::CalculateContactResponse response;
  for (const ContactCalculation& item : request.calculations()) {
    call.ThrowIfCancelled();
    const std::string path = Field{"calculations", response.results_size()}.Path();
    At({path}, [&] {
      v1::CalculateContactResponse::Result& result = *response.add_results();
      for (const ContactElement& value : Apply(item, tower, ReadOperands(item, tower, path)))
        *result.add_values() = Encode(value, encoder);
      if (tower.plan() != Plan::kAuto && UsesFlattening(item.operation()) &&
          response.plan_note().empty())
        response.set_plan_note(tower.Prepare(item.precision(), 0).note.value_or(""));
    });
  }
  return response;
}

v1::DescribeContactResponse DescribeContact(Call& call, const v1::DescribeContactRequest& request) {
  const ContactTower& tower = call.Open(request.session(), {"session"}).contact_tower();
  v1::DescribeContactResponse response;
  if (!request.precision().empty()) {
    const Flattening flattening =
        At({"precision"}, [&] { return tower.Prepare(request.precision()); });
    for (const Flattening::Block& block : flattening.blocks) *response.add_blocks() = Encode(block);
    response.set_plan_note(flattening.note.value_or(""));
  }
  *response.mutable_tower() = Outline(tower);
  response.set_separable(tower.IsSeparable());
  response.set_regular(tower.IsRegular());
  return response;
}

v1::AnalyzeCurveResponse AnalyzeCurve(Call& call, const v1::AnalyzeCurveRequest& request) {
  Encoder encoder(DecodeTriangularFormat(request.format()), call.options().max_message_bytes);
  const Tower field = DecodePrimeField(request.field(), {"field"});
  const PolynomialRing ring(field, {request.series().empty() ? "z" : request.series(),
                                    request.variable().empty() ? "x" : request.variable()});
  const CurveBranch branch = At({"polynomial"}, [&] {
    return CurveBranch::Of(DecodePolynomial(request.polynomial(), ring, "polynomial"));
  });
  v1::AnalyzeCurveResponse response;
  *response.mutable_tower() = Encode(branch.tower, encoder);
  for (const std::uint64_t exponent : branch.characteristic_exponents)
    response.add_characteristic_exponents(exponent);
  for (const std::string& exponent : branch.puiseux_exponents)
    response.add_puiseux_exponents(exponent);
  return response;
}

}  // namespace belvedere::server::handlers
