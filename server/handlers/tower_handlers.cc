#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "server/codec/decode.h"
#include "server/codec/encode.h"
#include "server/handlers/batch.h"
#include "server/handlers/handlers.h"
#include "server/handlers/once.h"

namespace belvedere::server::handlers {
namespace {

// All are read before any is bound: a map has no order, so none may depend on another.
void BindOperands(const v1::CalculateRequest& request, Batch& batch) {
  std::vector<std::pair<std::string, Element>> operands;
  for (const auto& entry : request.operands()) {
    At({MapEntry("operands", entry.first)}, [&] {
      batch.CheckName(entry.first);
      operands.emplace_back(entry.first, batch.Read(entry.second));
    });
  }
  for (const auto& [name, element] : operands) batch.Bind(name, element);
}

google::protobuf::Duration EncodeSeconds(double seconds) {
  constexpr double kLongest = 9e9;  // Its nanoseconds fit in 63 bits.
  return google::protobuf::util::TimeUtil::NanosecondsToDuration(
      static_cast<std::int64_t>(std::min(kLongest, seconds) * 1e9));
}

v1::MultiplyResponse AttemptMultiply(Call& call, const v1::MultiplyRequest& request,
                                     Attempt& attempt) {
  const auto& products = request.products();
  Session& session = call.Open(request.session(), {"session"});
  Encoder encoder(DecodeFormat(request.format()), call.options().max_message_bytes);
  Batch batch(call, session, std::size_t{3} * products.size(), &attempt);
  CheckKeeps(batch, "products", products);

  std::vector<Element> left;
  std::vector<Element> right;
  left.reserve(products.size());
  right.reserve(products.size());
  for (int i = 0; i < products.size(); ++i) {
    left.push_back(At({"products", i, "left"}, [&] { return batch.Read(products[i].left()); }));
    right.push_back(At({"products", i, "right"}, [&] { return batch.Read(products[i].right()); }));
  }
  const bool stored =
      encoder.representation() != Representation::kTriangular || CountKeeps(products) > 0;
  std::vector<Element> results =
      belvedere::Multiply(left, right, stored ? Use::kStored : Use::kOneShot);

  v1::MultiplyResponse response;
  for (int i = 0; i < products.size(); ++i) {
    *response.add_results() = Deliver(products[i], std::move(results[i]), batch, encoder);
  }
  batch.Commit(response.results());
  return response;
}

v1::ConvertResponse AttemptConvert(Call& call, const v1::ConvertRequest& request,
                                   Attempt& attempt) {
  const auto& conversions = request.conversions();
  Session& session = call.Open(request.session(), {"session"});
  Encoder encoder(DecodeFormat(request.format()), call.options().max_message_bytes);
  Batch batch(call, session, CountKeeps(conversions), &attempt);
  CheckKeeps(batch, "conversions", conversions);

  v1::ConvertResponse response;
  for (int i = 0; i < conversions.size(); ++i) {
    Element element =
        At({"conversions", i, "operand"}, [&] { return batch.Read(conversions[i].operand()); });
    *response.add_results() = Deliver(conversions[i], std::move(element), batch, encoder);
  }
  batch.Commit(response.results());
  return response;
}

v1::CalculateResponse AttemptCalculate(Call& call, const v1::CalculateRequest& request,
                                       Attempt& attempt) {
  const auto& calculations = request.calculations();
  Session& session = call.Open(request.session(), {"session"});
  Encoder encoder(DecodeFormat(request.format()), call.options().max_message_bytes);
  Batch batch(call, session, request.operands().size() + CountKeeps(calculations), &attempt);
  CheckKeeps(batch, "calculations", calculations);
  BindOperands(request, batch);

  v1::CalculateResponse response;
  for (int i = 0; i < calculations.size(); ++i) {
    const v1::CalculateRequest::Calculation& item = calculations[i];
    Element result =
        At({"calculations", i, "expression"}, [&] { return batch.Calculate(item.expression()); });
    if (item.has_keep()) batch.Bind(item.keep().value_id(), result);
    *response.add_results() = Deliver(item, std::move(result), batch, encoder);
  }
  batch.Commit(response.results());
  return response;
}

}  // namespace

v1::MultiplyResponse Multiply(Call& call, const v1::MultiplyRequest& request) {
  return KeepOnce(call, request, request.products(), AttemptMultiply);
}

v1::ConvertResponse Convert(Call& call, const v1::ConvertRequest& request) {
  return KeepOnce(call, request, request.conversions(), AttemptConvert);
}

v1::CalculateResponse Calculate(Call& call, const v1::CalculateRequest& request) {
  return KeepOnce(call, request, request.calculations(), AttemptCalculate);
}

v1::ImportTowersResponse ImportTowers(Call& call, const v1::ImportTowersRequest& request) {
  std::optional<Tower> field;
  if (!request.field().empty() || !request.cases())
    field = DecodeField(request.field(), {"field"}, Plan::kAuto);
  const Dialect dialect = At({"dialect"}, [&] { return Decode(request.dialect()); });
  Imported imported = At({"text"}, [&] {
    const Source text = {"", request.text()};
    return field && !request.cases() ? Import(text, *field, dialect)
                                     : ImportCases(text, field, dialect);
  });
  Encoder encoder({}, call.options().max_message_bytes);
  v1::ImportTowersResponse response;
  for (std::string& file : imported.files) response.add_files(encoder.Count(std::move(file)));
  response.mutable_notes()->Assign(imported.notes.begin(), imported.notes.end());
  return response;
}

v1::PresentResponse Present(Call& call, const v1::PresentRequest& request) {
  Session& session = call.Open(request.session(), {"session"});
  const Format format = DecodeFormat(request.format());
  if (format.print.representation == Representation::kTriangular) {
    throw Refusal::Invalid("ask for the primitive or the accelerated representation", {"format"});
  }
  const Presentation presentation =
      session.tower().Present(format.print.representation, format.print.variable);

  Encoder encoder(format, call.options().max_message_bytes);
  v1::PresentResponse response;
  *response.mutable_tower() = encoder.Encode(presentation.tower);
  for (const Block& block : presentation.blocks) *response.add_blocks() = Encode(block);
  for (const Element& element : presentation.elements) {
    *response.add_elements() = encoder.Encode(element, Representation::kTriangular);
  }
  for (const Element& root : presentation.roots) {
    *response.add_roots() = encoder.EncodePresented(root);
  }
  return response;
}

v1::ExplainResponse Explain(Call& call, const v1::ExplainRequest& request) {
  Session& session = call.Open(request.session(), {"session"});
  const PlanReport report = session.tower().Explain(
      Decode(request.has_workload() ? request.workload() : session.summary().workload()));

  v1::ExplainResponse response;
  for (const Block& block : report.blocks) *response.add_blocks() = Encode(block);
  response.set_memory_bytes(report.memory_bytes);
  *response.mutable_setup_time() = EncodeSeconds(report.setup_seconds);
  *response.mutable_product_time() = EncodeSeconds(report.product_seconds);
  *response.mutable_conversion_time() = EncodeSeconds(report.conversion_seconds);
  return response;
}

}  // namespace belvedere::server::handlers
