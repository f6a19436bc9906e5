#include "core/directed/small_tower.h"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include "core/accel/atlas.h"
#include "core/base/context.h"
#include "core/directed/factorization.h"
#include "core/field/multimodular.h"
#include "core/tower/projection.h"

namespace belvedere::core {
namespace {

// Far more bits than the general path meets in one operation on small levels and small operands.
constexpr std::uint64_t kLeastCoefficientLimit = 1 << 20;
// A factorization costs about as much as this many inversions, for each word of a coefficient.
constexpr std::size_t kTestsThatEarnFields = 128;
// A test takes a product for each field.
constexpr std::size_t kMostFields = 16;

const Ring& PlainRing(const Tower& tower) { return tower.atlas().plain().ring(); }

// For each monomial of the basis, its exponents as the digits of one number. A level of degree e
// has the radix 2e - 1, so that the number of a product is the sum of those of its factors.
std::vector<std::size_t> MonomialNumbers(const Tower& tower) {
  std::vector<std::size_t> numbers = {0};
  std::size_t unit = 1;
  for (const Tower* level : tower.Levels()) {
    const std::size_t below = numbers.size();
    for (std::size_t i = below; i < level->degree(); ++i) {
      numbers.push_back(numbers[i - below] + unit);
    }
    unit *= 2 * level->level_degree() - 1;
  }
  return numbers;
}

MonomialTable TableOf(const Tower& tower) {
  const std::size_t d = tower.degree();
  const std::vector<std::size_t> numbers = MonomialNumbers(tower);
  std::map<std::size_t, std::size_t> places;  // From a monomial's number to its place in the table.
  for (std::size_t i = 0; i < d; ++i) places[numbers[i]] = i;
  MonomialTable table{d, {}, {}};
  for (std::size_t i = 0; i < d; ++i) {
    for (std::size_t j = 0; j < d; ++j) {
      const std::size_t place =
          places.try_emplace(numbers[i] + numbers[j], places.size()).first->second;
      table.factors.resize(places.size());
      table.factors[place].push_back(
          {static_cast<std::uint16_t>(i), static_cast<std::uint16_t>(j)});
    }
  }

  const Ring& ring = PlainRing(tower);
  Vector basis = ring.Zero(d);
  for (std::size_t i = 0; i < d; ++i) tower.field().SetOne(basis + (i * d + i));
  table.reductions = ring.Zero(table.factors.size() - d);
  for (std::size_t place = d; place < table.factors.size(); ++place) {
    const auto [i, j] = table.factors[place].front();
    ring.Multiply(table.reductions + (place - d) * d, basis + i * d, basis + j * d);
  }
  return table;
}

// For a prime of several words or a long level, the operations of the field and the ring
// themselves. An element is its triangular coordinates.
class RingArithmetic final : public SmallArithmetic {
 public:
  explicit RingArithmetic(const Tower& tower) : field_(tower.field()), width_(field_.width()) {
    for (const Tower* level : tower.Levels()) rings_[level->degree()] = &PlainRing(*level);
  }

  std::size_t Load(Word* out, ConstPtr coordinates, std::size_t degree) override {
    Copy(out, {coordinates.words, degree});
    return degree * width_;
  }
  void Store(Ptr coordinates, SmallElement a) override { Copy(coordinates.words, a); }
  void SetInteger(Word* out, std::int64_t value) override { field_.Set(At(out), value); }
  void Copy(Word* out, SmallElement a) override { std::copy_n(a.words, a.degree * width_, out); }
  bool IsZero(SmallElement a) override { return field_.IsZero(At(a), a.degree); }

  std::size_t Add(Word* out, SmallElement a, SmallElement b) override {
    if (a.degree < b.degree) std::swap(a, b);
    field_.Add(At(out), At(a), At(b), b.degree);
    Copy((At(out) + b.degree).words, Above(a, b.degree));
    return a.degree * width_;
  }

  std::size_t Subtract(Word* out, SmallElement a, SmallElement b) override {
    const std::size_t shared = std::min(a.degree, b.degree);
    field_.Subtract(At(out), At(a), At(b), shared);
    Copy((At(out) + shared).words, Above(a, shared));
    if (b.degree > shared) field_.Negate(At(out) + shared, At(b) + shared, b.degree - shared);
    return std::max(a.degree, b.degree) * width_;
  }

