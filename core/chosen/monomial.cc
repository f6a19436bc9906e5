#include "core/chosen/monomial.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include "core/base/context.h"
#include "core/chosen/node.h"
#include "core/field/integers.h"

namespace belvedere::core::chosen {
namespace {

// Whatever the limit on degrees is. Sums of products of two such terms fit a word.
constexpr std::uint64_t kLargestTerm = std::uint64_t{1} << 30;

void CheckTerm(double term) {
  CheckLimit(term, &Limits::max_degree, "the degree of a chosen root");
  if (term <= kLargestTerm) return;
  throw Error(Reason::kInvalidArgument,
              "the degree of a chosen root cannot exceed " + std::to_string(kLargestTerm));
}

std::uint64_t CheckedTerm(const Number& integer) {
  const std::optional<std::int64_t> term = integer.ToInt64();
  CheckTerm(term ? static_cast<double>(*term) : std::exp2(static_cast<double>(integer.bits() - 1)));
  return static_cast<std::uint64_t>(term.value());
}

}  // namespace

Exponent::Exponent(std::uint64_t numerator, std::uint64_t denominator) {
  constexpr std::uint64_t kAlwaysAllowed = 4;
  const std::uint64_t common = std::gcd(numerator, denominator);
  numerator /= common;
  denominator /= common;
  // A product may have twice the degree until it is reduced.
  if (const std::uint64_t term = std::max(numerator / 2, denominator); term > kAlwaysAllowed)
    CheckTerm(static_cast<double>(term));
  numerator_ = static_cast<std::uint32_t>(numerator);
  denominator_ = static_cast<std::uint32_t>(denominator);
}

Exponent::Exponent(const Number& value)
    : Exponent(CheckedTerm(Numerator(value)), CheckedTerm(Denominator(value))) {}

Number Exponent::value() const { return Number(numerator_) / Number(denominator_); }

Exponent operator+(Exponent a, Exponent b) {
  return {a.numerator() * b.denominator() + b.numerator() * a.denominator(),
          a.denominator() * b.denominator()};
}

Exponent operator-(Exponent a, Exponent b) {
  BELVEDERE_ASSERT(a >= b);
  return {a.numerator() * b.denominator() - b.numerator() * a.denominator(),
          a.denominator() * b.denominator()};
}

std::uint64_t CommonDenominator(std::uint64_t a, std::uint64_t b) {
  return Exponent(1, std::lcm(a, b)).denominator();
}

Generator::Generator(std::shared_ptr<const Node> node) : rank_(0), node_(std::move(node)) {
  constexpr int kHashBits = 40;
  rank_ = kFirstNode + (node_->depth() << kHashBits) + (node_->hash() >> (64 - kHashBits));
}

Monomial::Monomial(std::span<const GeneratorPower> factors) : size_(factors.size()) {
  if (factors.empty()) return;
  const auto copy = std::make_shared<GeneratorPower[]>(size_);
  std::ranges::copy(factors, copy.get());
  factors_ = copy;
  for (const auto& [generator, exponent] : factors) {
    BELVEDERE_ASSERT(!exponent.is_zero());
    hash_ = Mix(Mix(hash_, generator.rank()), exponent.numerator() << 32 | exponent.denominator());
  }
}

Exponent Monomial::ExponentOf(const Generator& generator) const {
  const auto found = std::ranges::find(factors(), generator, &GeneratorPower::generator);
  return found == factors().end() ? Exponent() : found->exponent;
}

std::strong_ordering Monomial::CompareFactors(const Monomial& a, const Monomial& b) {
  const std::span<const GeneratorPower> x = a.factors();
  const std::span<const GeneratorPower> y = b.factors();
  return std::lexicographical_compare_three_way(x.begin(), x.end(), y.begin(), y.end());
}

std::uint64_t Mix(std::uint64_t hash, std::uint64_t word) {
  constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15;
  hash = (hash ^ word) * kOdd;
  return (hash ^ hash >> 32) * kOdd + 1;
}

}  // namespace belvedere::core::chosen
