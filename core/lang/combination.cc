// Values are trees of lists, whose leaves are booleans, numbers, elements and polynomials. All the
// cases must have the same tree. Each leaf that is not one and the same number or boolean
// everywhere is given a run of elements, as many as its longest polynomial has coefficients. Each
// case lays its runs end to end, Chinese remaindering (directed/recombination.h) joins these
// vectors into one over the whole tower, and that one is cut back into leaves. The remaindering
// dominates the cost.
#include "core/lang/combination.h"

#include <algorithm>
#include <string>
#include <utility>

#include "core/directed/recombination.h"

namespace belvedere::core::lang {
namespace {

using Kind = Value::Kind;

[[noreturn]] void Fail(const std::string& why) {
  throw Error(Reason::kInvalidArgument, "the cases cannot be combined: " + why);
}

// The values of a case, walked in the order in which they print.
struct Flattened {
  static constexpr std::size_t kLeaf = SIZE_MAX;

  explicit Flattened(const Case& c) : shape{c.values.size()} {
    std::vector<const Value*> pending;
    const auto push = [&](const std::vector<Value>& items) {
      for (std::size_t i = items.size(); i-- > 0;) pending.push_back(&items[i]);
    };
    push(c.values);
    while (!pending.empty()) {
      const Value* value = pending.back();
      pending.pop_back();
      shape.push_back(value->is(Kind::kList) ? value->items().size() : kLeaf);
      if (value->is(Kind::kList)) {
        push(value->items());
      } else {
        leaves.push_back(value);
      }
    }
  }

  // The number of values, and then for each node of their trees its length, or kLeaf.
  std::vector<std::size_t> shape;
  std::vector<const Value*> leaves;
};

// What one leaf becomes in the combined case.
struct Slot {
  Kind kind;           // The largest of its kinds, where number < element < polynomial.
  std::size_t length;  // In elements; 0 if it is the same number or boolean in every case.
};

// For the leaf of this index.
Slot SlotOf(const std::vector<Flattened>& cases, std::size_t index) {
  const Value& first = *cases.front().leaves[index];
  Slot slot{first.kind(), 0};
  for (const Flattened& c : cases) {
    const Value& leaf = *c.leaves[index];
    if (leaf.is(Kind::kBoolean) || first.is(Kind::kBoolean)) {
      if (leaf.kind() != first.kind() || leaf.boolean() != first.boolean())
        Fail("a boolean differs between them");
    } else if (!leaf.is(Kind::kNumber) || !first.is(Kind::kNumber) ||
               leaf.number() != first.number()) {
      slot.kind = std::max({slot.kind, leaf.kind(), Kind::kElement});
      slot.length =
          std::max({slot.length, leaf.is(Kind::kPolynomial) ? leaf.polynomial().length() : 0,
                    std::size_t{1}});
    }
  }
  return slot;
}

// The leaves of one case, each in triangular coordinates and filled up with zeros to its slot.
Part PartOf(const TowerPtr& tower, const Flattened& values, const std::vector<Slot>& slots) {
  std::size_t count = 0;
  for (const Slot& slot : slots) count += slot.length;
  Part part{tower, Vector(tower->field(), count * tower->degree())};
  std::size_t at = 0;
  for (std::size_t i = 0; i < slots.size(); at += slots[i++].length * tower->degree()) {
    const Value& leaf = *values.leaves[i];
    if (slots[i].length == 0) continue;
    if (leaf.is(Kind::kNumber)) {
      tower->field().Set(part.elements + at, leaf.number());
      continue;
    }
    const Vector& v =
        leaf.is(Kind::kElement) ? leaf.element().Triangular() : leaf.polynomial().coefficients();
    if (v.size() != 0) tower->field().Copy(part.elements + at, v.data(), v.size());
  }
  return part;
}

}  // namespace

Case Combine(const std::vector<Case>& cases, const History& history) {
  if (cases.empty()) Fail("there is no solution");
  std::vector<Flattened> values;
  for (const Case& c : cases) {
    if (c.undefined) {
      Error error(
          Reason::kInvalidArgument,
          std::string("the cases cannot be combined: one is undefined, by ") + c.undefined->what());
      if (c.undefined->position()) error.set_position(*c.undefined->position());
      throw std::move(error);
    }
    values.emplace_back(c);
    if (values.back().shape != values.front().shape) Fail("their values differ in shape");
  }
  std::vector<Slot> slots;
  slots.reserve(values.front().leaves.size());
  for (std::size_t i = 0; i < values.front().leaves.size(); ++i) slots.push_back(SlotOf(values, i));
  std::vector<Part> parts;
  parts.reserve(cases.size());
  for (std::size_t i = 0; i < cases.size(); ++i)
    parts.push_back(PartOf(cases[i].tower, values[i], slots));
  const std::optional<Part> whole = Recombine(history, std::move(parts));
  if (!whole) Fail("their solutions do not form one tower");

  // The first case lends its tree, and the leaves that all agree on.
  Case combined = cases.front();
  const TowerPtr& tower = combined.tower = whole->tower;
  // A root that they chose differently has no one value.
  std::erase_if(combined.names.roots, [&](const chosen::NamedRoot& root) {
    const auto is_same = [&](const chosen::NamedRoot& other) {
      return other.name == root.name && other.value.HasFormOf(root.value);
    };
    return std::ranges::any_of(
        cases, [&](const Case& c) { return std::ranges::none_of(c.names.roots, is_same); });
  });
  auto slot = slots.begin();
  std::size_t at = 0;
  for (Value& value : combined.values) {
    value.ReplaceLeaves([&](const Value& leaf) {
      const auto [kind, length] = *slot++;
      if (length == 0) return leaf;
      Vector v(tower->field(), whole->elements + at, length * tower->degree());
      at += v.size();
      return kind == Kind::kElement ? Value(Element(tower, std::move(v)))
                                    : Value(Polynomial(tower, std::move(v)));
    });
  }
  return combined;
}

}  // namespace belvedere::core::lang
