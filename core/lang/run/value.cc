#include "core/lang/run/value.h"

#include <algorithm>
#include <optional>

#include "core/base/context.h"
#include "core/base/ledger.h"

namespace belvedere::core::lang {
namespace {

constexpr std::size_t kWordBits = 64;
constexpr std::size_t kInlineBits = 62;    // Copying a Number of this size allocates nothing.
constexpr double kBytesPerHandle = 128;    // What a shared value needs beside its digits.
constexpr std::size_t kShallowDepth = 32;  // Up to here a list may be destroyed by recursion.

std::uint64_t CountWords(const Field& field, const Vector& coefficients) {
  if (!field.is_rational()) return coefficients.size() * field.width();
  std::uint64_t words = 0;
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    words += 2 * Words(field.Get(coefficients + i));
  }
  return words;
}

}  // namespace

// Knows its depth, and the memory that it would fill if nothing in it were shared. That is what it
// costs to compare or print, so the limit on memory bounds these too.
class List {
 public:
  struct Extent {
    double bytes = 0;
    std::size_t depth = 0;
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
    Include(ExtentOf(items[index]));
    extent_.bytes -= before.bytes;
    if (before.depth + 1 == extent_.depth && --deepest_ == 0) {
      meter.Charge(items.size());
      extent_.depth = 1;
      for (const Value& item : items) Deepen(DepthOf(item) + 1, 1);
    }
    Check(extent_);
  }

  std::vector<Value> items;

 private:
  static std::size_t Footprint(std::size_t capacity) {
    return static_cast<std::size_t>(kBytesPerHandle) + capacity * sizeof(Value);
  }

  static std::size_t DepthOf(const Value& value) {
    const auto* list = std::get_if<Value::SharedList>(&value.data_);
    return list != nullptr ? (*list)->extent_.depth : 0;
  }

  static void Check(const Extent& extent) {
    CheckLimit(static_cast<double>(extent.depth), &Limits::max_nesting, "the nesting of a list");
    CheckLimit(extent.bytes, &Limits::max_memory, "the size of a list in bytes");
  }

  void Include(const Extent& item) {
    extent_.bytes += item.bytes;
    Deepen(item.depth + 1, 1);
  }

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
  const auto shared = [](double bytes) { return sizeof(Value) + kBytesPerHandle + bytes; };
  const auto digits = [&](const auto& x) {
    return Extent{shared(static_cast<double>(Words(x) * sizeof(Word))), 0};
  };
  if (const auto* list = std::get_if<Value::SharedList>(&value.data_)) {
    return {shared((*list)->extent_.bytes), (*list)->extent_.depth};
  }
  if (value.is(Value::Kind::kElement)) return digits(value.element());
  if (value.is(Value::Kind::kPolynomial)) return digits(value.polynomial());
  if (std::holds_alternative<Value::LargeNumber>(value.data_)) return digits(value.number());
  return {sizeof(Value), 0};
}

Value Value::Boolean(bool truth) {
  Value value;
  value.data_.emplace<bool>(truth);
  return value;
}

Value::Value(Number number) {
  if (number.bits() <= kInlineBits) {
    data_.emplace<Number>(std::move(number));
  } else {
    data_ = std::make_shared<const Number>(std::move(number));
  }
}

Value::Value(Polynomial polynomial)
    : data_(std::make_shared<const Polynomial>(std::move(polynomial))) {}

Value::Value(std::vector<Value> items) : data_(std::make_shared<List>(std::move(items))) {}

const std::vector<Value>& Value::items() const { return As<SharedList>(Kind::kList)->items; }

const Value& Value::Item(const Value& index) const {
  const std::vector<Value>& all = items();
  if (!index.is(Kind::kNumber) || !index.number().is_integer()) {
    throw Error(Reason::kType, "an index must be an integer");
  }
  const std::optional<std::int64_t> i = index.number().ToInt64();
  if (!i || *i < 0 || std::cmp_greater_equal(*i, all.size())) {
    throw Error(Reason::kIndex, "the index " + (i ? std::to_string(*i) + " " : "") +
                                    "is outside a list of length " + std::to_string(all.size()));
  }
  return all[*i];
}

void Value::Append(const Value& list, Meter& meter) {
  meter.Charge(list.items().size());
  OwnList(meter).Append(*list.As<SharedList>(Kind::kList));
}

void Value::Assign(std::span<const Value> path, Value item, Meter& meter) {
  struct Link {
    List* list;
    std::size_t index;
    List::Extent before;
  };
  std::vector<Link> links;
  links.reserve(path.size());
  Value* place = this;
  for (const Value& index : path) {
    List& list = place->OwnList(meter);
    const auto i = static_cast<std::size_t>(&place->Item(index) - list.items.data());
    place = &list.items[i];
    links.push_back({&list, i, List::ExtentOf(*place)});
  }
  *place = std::move(item);
  for (; !links.empty(); links.pop_back()) {
    links.back().list->Update(links.back().index, links.back().before, meter);
  }
}

void Value::ReplaceLeaves(const std::function<Value(const Value&)>& replacement) {
  if (!is(Kind::kList)) {
    *this = replacement(*this);
    return;
  }
  struct Frame {
    const std::vector<Value>* from;
    std::vector<Value> to;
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

void Value::FailExpecting(Kind wanted) const {
  throw Error(Reason::kType, "expected " + Describe(wanted) + ", found " + Describe(kind()));
}

// The count is exact, since a list is written only by the thread of the pass that made it.
List& Value::OwnList(Meter& meter) {
  const SharedList& list = As<SharedList>(Kind::kList);
  if (list.use_count() > 1) {
    meter.Charge(list->items.size());
    data_ = std::make_shared<List>(*list);
  }
  return *std::get<SharedList>(data_);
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
      return "a polynomial";
    case Value::Kind::kList:
      return "a list";
    case Value::Kind::kNone:
      break;
  }
  return "no value";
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

}  // namespace belvedere::core::lang
