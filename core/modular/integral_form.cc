#include "core/modular/integral_form.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/pieces.h"
#include "core/field/integers.h"
#include "core/ring/product.h"

namespace belvedere::core::modular {
namespace {

// Added to a logarithm, it outweighs all the rounding in that logarithm.
constexpr double kRoundingSlack = 1e-6;

// The scales of all monomials together take no more than this, and none passes a share of the limit
// on coefficients.
constexpr double kMostScaleBytes = 16e6;
constexpr double kHeadroom = 16;

// The size of the p-norm.
double LogPowerSum(std::span<const double> terms, double p) {
  if (terms.empty()) return -HUGE_VAL;
  const double largest = *std::ranges::max_element(terms);
  if (terms.size() == 1 || std::isinf(largest)) return largest;
  double sum = 0;
  for (const double term : terms) sum += std::isinf(term) ? 0 : std::exp2(p * (term - largest));
  return largest + std::log2(sum) / p + kRoundingSlack;
}

}  // namespace

double LogSum(std::span<const double> terms) { return LogPowerSum(terms, 1); }

double LogLength(std::span<const double> entries) { return LogPowerSum(entries, 2); }

double CauchyBound(std::span<const double> norms) {
  constexpr int kBisections = 8;
  const auto e = static_cast<double>(norms.size());
  double low = 0;
  for (std::size_t k = 0; k < norms.size(); ++k)
    low = std::max(low, norms[k] / (e - static_cast<double>(k)));
  double high = low + 1.001;  // The terms are then at most 1/2, 1/4, ... of the leading one.
  std::vector<double> terms(norms.size());
  for (int step = 0; step < kBisections; ++step) {
    const double w = (low + high) / 2;
    for (std::size_t k = 0; k < norms.size(); ++k)
      terms[k] = norms[k] - w * (e - static_cast<double>(k));
    (LogSum(terms) < 0 ? high : low) = w;
  }
  return high;
}

std::optional<IntegralForm> IntegralForm::Of(const Ring& ring, const IntegralForm* below) {
  IntegralForm form(ring);
  if (below == nullptr) {
    form.log_weights_ = {0};
    return form;
  }
  if (!form.ScaleModulus(*below)) return std::nullopt;
  BELVEDERE_ASSERT(CommonDenominator(form.modulus_.data(), form.modulus_.size()) == 1);
  const std::vector<double> norms = below->LogNorms(form.modulus_);
  const double weight = CauchyBound(std::span(norms).first(ring.degree()));
  for (std::size_t k = 0; k < ring.degree(); ++k) {
    for (const double w : below->log_weights_)
      form.log_weights_.push_back(w + weight * static_cast<double>(k));
  }
  std::vector<double> tail(ring.dimension());
  for (std::size_t i = 0; i < tail.size(); ++i) tail[i] = Log2Bound(form.modulus_ + i);
  form.log_tails_ = below->log_tails_;
  form.log_tails_.insert(form.log_tails_.begin(), std::max(LogSum(tail), 0.0));
  return form;
}

bool IntegralForm::ScaleModulus(const IntegralForm& below) {
  const Ring& base = *ring_.base();
  const std::size_t b = base.dimension();
  const std::size_t e = ring_.degree();
  modulus_ = ring_.modulus();
  for (std::size_t k = 0; k < e && below.scales_.size() != 0; ++k)
    DivideEntries(modulus_ + k * b, modulus_ + k * b, below.scales_.data(), b);

  // The variable times `scale` is a root of the polynomial with the coefficients scale^(e - k) c_k.
  std::vector<Number> denominators(e);
  for (std::size_t k = 0; k < e; ++k) denominators[k] = CommonDenominator(modulus_ + k * b, b);
  const Number scale = ScaleOfRoots(denominators);
  if (scale == 1 && below.scales_.size() == 0) return true;
  const auto bits = static_cast<double>(Bits(modulus_.data(), modulus_.size()) + scale.bits() * e +
                                        Bits(below.scales_.data(), below.scales_.size()));
  // A product in these variables has a few times as many.
  if (kHeadroom * bits > static_cast<double>(CurrentLimits().max_coefficient_bits) ||
      bits / 8 * static_cast<double>(ring_.dimension()) > kMostScaleBytes) {
    return false;
  }

  scales_ = ring_.Scratch();
  if (below.scales_.size() != 0) {
    Fill(base, scales_.data(), below.scales_.data(), e);
  } else {
    Fill(ring_.ground(), scales_.data(), ring_.ground().One().data(), ring_.dimension());
  }
  Number power = 1;
  for (std::size_t k = 0; k < e; ++k) {
    ScaleByNumber(ring_.field(), scales_ + k * b, b, power);
    power = power * scale;
    ScaleByNumber(ring_.field(), modulus_ + (e - 1 - k) * b, b, power);
  }
  return true;
}

Cleared IntegralForm::Clear(ConstPtr a, std::size_t count) const {
  Vector scaled = ring_.Copy(a, count);
  for (std::size_t at = 0; at < scaled.size() && scales_.size() != 0; at += scales_.size())
    DivideEntries(scaled + at, scaled + at, scales_.data(), scales_.size());
  return {ring_.field(), std::move(scaled)};
}

Vector IntegralForm::Unscale(Vector elements) const {
  for (std::size_t at = 0; at < elements.size() && scales_.size() != 0; at += scales_.size())
    ring_.field().MultiplyEach(elements + at, elements + at, scales_.data(), scales_.size());
  return elements;
}

Vector IntegralForm::Restore(Vector integers, const Number& denominator) const {
  Vector elements = Unscale(std::move(integers));
  DivideIntegers(elements.data(), elements.size(), denominator);
  return elements;
}

std::vector<double> IntegralForm::LogNorms(const Vector& integers) const {
  const std::size_t d = ring_.dimension();
  std::vector<double> norms(ring_.Count(integers));
  std::vector<double> terms(d);
  for (std::size_t k = 0; k < norms.size(); ++k) {
    PollAtStep(k);
    for (std::size_t i = 0; i < d; ++i)
      terms[i] = Log2Bound(integers + (k * d + i)) + log_weights_[i];
    norms[k] = LogSum(terms);
  }
  return norms;
}

double IntegralForm::ProductBits(const Vector& a, const Vector& b) const {
  const double left = std::ranges::max(LogNorms(a));
  const double by_norms = left + (&a == &b ? left : std::ranges::max(LogNorms(b)));
  double by_steps = static_cast<double>(Bits(a.data(), a.size()) + Bits(b.data(), b.size())) +
                    2 * std::log2(static_cast<double>(ring_.dimension())) + kRoundingSlack;
  // In a variable of degree e, the product has degree 2(e - 1), and e - 1 more for each step above.
  double steps_above = 0;
  const Ring* level = &ring_;
  for (const double log_tail : log_tails_) {
    const double steps = static_cast<double>(level->degree() - 1) * (1 + steps_above);
    by_steps += steps * log_tail;
    steps_above += steps;
    level = level->base();
  }
  return std::min(by_norms, by_steps);
}

double IntegralForm::HadamardExcess(std::size_t n) const {
  double monomials = 0;
  for (const Ring* level = &ring_; level->base() != nullptr; level = level->base())
    monomials += std::log2(static_cast<double>(n * (level->degree() - 1) + 1));
  return monomials / 2 + kRoundingSlack;
}

}  // namespace belvedere::core::modular
