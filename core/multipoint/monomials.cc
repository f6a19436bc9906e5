#include "core/multipoint/monomials.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <random>
#include <utility>

namespace belvedere::core::multipoint {

void Cut::Split(Monomial whole, std::span<Exponent> inner, std::span<Exponent> outer) const {
  for (std::size_t v = 0; v < whole.size(); ++v) {
    outer[v] = v < variable ? 0 : v == variable ? whole[v] >> bits << bits : whole[v];
    inner[v] = whole[v] - outer[v];
  }
}

std::vector<CutCounts> CountCuts(const Monomials& monomials, std::size_t skipped) {
  constexpr std::size_t kBits = 32;
  const std::size_t n = monomials.variables();
  // Neighbours have different outer parts exactly if the highest bit in which they differ is outer.
  std::vector<std::size_t> changes(n * kBits);
  for (std::size_t i = 1; i < monomials.size(); ++i) {
    const Monomial a = monomials[i - 1];
    const Monomial b = monomials[i];
    std::size_t v = n - 1;
    while (a[v] == b[v]) --v;
    if (v >= skipped) ++changes[v * kBits + std::bit_width(a[v] ^ b[v]) - 1];
  }
  double outer = 1;
  for (const std::size_t count : changes) outer += static_cast<double>(count);
  const double most_inner = outer;
  const std::vector<Exponent> degrees = monomials.Degrees();
  const auto total = static_cast<double>(monomials.TotalDegree());
  std::vector<CutCounts> cuts = {{{skipped, 0}, 1, outer}};
  double box = 1;
  double simplex = 1;
  double used = 0;
  for (std::size_t v = skipped; v < n; ++v) {
    if (degrees[v] == 0) continue;
    const double below = std::min(box, simplex);
    box *= degrees[v] + 1.0;
    simplex *= total / ++used + 1;
    for (unsigned bits = 1; std::cmp_less_equal(bits, std::bit_width(degrees[v])); ++bits) {
      outer -= static_cast<double>(changes[v * kBits + bits - 1]);
      cuts.push_back(
          {{v, bits}, std::min({below * std::exp2(bits), box, simplex, most_inner}), outer});
    }
  }
  return cuts;
}

std::optional<std::size_t> MonomialIndex::Find(Monomial a) const {
  const std::size_t entry = table_[Probe(a)];
  return entry == 0 ? std::nullopt : std::optional(entry - 1);
}

std::size_t MonomialIndex::Add(Monomial a) {
  const std::size_t slot = Probe(a);
  if (table_[slot] != 0) return table_[slot] - 1;
  list_.Add(a);
  table_[slot] = size();
  if (2 * size() > table_.size()) {
    memory_.Set(2 * table_.size() * sizeof(std::size_t));
    table_.assign(2 * table_.size(), 0);
    for (std::size_t i = 0; i < size(); ++i) table_[Probe(list_[i])] = i + 1;
  }
  return size() - 1;
}

// The seed differs from run to run, so that no input is slow every time. It decides no result.
std::size_t MonomialIndex::Probe(Monomial a) const {
  static const std::uint64_t seed = std::random_device()();
  std::uint64_t hash = seed;
  for (const Exponent e : a) {
    hash = (hash ^ e) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 32;
  }
  for (std::size_t slot = hash;; ++slot) {
    slot &= table_.size() - 1;
    if (table_[slot] == 0 || std::ranges::equal(list_[table_[slot] - 1], a)) return slot;
  }
}

std::vector<std::size_t> MonomialProgram::Add(const Monomials& monomials) {
  std::vector<std::size_t> places(monomials.size());
  for (const std::size_t i : monomials.Order())
    places[i] = Reach({monomials[i].begin(), monomials[i].end()});
  return places;
}

// From the power of its last variable down, through what is known already.
std::size_t MonomialProgram::Reach(std::vector<Exponent> monomial) {
  if (const auto known = index_.Find(monomial)) return *known;
  std::vector<Exponent> part(monomial.size());
  std::optional<std::size_t> product;
  for (std::size_t v = monomial.size(); v-- > 0;) {
    if (monomial[v] == 0) continue;
    const std::size_t power = Power(v, monomial[v]);
    part[v] = monomial[v];
    product = product ? Record(part, {Step::Kind::kProduct, *product, power}) : power;
  }
  return product ? *product : Record(part, {Step::Kind::kOne, 0, 0});
}

// In a run of exponents with any step, the lowest bit of each leads to an earlier one.
std::size_t MonomialProgram::Power(std::size_t variable, Exponent exponent) {
  std::vector<Exponent> monomial(index_.list().variables());
  monomial[variable] = exponent;
  if (const auto known = index_.Find(monomial)) return *known;
  if (exponent == 1) return Record(monomial, {Step::Kind::kVariable, variable, 0});
  const Exponent low = std::has_single_bit(exponent) ? exponent / 2 : exponent & -exponent;
  const std::size_t left = Power(variable, exponent - low);
  return Record(monomial, {Step::Kind::kProduct, left, Power(variable, low)});
}

std::size_t MonomialProgram::Record(Monomial monomial, const Step& step) {
  const std::size_t place = index_.Add(monomial);
  if (place == steps_.size()) steps_.push_back(step);
  return place;
}

}  // namespace belvedere::core::multipoint
