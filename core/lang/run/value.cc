// Lists have the semantics of values, by copying on write. Each keeps its depth and its size up to
// date as it changes, so the limits on them cost constant time for each write.
#include "core/lang/run/value.h"

#include <algorithm>
#include <array>
#include <optional>

#include "core/base/context.h"
#include "core/base/ledger.h"
#include "core/field/multimodular.h"

namespace belvedere::core::lang {
namespace {

constexpr std::size_t kWordBits = 64;
constexpr double kBytesPerHandle = 128;    // What a shared value needs beside its digits.
constexpr std::size_t kShallowDepth = 32;  // Up to here a list may be destroyed by recursion.

// A fraction counts twice the longer of its two terms.
std::uint64_t CountWords(const Field& field, const Vector& coefficients) {
  if (!field.is_rational()) return coefficients.size() * field.width();
  if (Bits(coefficients.data(), coefficients.size()) < kWordBits) return 2 * coefficients.size();
  std::uint64_t words = 0;
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    words += 2 * (1 + Bits(coefficients + i, 1) / kWordBits);
  }
  return words;
}

std::uint64_t WordsOfLeaf(const Value& value) {
  switch (value.kind()) {
    case Value::Kind::kElement:
      return Words(value.element());
    case Value::Kind::kPolynomial:
      return Words(value.polynomial());
    case Value::Kind::kAlgebraic:
      return value.algebraic().words();
    case Value::Kind::kAlgebraicPolynomial:
      return Words(value.algebraic_polynomial());
    case Value::Kind::kAngle:
      return Words(value.half_turns());
    default:
      return Words(value.number());
  }
}

[[noreturn]] void FailIndexing(const std::string& index, std::size_t length) {
  throw Error(Reason::kIndex, index + " is outside a list of length " + std::to_string(length));
}

}  // namespace

// Knows its depth, and the memory that it would fill if nothing in it were shared. That is what it
// costs to compare or print, so the limit on memory bounds these too.
class List {
 public:
  struct Extent {
    double bytes = 0;       // A double, since sharing can make it exponential in the memory held.
    std::size_t depth = 0;  // 0 for what is no list, and for a list 1 more than its deepest item.
  };

  explicit List(std::vector<Value> values)
      : items(std::move(values)), memory_(Footprint(items.capacity())) {
    for (const Value& item : items) Include(ExtentOf(item));
    Check(extent_);
  }
  List(const List&) = default;
  List& operator=(const List&) = delete;
  ~List();

  static Extent ExtentOf(const Value& value);

  void Append(const List& other) {
    Check({extent_.bytes + other.extent_.bytes, 0});
    if (const std::size_t size = items.size() + other.items.size(); size > items.capacity()) {
      const std::size_t capacity = std::max(size, items.size() + items.size() / 2);
      memory_.Set(Footprint(capacity));
      items.reserve(capacity);
    }
    items.insert(items.end(), other.items.begin(), other.items.end());
    extent_.bytes += other.extent_.bytes;
    Deepen(other.extent_.depth, other.deepest_);
  }

  // Accounts for a change that has been made to an item.
  void Update(std::size_t index, const Extent& before, Meter& meter) {
    const Extent after = ExtentOf(items[index]);
    if (after.bytes == before.bytes && after.depth == before.depth) return;
    Include(after);
    extent_.bytes -= before.bytes;
    // If the last of the deepest items has gone, the depth is found anew.
    if (before.depth + 1 == extent_.depth && --deepest_ == 0) {
      meter.Charge(items.size());
      extent_.depth = 1;
      for (const Value& item : items) Deepen(DepthOf(item) + 1, 1);
    }
    Check(extent_);
  }

  std::vector<Value> items;

 private:
  // The bytes of the list itself, without what its items point at.
  static std::size_t Footprint(std::size_t capacity) {
    return static_cast<std::size_t>(kBytesPerHandle) + capacity * sizeof(Value);
  }

  static std::size_t DepthOf(const Value& value) {
    return value.is(Value::Kind::kList) ? value.Shared<List>(Value::Kind::kList).extent_.depth : 0;
  }

