#include "core/contact/tower.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/base/context.h"
#include "core/contact/planner.h"

namespace belvedere::core::contact {
namespace {

constexpr std::size_t kKeptFlattenings = 8;
// The blocks are chosen again each time that the count of operations has grown by this factor, on
// the guess that as many are to come as have been.
constexpr double kReviewGrowth = 4;
// The levels leave at least this many bits of a key to the last coordinate.
constexpr unsigned kLeastTopBits = 4;
// The field of the last coordinate holds this many times its degree in an element, since divisions
// multiply polynomials that are longer than their operands.
constexpr double kTopHeadroom = 4;

// CheckWeight, for an integer of any size.
void CheckLongWeight(const Number& weight) {
  CheckWeight(std::exp2(static_cast<double>(weight.bits()) - 1));
}

Sum Derivative(const Sum& f, const Variable& variable) {
  const Field& field = f.field();
  Sum derivative(field, f.size());
  Vector c(field, 1);
  for (std::size_t i = 0; i < f.size(); ++i) {
    field.Set(c.data(), Number::FromUnsigned(variable.ExponentIn(f[i].key)));
    field.MultiplyEach(c.data(), c.data(), f.coefficient(i), 1);
    derivative.Accumulate(f[i] / Term::Power(variable, 1), c.data());
  }
  return derivative;
}

}  // namespace

Tower::Tower(Definition definition, Plan plan)
    : definition_(std::move(definition)),
      plan_(plan),
      shift_(field()),
      levels_(MakeLevels()),
      initial_(definition_.field, levels_) {
  for (std::size_t i = 0, height = 0; i < definition_.polynomials.size(); ++i) {
    if (places_[i]) {
      levels_.list[height++].polynomial = Pack(definition_.polynomials[i], 0);
    } else {
      Sum& below = height == 0 ? shift_ : levels_.list[height - 1].polynomial;
      below = std::move(below) + TailOf(i);
    }
  }
}

Levels Tower::MakeLevels() {
  const std::size_t height = definition_.polynomials.size();
  CheckLimit(static_cast<double>(height), &Limits::max_height, "the height of the tower");
  Number unit = 1;  // The least common denominator of the slopes.
  for (std::size_t i = 0; i <= height; ++i) {
    definition_.CheckSlope(i);
    unit = unit * Denominator(unit * definition_.slopes[i]);
    CheckLongWeight(unit);
    if (i < height) definition_.CheckPolynomial(i);
  }
  Levels levels = {unit.ToInt64().value(), {}, {}};
  for (std::size_t i = 0; i <= height; ++i) {
    const Number weight = unit * definition_.slopes[i];
    CheckLongWeight(weight);
    const unsigned shift = levels.list.empty() ? 0 : levels.list.back().variable.end();
    // Each coordinate is taken for the last, with all the bits that are left, until another comes.
    levels.top = {shift, kKeyBits - shift, weight.ToInt64().value()};
    const std::size_t degree = i < height ? definition_.Degree(i) : 0;
    places_.push_back(degree == 1 ? std::nullopt : std::optional(levels.size()));
    if (degree <= 1) continue;
    // An unreduced product, with a carry, has exponents up to 2 degree - 1.
    const auto bits = static_cast<unsigned>(std::bit_width(2 * degree - 1));
    CheckLimit(shift + bits + kLeastTopBits > kKeyBits
                   ? HUGE_VAL
                   : static_cast<double>(degree_) * static_cast<double>(degree),
               &Limits::max_degree, "the degree of the tower");
    degree_ *= degree;
    levels.list.push_back({{shift, bits, levels.top.weight}, degree, Sum(field())});
  }
  return levels;
}

Sum Tower::TailOf(std::size_t level) const {
  const mpoly::SparsePolynomial& f = definition_.polynomials[level];
  const auto lacks_coordinate = [&](mpoly::Monomial a) { return a[level + 1] == 0; };
  return Pack(Partition(mpoly::GroundRing(field()), f, lacks_coordinate).first, 0);
}

Sum Tower::Pack(const mpoly::SparsePolynomial& terms, std::int64_t shift) const {
  const MemoryCharge memory(terms.size() * sizeof(Term));
  std::vector<Term> packed;
  packed.reserve(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const mpoly::Monomial monomial = terms.monomials[i];
    CheckWeight((static_cast<double>(shift) + monomial[0]) * static_cast<double>(levels_.unit));
    Term term = {0, (shift + monomial[0]) * levels_.unit};
    for (std::size_t k = 0; k < places_.size(); ++k) {
      if (monomial[k + 1] != 0)
        term = term * Term::Power(levels_.variable(places_[k].value()), monomial[k + 1]);
    }
    packed.push_back(term);
  }
  return Sum::Collect(field(), packed, terms.coefficients.data());
}

mpoly::Laurent Tower::Unpack(const Sum& a) const {
  const auto power_of_z = [&](Term term) {
    for (std::size_t k = 0; k <= levels_.size(); ++k)
      term.weight -= levels_.variable(k).WeightOf(levels_.variable(k).ExponentIn(term.key));
    BELVEDERE_ASSERT(term.weight % levels_.unit == 0);
    return term.weight / levels_.unit;
  };
  mpoly::Laurent f = {
      {mpoly::Monomials(places_.size() + 1), Vector(field(), a.coefficient(0), a.size())}};
  for (const Term& term : a.terms()) f.shift = std::min(f.shift, power_of_z(term));
  for (const Term& term : a.terms()) {
    const std::span<mpoly::Exponent> monomial = f.polynomial.monomials.AddOne();
    const Weight exponent = power_of_z(term) - f.shift;
    if (exponent > INT32_MAX) mpoly::CheckExponent(HUGE_VAL);
    monomial[0] = static_cast<mpoly::Exponent>(exponent);
    for (std::size_t k = 0; k < places_.size(); ++k) {
      if (const std::optional<std::size_t> place = places_[k])
        monomial[k + 1] =
            static_cast<mpoly::Exponent>(levels_.variable(*place).ExponentIn(term.key));
    }
  }
  return f;
}

Weight Tower::Scale(const Number& weight) const {
  const Number scaled = -(-weight * levels_.unit).Floor();
  CheckLongWeight(scaled);
  return scaled.ToInt64().value();
}

std::int64_t Tower::PlainDegree(Key key) const {
  std::size_t degree = levels_.top.ExponentIn(key);
  for (std::size_t k = levels_.size(); k-- > 0;)
    degree = degree * levels_[k].degree + levels_[k].variable.ExponentIn(key);
  return static_cast<std::int64_t>(degree);
}

void Tower::CheckPlainDegree(double degree) const {
  const double top = std::floor(degree / static_cast<double>(degree_));
  mpoly::CheckExponent(kTopHeadroom * top < std::exp2(levels_.top.bits) ? top : HUGE_VAL);
  CheckWeight(top * static_cast<double>(levels_.top.weight));
}

bool Tower::IsSeparable() const {
  return separable_.Get([&] {
    for (std::size_t i = 0; i + 1 < places_.size(); ++i) {
      const std::optional<std::size_t> k = places_[i];
      if (!k) continue;
      const Sum derivative = Derivative(Pack(definition_.polynomials[i], 0), levels_[*k].variable);
      if (!initial_.IsUnit(InitialForm(derivative), *k + 1)) return false;
    }
    return true;
  });
}

bool Tower::IsRegular() const {
  return regular_.Get([&] {
    for (std::size_t i = 0, height = 0; i + 1 < places_.size(); ++i) {
      // Coordinate i has `height` levels below it.
      const Sum constant = places_[i]
                               ? levels_[height].polynomial.Digits(levels_[height].variable, 0, 1)
                               : TailOf(i);
      const Weight valuation =
          static_cast<Weight>(definition_.Degree(i)) * Scale(definition_.slopes[i]);
      if (!initial_.IsUnit(constant.Below(valuation + 1), height)) return false;
      if (places_[i]) ++height;
    }
    return true;
  });
}

TowerPtr Tower::Plain() const {
  if (definition_.polynomials.empty()) return shared_from_this();
  return plain_.Get([&] {
    const std::vector<std::string>& names = definition_.names;
    return std::make_shared<const Tower>(
        Definition{definition_.field, {names[0], names[1]}, {definition_.slopes[0]}, {}}, plan_);
  });
}

double Tower::Density(std::size_t operand_terms, Weight precision) const {
  double terms = static_cast<double>(operand_terms);
  for (const Level& level : levels_.list) terms += static_cast<double>(level.polynomial.size());
  return terms * static_cast<double>(levels_.unit) / static_cast<double>(degree_) /
         static_cast<double>(precision);
}

Tower::Entry Tower::EntryFor(Weight precision, double operations, Plan plan) const {
  const std::scoped_lock lock(mutex_);
  auto found = std::ranges::find_if(
      entries_, [&](const Entry& e) { return e.precision == precision && e.plan == plan; });
  if (found == entries_.end()) found = entries_.insert(found, {precision, plan});
  entries_.splice(entries_.begin(), entries_, found);
  if (entries_.size() > kKeptFlattenings) entries_.pop_back();
  Entry& entry = entries_.front();
  entry.operations += operations;
  if (entry.operations >= entry.review_at) {
    Blocks blocks =
        ChooseBlocks(field(), levels_, precision, plan, std::max(1.0, entry.operations));
    if (!entry.flattening || blocks != entry.blocks)
      entry.flattening = std::make_shared<Lazy<Flattening>>();
    entry.blocks = std::move(blocks);
    entry.review_at = kReviewGrowth * std::max(1.0, entry.operations);
  }
  return entry;
}

std::shared_ptr<const Flattening> Tower::FlatteningFor(Weight precision, double operations,
                                                       Plan plan) const {
  if (precision == kExact) plan = Plan::kPlain;
  const Entry chosen = EntryFor(precision, operations, plan);
  try {
    return {chosen.flattening, &chosen.flattening->Get([&] {
              return Flattening(levels_, initial_, chosen.blocks, precision);
            })};
  } catch (const Error& error) {
    // The entry goes, with its count of operations, or each later call would try this set-up again.
    std::unique_lock lock(mutex_);
    entries_.remove_if([&](const Entry& e) { return e.flattening == chosen.flattening; });
    lock.unlock();
    if (error.reason() != Reason::kLimit || plan != Plan::kAuto) throw;
    return FlatteningFor(precision, 0, Plan::kPlain);
  }
}

}  // namespace belvedere::core::contact
