#include "core/multipoint/amortized.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/base/context.h"
#include "core/multipoint/direct.h"
#include "core/multipoint/reduction.h"

namespace belvedere::core::multipoint {
namespace {

// Up to so many points are evaluated directly.
constexpr std::size_t kLeafPoints = 64;
// A division takes a dense array, which may have at most this many cells for each term.
constexpr double kLargestSpread = 64;

// The number of monomials that divide it.
double Box(Monomial a) {
  double volume = 1;
  for (const Exponent e : a) volume *= e + 1.0;
  return volume;
}

// The weights under which each variable of a monomial adds about as much to its degree: the ratio
// of the longest side of its box to the variable's own, or 0 for a variable that it lacks.
void SetWeightsFor(Monomial a, std::vector<std::uint32_t>& weights) {
  const std::uint64_t longest = std::ranges::max(a) + std::uint64_t{1};
  // 181/128 is √2, so rounding down afterwards gives the nearest power of two.
  const std::uint64_t scaled = longest * 181 / 128;
  for (std::size_t v = 0; v < a.size(); ++v)
    weights[v] =
        a[v] == 0 ? 0
                  : static_cast<std::uint32_t>(std::bit_floor(scaled / (a[v] + std::uint64_t{1})));
}

// The order in which weights take their turns: more variables first, then the more balanced.
struct Turn {
  explicit Turn(const std::vector<std::uint32_t>& given)
      : absent(std::ranges::count(given, 0U)), weights(given) {
    for (const std::uint32_t w : given) imbalance += static_cast<int>(std::bit_width(w));
  }
  auto operator<=>(const Turn&) const = default;

  std::ptrdiff_t absent;  // The number of variables of weight 0.
  int imbalance = 0;      // The bits of the weights, in all. The least weight is 1.
  std::vector<std::uint32_t> weights;
};

// Each term whose box has more monomials than there are points belongs to the weights that suit it.
// This gives those weights a turn, which reaches up to the highest weighted degree of their terms.
void AddTurns(const SparsePolynomial& f, std::size_t points, std::map<Turn, std::uint64_t>& turns) {
  WeightedOrder order = {std::vector<std::uint32_t>(f.variables())};
  auto last = turns.end();  // Neighbours mostly have the same turn.
  for (std::size_t i = 0; i < f.size(); ++i) {
    if (Box(f.monomials[i]) <= static_cast<double>(points)) continue;
    SetWeightsFor(f.monomials[i], order.weights);
    if (last == turns.end() || last->first.weights != order.weights)
      last = turns.try_emplace(Turn(order.weights), 0).first;
    last->second = std::max(last->second, order.Degree(f.monomials[i]));
  }
}

// Whether a division in this order, up to this weighted degree, takes the monomial: it is not too
// high, and has no variable that the order bars.
bool IsWithin(Monomial a, const WeightedOrder& order, std::uint64_t degree) {
  const auto is_allowed = [](Exponent e, std::uint32_t weight) { return e == 0 || weight != 0; };
  return order.Degree(a) <= degree && std::ranges::equal(a, order.weights, is_allowed);
}

}  // namespace

Vector AmortizedTree::Evaluate(const SparsePolynomial& f) const {
  Vector values = ground_.Scratch(points_.size());
  Descend(f, 0, points_.size(), values);
  return values;
}

void AmortizedTree::Descend(const SparsePolynomial& f, std::size_t first, std::size_t count,
                            Vector& values) const {
  const Field& field = ground_.field();
  const SparsePolynomial reduced = Reduce(f, first, count);
  if (count <= kLeafPoints) {
    field.Copy(values + first,
               EvaluateDirectly(field, reduced, Slice(field, points_, first, count)).data(), count);
    return;
  }
  const std::size_t half = count / 2;
  ParallelFor(2, [&](std::size_t i) {
    Descend(reduced, first + i * half, i == 0 ? half : count - half, values);
  });
}

SparsePolynomial AmortizedTree::Reduce(SparsePolynomial f, std::size_t first,
                                       std::size_t count) const {
  // With fewer terms, a division would remove too few to pay.
  constexpr std::size_t kTermsPerPoint = 4;
  const Field& field = ground_.field();
  std::map<Turn, std::uint64_t> turns;
  if (f.size() > kTermsPerPoint * count) AddTurns(f, count, turns);
  for (auto turn = turns.begin(); turn != turns.end() && f.size() > kTermsPerPoint * count;
       ++turn) {
    Poll();
    const WeightedOrder order = {.weights = turn->first.weights, .lightest_is_least = true};
    const std::uint64_t degree = turn->second;
    const auto [taken, others] =
        Partition(ground_, f, [&](Monomial a) { return IsWithin(a, order, degree); });
    if (taken.size() <= count ||
        DivisionSize(order, degree) > kLargestSpread * static_cast<double>(f.size()))
      continue;
    const SparsePolynomial remainder =
        Remainder(field, taken, Simplest(first, count, order), order);
    if (remainder.size() >= taken.size()) continue;
    // New turns that come before this one are never taken, so the loop ends.
    AddTurns(remainder, count, turns);
    f = Add(ground_, others, remainder);
  }
  return f;
}

const Vanishing& AmortizedTree::Simplest(std::size_t first, std::size_t count,
                                         const WeightedOrder& order) const {
  std::unique_lock lock(mutex_);
  const Lazy<Vanishing>& slot = simplest_[{first, count, order}];
  lock.unlock();
  return slot.Get([&] {
    return SimplestVanishing(ground_, Slice(ground_.field(), points_, first, count), order);
  });
}

}  // namespace belvedere::core::multipoint
