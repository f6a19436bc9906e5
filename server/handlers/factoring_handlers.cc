// The RPCs on a polynomial over a field. Their requests have the same fields.
#include <optional>
#include <string_view>
#include <vector>

#include "belvedere/factoring.h"
#include "server/codec/decode.h"
#include "server/codec/encode.h"
#include "server/handlers/batch.h"
#include "server/handlers/handlers.h"
#include "server/handlers/progress.h"

namespace belvedere::server::handlers {
namespace {

Polynomial ReadPolynomial(const v1::Polynomial& polynomial, const Tower& tower,
                          const Names& values) {
  if (polynomial.text().empty() == polynomial.coefficients().empty())
    throw Refusal::Invalid("give a polynomial either as text, or as coefficients");
  if (!polynomial.text().empty())
    return Polynomial::Parse(tower, {.name = "", .text = polynomial.text()}, values);
  std::vector<Element> coefficients;
  for (const v1::Coefficients& c : polynomial.coefficients()) {
    coefficients.push_back(At({"polynomial.coefficients", coefficients.size()},
                              [&] { return tower.Unpack(Decode(c)); }));
  }
  return Polynomial::FromCoefficients(tower, coefficients);
}

template <class Request>
Tower TowerWithoutSession(const Request& request) {
  const Plan plan = At({"plan"}, [&] { return Decode(request.plan()); });
  if (request.has_tower()) return DecodeTower(request.tower(), plan, "tower");
  return DecodeField(request.has_field() ? request.field() : "QQ", {"field"}, plan);
}

// Gives solve(polynomial, the values of the session, encoder).
template <class Request, class Solve>
auto SolveRequest(Call& call, const Request& request, const Solve& solve) {
  Encoder encoder(DecodeTriangularFormat(request.format()), call.options().max_message_bytes);
  Session* session = nullptr;
  std::optional<Batch> batch;
  Names values;
  if (request.has_session()) {
    if (request.plan() != v1::PLAN_UNSPECIFIED)
      throw Refusal::Invalid("a session keeps the plan that it was created with", {"plan"});
    session = &call.Open(request.session(), {"session"});
    Batch& opened = batch.emplace(call, *session, request.polynomial().coefficients_size());
    values = [&opened](std::string_view name) { return opened.Lookup(name); };
  }
  const Tower tower = session != nullptr ? session->tower() : TowerWithoutSession(request);
  const Polynomial f =
      At({"polynomial"}, [&] { return ReadPolynomial(request.polynomial(), tower, values); });
  try {
    return solve(f, values, encoder);
  } catch (const Error& error) {
    Refusal refusal(error);
    if (error.reason() == Reason::kInvalidArgument) refusal.Blame({"polynomial"});
    if (error.reason() == Reason::kInvalidField)
      refusal.Blame({session != nullptr ? "session" : "tower"});
    throw Refusal(refusal);
  }
}

v1::PolynomialFactors FactorsOf(const Polynomial& f, const Names& /*values*/, Encoder& encoder) {
  const PolynomialFactors found = belvedere::FactorPolynomial(f);
  v1::PolynomialFactors result;
  *result.mutable_unit() = encoder.Encode(found.unit);
  for (const auto& [polynomial, multiplicity] : found.factors) {
    v1::PolynomialFactors::Factor& factor = *result.add_factors();
    *factor.mutable_polynomial() = encoder.Encode(polynomial);
    factor.set_multiplicity(multiplicity);
  }
  result.set_variable(encoder.Count(f.variable()));
  return result;
}

v1::PolynomialRoots RootsOf(const Polynomial& f, const Names& /*values*/, Encoder& encoder) {
  v1::PolynomialRoots result;
  for (const Element& root : belvedere::FindRoots(f)) *result.add_roots() = encoder.Encode(root);
  return result;
}

v1::SplittingField SplittingFieldOf(const Polynomial& f, const Names& values, Encoder& encoder) {
  const SplittingField found = belvedere::FindSplittingField(f, values);
  v1::SplittingField result;
  *result.mutable_tower() = encoder.Encode(found.tower);
  for (const Element& root : found.roots) *result.add_roots() = encoder.Encode(root);
  return result;
}

}  // namespace

void FactorPolynomial(Call& call, const v1::FactorPolynomialRequest& request,
                      const Send<v1::FactorPolynomialResponse>& send) {
  SendProgressAndResult(call, send, [&] { return SolveRequest(call, request, FactorsOf); });
}

void FindRoots(Call& call, const v1::FindRootsRequest& request,
               const Send<v1::FindRootsResponse>& send) {
  SendProgressAndResult(call, send, [&] { return SolveRequest(call, request, RootsOf); });
}

void FindSplittingField(Call& call, const v1::FindSplittingFieldRequest& request,
                        const Send<v1::FindSplittingFieldResponse>& send) {
  SendProgressAndResult(call, send, [&] { return SolveRequest(call, request, SplittingFieldOf); });
}

}  // namespace belvedere::server::handlers