  static void Check(const Extent& extent) {
    CheckLimit(static_cast<double>(extent.depth), &Limits::max_nesting, "the nesting of a list");
    CheckLimit(extent.bytes, &Limits::max_memory, "the size of a list in bytes");
  }

  // Accounts for a new item.
  void Include(const Extent& item) {
    extent_.bytes += item.bytes;
    Deepen(item.depth + 1, 1);
  }

  // Accounts for `count` new items, which would give the list this depth.
  void Deepen(std::size_t depth, std::size_t count) {
    if (depth > extent_.depth) {
      extent_.depth = depth;
      deepest_ = 0;
    }
    if (depth == extent_.depth) deepest_ += count;
  }

  MemoryCharge memory_;
  Extent extent_ = {0, 1};
  std::size_t deepest_ = 0;  // The number of items that are one level less deep than the list.
};

List::~List() {
  if (extent_.depth <= kShallowDepth) return;
  // Deep lists that die because this one does leave their items to it.
  thread_local std::vector<std::vector<Value>>* heir = nullptr;
  if (heir != nullptr) {
    heir->push_back(std::move(items));
    return;
  }
  std::vector<std::vector<Value>> orphans;
  heir = &orphans;
  items.clear();
  while (!orphans.empty()) {
    const std::vector<Value> dying = std::move(orphans.back());
    orphans.pop_back();
  }
  heir = nullptr;
}

List::Extent List::ExtentOf(const Value& value) {
  if (value.member_ < Value::Member::kElement) return {sizeof(Value), 0};
  const auto shared = [](double bytes) { return sizeof(Value) + kBytesPerHandle + bytes; };
  if (value.is(Value::Kind::kList)) {
    const Extent& extent = value.Shared<List>(Value::Kind::kList).extent_;
    return {shared(extent.bytes), extent.depth};
  }
  return {shared(static_cast<double>(WordsOfLeaf(value) * sizeof(Word))), 0};
}

Value::Value(Number number) {
  if (number.bits() <= kInlineBits) {
    SetInline(number.words()[0], number.words()[1]);
    BELVEDERE_ASSERT(small_integer() == number.ToInt64());
  } else {
    Construct(Value(Kind::kNumber, std::make_shared<Number>(std::move(number))));
  }
}

Value::Value(Polynomial polynomial)
    : Value(Kind::kPolynomial, std::make_shared<Polynomial>(std::move(polynomial))) {}

Value Value::Algebraic(chosen::Algebraic a) {
  if (std::optional<Number> rational = a.rational()) return Value(*std::move(rational));
  return {Kind::kAlgebraic, std::make_shared<chosen::Algebraic>(std::move(a))};
}

Value Value::Angle(Number half_turns) {
  if (half_turns.sign() == 0) return Integer(0);
  return {Kind::kAngle, std::make_shared<Number>(std::move(half_turns))};
}

Value::Value(chosen::Polynomial polynomial)
    : Value(Kind::kAlgebraicPolynomial,
            std::make_shared<chosen::Polynomial>(std::move(polynomial))) {}

Value::Value(std::vector<Value> items)
    : Value(Kind::kList, std::make_shared<List>(std::move(items))) {}

void Value::DestroyHandle() noexcept {
  member_ == Member::kElement ? std::destroy_at(&element_) : std::destroy_at(&shared_);
}

const std::vector<Value>& Value::items() const { return Shared<List>(Kind::kList).items; }

const Value& Value::Item(const Value& index) const {
  if (const std::optional<std::int64_t> i = index.small_integer()) return Item(*i);
  const std::size_t length = items().size();
  if (!index.is(Kind::kNumber) || !index.number().is_integer()) {
    throw Error(Reason::kType, "an index must be an integer");
  }
  const std::optional<std::int64_t> i = index.number().ToInt64();
  if (!i) FailIndexing("the index", length);
  return Item(*i);
}

const Value& Value::Item(std::int64_t index) const {
  const std::vector<Value>& all = items();
  if (index < 0 || index >= std::ssize(all)) {
    FailIndexing("the index " + std::to_string(index), all.size());
  }
  return all[static_cast<std::size_t>(index)];
}

void Value::Append(const Value& list, Meter& meter) {
  meter.Charge(list.items().size());
  OwnList(meter).Append(list.Shared<List>(Kind::kList));
}

