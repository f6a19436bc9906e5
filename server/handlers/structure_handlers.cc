#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "belvedere/program.h"
#include "belvedere/structure.h"
#include "server/codec/decode.h"
#include "server/codec/encode.h"
#include "server/handlers/batch.h"
#include "server/handlers/handlers.h"
#include "server/handlers/once.h"
#include "server/handlers/progress.h"

namespace belvedere::server::handlers {
namespace {

v1::Invariant Compute(v1::InvariantKind kind, const Element& a, Encoder& encoder) {
  switch (kind) {
    case v1::INVARIANT_KIND_TRACE:
      return encoder.EncodeScalar(Trace(a));
    case v1::INVARIANT_KIND_NORM:
      return encoder.EncodeScalar(Norm(a));
    case v1::INVARIANT_KIND_CHARACTERISTIC_POLYNOMIAL:
      return encoder.Encode(CharacteristicPolynomial(a));
    default:
      return encoder.Encode(MinimalPolynomial(a));
  }
}

// The text is read as a set of solutions, each case of which is then factored.
// Gives the note on the plan, if there is one.
std::string FactorText(const v1::FactorRequest& request,
                       const std::function<void(const Factorization&)>& add) {
  std::string plan_note;
  EvaluateOptions options;
  options.on_note = [&](const std::string& note) { plan_note = note; };
  options.on_case = [&](const Case& found) {
    if (found.undefined) throw Error(*found.undefined);
    if (plan_note.empty()) plan_note = found.tower.Prepare().value_or("");
    add(Factorization(TowerWithChosenRoots(found)));
  };
  const Plan plan = At({"plan"}, [&] { return Decode(request.plan()); });
  At({"text"}, [&] { return belvedere::Evaluate({"text", request.text()}, plan, options); });
  return plan_note;
}

Element ReadImage(const v1::Element& image, const Tower& field) {
  if (Decode(image.representation()) == Representation::kTriangular) {
    if (image.has_text()) return field.Calculate({.name = "", .text = image.text()});
    if (image.has_packed()) return field.Unpack(Decode(image.packed()));
  }
  throw Refusal::Invalid(
      "an image is text or packed coefficients, in the triangular representation");
}

Element Recombine(const Factorization& factorization, const v1::Images& images,
                  const std::string& path) {
  const std::vector<Tower>& fields = factorization.fields();
  if (std::cmp_not_equal(images.elements_size(), fields.size())) {
    throw Refusal::Invalid("the tower has " + std::to_string(fields.size()) +
                           " fields, and each needs one image");
  }
  std::vector<Element> elements;
  elements.reserve(fields.size());
  for (const v1::Element& image : images.elements()) {
    elements.push_back(
        At({path, elements.size()}, [&] { return ReadImage(image, fields[elements.size()]); }));
  }
  return factorization.Recombine(elements);
}

v1::RecombineResponse AttemptRecombine(Call& call, const v1::RecombineRequest& request,
                                       Attempt& attempt) {
  const auto& items = request.recombinations();
  Session& session = call.Open(request.session(), {"session"});
  Encoder encoder(DecodeFormat(request.format()), call.options().max_message_bytes);
  Batch batch(call, session, CountKeeps(items), &attempt);
  CheckKeeps(batch, "recombinations", items);
  const Factorization factorization = session.factorization();

  v1::RecombineResponse response;
  for (int i = 0; i < items.size(); ++i) {
    const Field field{"recombinations", i, "images"};
    Element result = At(field, [&] {
      return Recombine(factorization, items[i].images(), field.Path() + ".elements");
    });
    *response.add_results() = Deliver(items[i], std::move(result), batch, encoder);
  }
  batch.Commit(response.results());
  return response;
}

}  // namespace

v1::ComputeInvariantsResponse ComputeInvariants(Call& call,
                                                const v1::ComputeInvariantsRequest& request) {
  Session& session = call.Open(request.session(), {"session"});
  Encoder encoder(DecodeTriangularFormat(request.format()), call.options().max_message_bytes);
  if (request.kind() == v1::INVARIANT_KIND_UNSPECIFIED ||
      !v1::InvariantKind_IsValid(request.kind())) {
    throw Refusal::Invalid(
        "ask for the trace, the norm, or the characteristic or minimal polynomial", {"kind"});
  }
  Batch batch(call, session, 1);
  v1::ComputeInvariantsResponse response;
  for (int i = 0; i < request.operands_size(); ++i) {
    const Element a = At({"operands", i}, [&] { return batch.Read(request.operands(i)); });
    *response.add_results() = Compute(request.kind(), a, encoder);
  }
  return response;
}

v1::FactorResponse Factor(Call& call, const v1::FactorRequest& request) {
  Encoder encoder(DecodeTriangularFormat(request.format()), call.options().max_message_bytes);
  v1::FactorResponse response;
  const auto add = [&](const Factorization& factorization) {
    for (const Tower& field : factorization.fields())
      *response.add_fields() = encoder.Encode(field);
  };
  if (request.has_text()) {
    response.set_plan_note(FactorText(request, add));
  } else if (request.plan() != v1::PLAN_UNSPECIFIED) {
    throw Refusal::Invalid("a session keeps the plan that it was created with", {"plan"});
  } else {
    add(call.Open(request.session(), {"session"}).factorization());
  }
  return response;
}

void StreamFactor(Call& call, const v1::StreamFactorRequest& request,
                  const Send<v1::StreamFactorResponse>& send) {
  SendProgressAndResult(call, send, [&] { return Factor(call, request.request()); });
}

v1::ReduceResponse Reduce(Call& call, const v1::ReduceRequest& request) {
  Session& session = call.Open(request.session(), {"session"});
  Encoder encoder(DecodeTriangularFormat(request.format()), call.options().max_message_bytes);
  Batch batch(call, session, 1);
  v1::ReduceResponse response;
  for (int i = 0; i < request.operands_size(); ++i) {
    const Element a = At({"operands", i}, [&] { return batch.Read(request.operands(i)); });
    v1::Images& images = *response.add_results();
    for (const Element& image : session.factorization().Reduce(a))
      *images.add_elements() = encoder.Encode(image);
  }
  return response;
}

v1::RecombineResponse Recombine(Call& call, const v1::RecombineRequest& request) {
  return KeepOnce(call, request, request.recombinations(), AttemptRecombine);
}

}  // namespace belvedere::server::handlers
