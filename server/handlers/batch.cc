#include "server/handlers/batch.h"

#include <stdexcept>
#include <utility>

#include "server/codec/decode.h"

namespace belvedere::server {

Batch::Batch(const Call& call, Session& session, std::size_t elements, Attempt* attempt)
    : call_(call), session_(session), attempt_(attempt) {
  const std::uint64_t limit = call.options().limits.max_memory;
  if (elements > limit / session.element_bytes()) {
    throw Refusal::Limit("the size of the batch in bytes", "max_memory", limit);
  }
}

Element Batch::Read(const v1::Element& operand) {
  call_.ThrowIfCancelled();
  const Representation representation = Decode(operand.representation());
  switch (operand.form_case()) {
    case v1::Element::kText:
      if (representation == Representation::kTriangular) return Calculate(operand.text());
      return session_.tower().Read({.name = "", .text = operand.text()}, representation,
                                   DecodeVariable(operand.variable()));
    case v1::Element::kPacked:
      return session_.tower().Unpack(Decode(operand.packed()), representation);
    case v1::Element::kValueId:
      if (std::optional<Element> found = Lookup(operand.value_id())) return *std::move(found);
      ForestallOthers();
      throw ValueNotFound(operand.value_id());
    case v1::Element::FORM_NOT_SET:
      break;
  }
  throw Refusal::Invalid("an operand needs text, packed coefficients or the id of a value");
}

Element Batch::Calculate(const std::string& expression) try {
  call_.ThrowIfCancelled();
  // A value's id alone means that value, even if it is a keyword.
  if (std::optional<Element> found = Lookup(expression)) return *std::move(found);
  return session_.tower().Calculate({.name = "", .text = expression},
                                    [this](std::string_view name) { return Lookup(name); });
} catch (const Error& error) {
  if (error.reason() == Reason::kUnknownName) ForestallOthers();
  throw;
}

void Batch::Bind(const std::string& name, const Element& element) {
  seen_.insert_or_assign(name, element);
}

void Batch::Check(const v1::Keep& keep) const {
  CheckName(keep.value_id());
  if (!v1::Retention_IsValid(keep.retention())) {
    throw Refusal::Invalid("this server knows no retention " + std::to_string(keep.retention()));
  }
}

v1::Element Batch::Keep(const v1::Keep& keep, Element element) {
  kept_.insert_or_assign(keep.value_id(),
                         StoredValue{std::move(element), keep.retention() == v1::RETENTION_SAVED});
  v1::Element reference;
  reference.set_value_id(keep.value_id());
  return reference;
}

void Batch::Commit(const Results& results) {
  if (kept_.empty()) return;
  if (attempt_ == nullptr) throw std::logic_error("a batch that keeps is part of no attempt");
  call_.ThrowIfCancelled();
  if (attempt_->receipt() != nullptr) {
    attempt_->Prepare(ResultsRecord(results, Receipts::kLargestResults));
  }
  session_.values().Put(std::exchange(kept_, {}), *attempt_);
}

void Batch::CheckName(const std::string& name) const {
  CheckValueId(name);
  const Tower& tower = session_.tower();
  for (std::size_t level = 0; level < tower.height(); ++level) {
    if (tower.root(level) == name) {
      throw Refusal::Invalid(Quote(name) + " is a root of the tower, and cannot name a value");
    }
  }
}

std::optional<Element> Batch::Lookup(std::string_view name) {
  if (const auto found = seen_.find(name); found != seen_.end()) return found->second;
  std::optional<StoredValue> stored = session_.values().Find(name, session_.tower());
  if (!stored) return std::nullopt;
  return seen_.emplace(name, std::move(stored->element)).first->second;
}

// For a call that is about to fail for want of a value. That value may be scratch on another
// replica, where an earlier attempt at this request has succeeded. The caller will take the failure
// to mean that nothing was kept, so the other replica is made to forget what it kept.
void Batch::ForestallOthers() {
  if (attempt_ != nullptr && attempt_->receipt() != nullptr) session_.values().TakeOver();
}

Refusal ValueNotFound(std::string_view id, const Field& field) {
  return {v1::REASON_VALUE_NOT_FOUND, "the session holds no value " + Quote(id), field};
}

}  // namespace belvedere::server