// Goes down the path, and then up again, to tell each list on the way how its item has changed.
void Value::Assign(std::span<const Value> path, const std::function<void(Value&)>& write,
                   Meter& meter) {
  struct Link {
    List* list;
    std::size_t index;
    List::Extent before;
  };
  // A path into a matrix allocates nothing.
  std::array<Link, 2> few;
  std::vector<Link> many(path.size() > few.size() ? path.size() : 0);
  Link* const links = many.empty() ? few.data() : many.data();
  Value* place = this;
  for (std::size_t depth = 0; depth < path.size(); ++depth) {
    List& list = place->OwnList(meter);
    const auto i = static_cast<std::size_t>(&place->Item(path[depth]) - list.items.data());
    place = &list.items[i];
    links[depth] = {&list, i, List::ExtentOf(*place)};
  }
  write(*place);
  for (std::size_t depth = path.size(); depth-- > 0;) {
    links[depth].list->Update(links[depth].index, links[depth].before, meter);
  }
}

void Value::ReplaceLeaves(const std::function<Value(const Value&)>& replacement) {
  if (!is(Kind::kList)) {
    *this = replacement(*this);
    return;
  }
  // A list that is being rebuilt. They are stacked in place of recursion.
  struct Frame {
    const std::vector<Value>* from;
    std::vector<Value> to;  // The replacements of its first items.
  };
  std::vector<Frame> frames = {{&items(), {}}};
  while (true) {
    Frame& frame = frames.back();
    if (frame.to.size() < frame.from->size()) {
      const Value& item = (*frame.from)[frame.to.size()];
      if (item.is(Kind::kList)) {
        frames.push_back({&item.items(), {}});
      } else {
        frame.to.push_back(replacement(item));
      }
      continue;
    }
    Poll();
    Value list(std::move(frame.to));
    frames.pop_back();
    if (frames.empty()) {
      *this = std::move(list);
      return;
    }
    frames.back().to.push_back(std::move(list));
  }
}

void Value::FailExpecting(Kind wanted) const { lang::FailExpecting(wanted, kind()); }

// The count is exact, since a list is written only by the thread of the pass that made it.
List& Value::OwnList(Meter& meter) {
  const auto& list = Shared<List>(Kind::kList);
  if (shared_.use_count() > 1) {
    meter.Charge(list.items.size());
    shared_ = std::make_shared<List>(list);
  }
  return *static_cast<List*>(shared_.get());
}

std::string Describe(Value::Kind kind) {
  switch (kind) {
    case Value::Kind::kBoolean:
      return "a boolean";
    case Value::Kind::kNumber:
      return "a number";
    case Value::Kind::kElement:
      return "an element";
    case Value::Kind::kPolynomial:
    case Value::Kind::kAlgebraicPolynomial:
      return "a polynomial";
    case Value::Kind::kAlgebraic:
      return "an algebraic number";
    case Value::Kind::kAngle:
      return "a multiple of pi";
    case Value::Kind::kList:
      return "a list";
    case Value::Kind::kNone:
      break;
  }
  return "no value";
}

void FailOnAngle() {
  throw Error(
      Reason::kType,
      "pi is not algebraic: a rational multiple of it serves only in `cos`, `sin` and `tan`");
}

void FailExpecting(Value::Kind wanted, Value::Kind found) {
  if (found == Value::Kind::kAngle) FailOnAngle();
  throw Error(Reason::kType, "expected " + Describe(wanted) + ", found " + Describe(found));
}

std::uint64_t Words(const Number& number) { return 1 + number.bits() / kWordBits; }

std::uint64_t Words(const Element& a) {
  const Field& field = a.tower()->field();
  // Over GF(p) the answer needs no coordinates, which might have to be converted.
  return field.is_rational() ? CountWords(field, a.Triangular())
                             : a.tower()->degree() * field.width();
}

std::uint64_t Words(const Polynomial& f) {
  return CountWords(f.tower()->field(), f.coefficients());
}

std::uint64_t Words(const chosen::Polynomial& f) {
  std::uint64_t words = 2 * f.size();
  for (const chosen::Algebraic& c : f) words += c.words();
  return words;
}

}  // namespace belvedere::core::lang