  std::size_t Multiply(Word* out, SmallElement high, SmallElement low) override {
    if (low.degree == 1) {
      field_.Scale(At(out), At(high), high.degree, At(low));
    } else {
      for (std::size_t at = 0; at < high.degree; at += low.degree) {
        rings_[low.degree]->Multiply(At(out) + at, At(high) + at, At(low));
      }
    }
    return high.degree * width_;
  }

  std::size_t Invert(Word* /*out*/, SmallElement /*a*/) override { return kDeclined; }

 private:
  Ptr At(Word* words) const { return {words, width_}; }
  ConstPtr At(SmallElement a) const { return {a.words, width_}; }
  // The coordinates from `first` on.
  SmallElement Above(SmallElement a, std::size_t first) const {
    return {(At(a) + first).words, a.degree - first};
  }

  const Field& field_;
  const std::size_t width_;
  std::array<const Ring*, SmallTower::kLargestDegree + 1> rings_{};  // By degree.
};

bool HasSmallLevels(const Tower& tower) {
  constexpr std::size_t kWordBits = 64;
  return !tower.field().is_rational() ||
         std::ranges::all_of(tower.Levels(), [](const Tower* level) {
           return Bits(level->tail().data(), level->degree()) <= kLargestSmallWords * kWordBits;
         });
}

}  // namespace

bool SmallTower::IsSmall(const Tower& tower) {
  return tower.degree() <= kLargestTabledDegree ||
         (tower.degree() <= kLargestDegree && tower.atlas().height() == 1 &&
          !tower.field().is_rational());
}

std::unique_ptr<SmallTower> SmallTower::Create(const TowerPtr& tower) {
  if (tower->plan() != Plan::kAuto) return nullptr;
  if (tower->field().is_rational() &&
      CurrentLimits().max_coefficient_bits < kLeastCoefficientLimit) {
    return nullptr;
  }
  const TowerPtr* prefix = &tower;
  while (!IsSmall(**prefix) || !HasSmallLevels(**prefix)) prefix = &(*prefix)->parent();
  return std::unique_ptr<SmallTower>(new SmallTower(*prefix));
}

SmallTower::SmallTower(const TowerPtr& prefix)
    : prefixes_(prefix->height() + 1), coordinates_(prefix->field(), prefix->degree()) {
  for (const TowerPtr* level = &prefix; *level != nullptr; level = &(*level)->parent()) {
    prefixes_[(*level)->height()] = by_degree_[(*level)->degree()] = *level;
  }
  scratch_ = NewStorage();
  const Field& field = prefix->field();
  if (!field.is_rational() && (field.width() > 1 || prefix->degree() > kLargestTabledDegree)) {
    arithmetic_ = std::make_unique<RingArithmetic>(*prefix);
    return;
  }
  std::vector<MonomialTable> tables;
  for (const TowerPtr& level : by_degree_) {
    if (level != nullptr) tables.push_back(TableOf(*level));
  }
  arithmetic_ = field.is_rational() ? NewSmallRationalArithmetic(tables)
                                    : NewSmallWordArithmetic(field, tables);
}

Word* SmallTower::NewStorage() {
  const Tower& prefix = *prefixes_.back();
  return storage_.emplace_back(prefix.field(), prefix.degree()).data().words;
}

std::size_t SmallTower::Load(Word* out, const Element& a) {
  BELVEDERE_ASSERT(Contains(a));
  const Vector& coordinates = a.Triangular();
  return arithmetic_->Load(out, coordinates.data(), coordinates.size());
}

std::size_t SmallTower::Load(Word* out, const Number& a) {
  prefixes_.front()->field().Set(coordinates_.data(), a);
  return arithmetic_->Load(out, coordinates_.data(), 1);
}

Element SmallTower::ToElement(SmallElement a) {
  const TowerPtr& prefix = TowerOf(a);
  Vector coordinates = Vector::Unset(prefix->field(), a.degree);
  arithmetic_->Store(coordinates.data(), a);
  return {prefix, std::move(coordinates)};
}

// By the bits of the exponent, from the top. Results alternate between two places, since none may
// be its own operand.
std::size_t SmallTower::Power(Word* out, SmallElement a, std::uint64_t exponent) {
  BELVEDERE_ASSERT(exponent >= 1);
  const int squarings = static_cast<int>(std::bit_width(exponent)) - 1;
  if (squarings == 0) {
    arithmetic_->Copy(out, a);
    return a.degree;
  }
  const int products = squarings + std::popcount(exponent) - 1;
  Word* next = products % 2 == 1 ? out : scratch_;
  SmallElement power = a;
  std::size_t size = kDeclined;
  const auto multiply = [&](SmallElement factor) {
    size = arithmetic_->Multiply(next, power, factor);
    power.words = std::exchange(next, next == out ? scratch_ : out);
    return size != kDeclined;
  };
  for (int bit = squarings - 1; bit >= 0; --bit) {
    if (!multiply(power) || ((exponent >> bit) % 2 == 1 && !multiply(a))) return kDeclined;
  }
  BELVEDERE_ASSERT(power.words == out);
  return size;
}

std::size_t SmallTower::Invert(Word* out, SmallElement a) {
  if (const std::size_t size = arithmetic_->Invert(out, a); size != kDeclined) return size;
  const Tower& prefix = *by_degree_[a.degree];
  // Over Q an inverse that was declined is large, or there is none.
  if (prefix.field().is_rational() || arithmetic_->IsZero(a)) return kDeclined;
  arithmetic_->Store(coordinates_.data(), a);
  const std::optional<Vector> inverse = PlainRing(prefix).Invert(coordinates_.data());
  return inverse ? arithmetic_->Load(out, inverse->data(), a.degree) : kDeclined;
}

std::optional<bool> SmallTower::IsZero(SmallElement a, const TowerPtr& principal) {
  if (arithmetic_->IsZero(a)) return true;
  if (TowerOf(a)->is_known_field()) return false;
  Fields& fields = fields_[a.degree];
  if (fields.idempotents.empty()) {
    const TowerPtr& prefix = by_degree_[a.degree];
    if (++fields.tests != kTestsThatEarnFields * prefix->field().width()) return std::nullopt;
    fields.idempotents = FindIdempotents(prefix);
    if (fields.idempotents.empty()) return std::nullopt;
  }
  if (fields.idempotents.size() == 1) return false;

  if (fields.principal != principal) {
    fields.live.clear();
    for (const auto& [element, small] : fields.idempotents) {
      if (!Transfer(element, *principal).IsZero()) fields.live.push_back(small);
    }
    fields.principal = principal;
  }
  BELVEDERE_ASSERT(!fields.live.empty());
  std::optional<bool> answer;
  for (const SmallElement idempotent : fields.live) {
    if (arithmetic_->Multiply(scratch_, a, idempotent) == kDeclined) return std::nullopt;
    const bool vanishes = arithmetic_->IsZero({scratch_, a.degree});
    if (answer == !vanishes) return std::nullopt;
    answer = vanishes;
  }
  return answer;
}

std::vector<SmallTower::Fields::Idempotent> SmallTower::FindIdempotents(const TowerPtr& prefix) {
  std::vector<Fields::Idempotent> idempotents;
  try {
    const TowerFactorization factorization(prefix);
    const std::size_t count = factorization.fields().size();
    if (count > kMostFields) return {};
    for (std::size_t one = 0; one < count; ++one) {
      std::vector<Element> images(count, Element::Constant(*prefix, 0));
      images[one] = Element::Constant(*prefix, 1);
      Element idempotent = factorization.Recombine(images);
      Word* words = NewStorage();
      if (Load(words, idempotent) == kDeclined) return {};
      idempotents.push_back({std::move(idempotent), {words, prefix->degree()}});
    }
  } catch (const Error& error) {
    // The program did not ask for this work, so it must not fail by it.
    if (error.reason() != Reason::kLimit) throw;
    return {};
  }
  return idempotents;
}

}  // namespace belvedere::core
