#include "core/accel/rational_extension.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <utility>

#include "core/base/context.h"
#include "core/field/multimodular.h"
#include "core/field/transform.h"

namespace belvedere::core {
namespace {

// At least log2 of the sum of the 2^terms[i].
double LogSum(std::span<const double> terms) {
  const double largest = *std::max_element(terms.begin(), terms.end());
  if (std::isinf(largest)) return largest;
  double sum = 0;
  for (const double term : terms) sum += std::exp2(term - largest);
  return largest + std::log2(sum) + 1e-6;
}

double LogNorm(ConstPtr integers, std::span<const double> log_weights) {
  std::vector<double> terms(log_weights.size());
  for (std::size_t i = 0; i < terms.size(); ++i)
    terms[i] = Log2Bound(integers + i) + log_weights[i];
  return LogSum(terms);
}

// Some w >= 0 with 2^(w e) >= the sum of the 2^(norms[k] + w k), and not far from the least.
double CauchyBound(std::span<const double> norms) {
  const auto e = static_cast<double>(norms.size());
  double low = 0;
  for (std::size_t k = 0; k < norms.size(); ++k)
    low = std::max(low, norms[k] / (e - static_cast<double>(k)));
  double high = low + 1.001;  // The terms are then at most 1/2, 1/4, ... of the leading one.
  std::vector<double> terms(norms.size());
  for (int step = 0; step < 8; ++step) {
    const double w = (low + high) / 2;
    for (std::size_t k = 0; k < norms.size(); ++k)
      terms[k] = norms[k] - w * (e - static_cast<double>(k));
    (LogSum(terms) < 0 ? high : low) = w;
  }
  return high;
}

}  // namespace

RationalExtension::RationalExtension(const RingPtr& base, const Vector& modulus, Plan plan)
    : Extension(base, modulus),
      below_(dynamic_cast<const RationalExtension*>(base.get())),
      plan_(plan),
      is_integral_((below_ == nullptr || below_->is_integral_) &&
                   CommonDenominator(modulus.data(), modulus.size()) == 1) {}

const RationalExtension::Integral& RationalExtension::integral() const {
  return integral_.Get([&] { return MakeIntegral(); });
}

RationalExtension::Integral RationalExtension::MakeIntegral() const {
  const Integral ground{{}, {}, {0}};
  const Integral& below = below_ != nullptr ? below_->integral() : ground;
  const std::size_t b = base()->dimension();
  const std::size_t e = degree();
  Integral result{{}, modulus(), {}};
  for (std::size_t k = 0; k < e && below.scales.size() != 0; ++k) {
    DivideEntries(result.modulus + k * b, result.modulus + k * b, below.scales.data(), b);
  }

  // The variable times `scale` is a root of the polynomial with the coefficients scale^(e - k) c_k.
  const Number scale = CommonDenominator(result.modulus.data(), e * b);
  if (!is_integral_) {
    CheckVectorBits(static_cast<double>(scale.bits() * e), dimension());
    result.scales = Scratch();
    Vector ones = base()->Scratch();
    for (std::size_t i = 0; i < b; ++i) field().SetOne(ones + i);
    Number power = 1;
    for (std::size_t k = 0; k < e; ++k) {
      field().Copy(result.scales + k * b, (below.scales.size() != 0 ? below.scales : ones).data(),
                   b);
      ScaleByNumber(field(), result.scales + k * b, b, power);
      power = power * scale;
      ScaleByNumber(field(), result.modulus + (e - 1 - k) * b, b, power);
    }
  }

  std::vector<double> norms(e);
  for (std::size_t k = 0; k < e; ++k) norms[k] = LogNorm(result.modulus + k * b, below.log_weights);
  const double weight = CauchyBound(norms);
  for (std::size_t k = 0; k < e; ++k) {
    for (const double w : below.log_weights)
      result.log_weights.push_back(w + weight * static_cast<double>(k));
  }
  return result;
}

AtlasPtr RationalExtension::Image(std::size_t index, Variables variables) const {
  const bool own = variables == Variables::kOwn || is_integral_;
  std::vector<AtlasPtr>& kept = images_[own ? 1 : 0];
  if (const std::lock_guard lock(mutex_); index < kept.size() && kept[index]) return kept[index];
  AtlasPtr below = below_ != nullptr ? below_->Image(index, variables)
                                     : std::make_shared<const Atlas>(ImageField(index), plan_);
  if (!below) return nullptr;
  const std::optional<Vector> residues =
      own ? cleared_modulus_.Get([&] { return Cleared(field(), modulus()); }).Image(below->field())
          : core::Image(below->field(), integral().modulus.data(), modulus().size());
  if (!residues) return nullptr;
  auto image = std::make_shared<const Atlas>(std::move(below), *residues);
  // The images that are kept come to a few hundred megabytes at most.
  const double bytes = 4e3 + 60 * std::pow(static_cast<double>(dimension()), 1.6);
  if (index >= 8 && static_cast<double>(index) * bytes > 256e6) return image;
  const std::lock_guard lock(mutex_);
  if (index >= kept.size()) kept.resize(index + 1);
  if (!kept[index]) kept[index] = std::move(image);
  return kept[index];
}

Cleared RationalExtension::Clear(ConstPtr a) const {
  Vector scaled = Copy(a);
  if (!is_integral_) DivideEntries(scaled.data(), a, integral().scales.data(), dimension());
  return {field(), std::move(scaled)};
}

void RationalExtension::Restore(Ptr product, const Cleared& a, const Cleared& b) const {
  ScaleByNumber(field(), product, dimension(), 1 / (a.denominator * b.denominator));
  if (!is_integral_) field().MultiplyEach(product, product, integral().scales.data(), dimension());
}

bool RationalExtension::PrefersImages(double bits) const {
  const double primes = std::ceil(bits / kImageFieldBits);
  if (primes > kImageFieldCount) return false;
  if (plan_ != Plan::kAuto) return primes <= 1000;
  // The model's costs over Q are for small numbers, and the operands have about half of these bits.
  const double direct = shape().product * (1 + std::pow(bits / 2000, 1.3));
  const auto d = static_cast<double>(dimension());
  const double each = Image(0)->working().ring().shape().product + 1000 +
                      d * (20 + 4 * std::pow(std::log2(primes), 2));
  return 2000 + 150 * d + primes * each < direct;
}

void RationalExtension::Multiply(Ptr out, ConstPtr a, ConstPtr b) const {
  // One level is FLINT's product over Z, and small towers do not repay the change of basis.
  const bool small = plan_ == Plan::kAuto && dimension() < 8;
  if (plan_ != Plan::kPlain && base()->base() != nullptr && !small) {
    const Cleared x = Clear(a);
    const Cleared y = a == b ? x : Clear(b);
    const std::vector<double>& weights = integral().log_weights;
    // Every weight is at least 1, so the norm bounds each coefficient. A bit is for the sign.
    const double bits =
        std::max(LogNorm(x.integers.data(), weights) + LogNorm(y.integers.data(), weights), 0.0) +
        2;
    if (PrefersImages(bits)) {
      CheckVectorBits(bits, dimension());
      MultiplyImages(out, x, y, static_cast<std::size_t>(std::ceil(bits / kImageFieldBits)));
      return;
    }
  }
  MultiplyDirectly(out, a, b);
}

// With integral moduli, clearing denominators once spares a gcd in every operation below.
void RationalExtension::MultiplyDirectly(Ptr out, ConstPtr a, ConstPtr b) const {
  const std::size_t d = dimension();
  if (!is_integral_ || (CommonDenominator(a, d) == 1 && CommonDenominator(b, d) == 1)) {
    Extension::Multiply(out, a, b);
    return;
  }
  const Cleared x = Clear(a);
  const Cleared y = Clear(b);
  Extension::Multiply(out, x.integers.data(), y.integers.data());
  Restore(out, x, y);
}

void RationalExtension::MultiplyImages(Ptr out, const Cleared& a, const Cleared& b,
                                       std::size_t primes) const {
  const std::size_t d = dimension();
  const ImageBasis basis(TransformPrimeList(primes));
  const Buffer buffer(2 * primes * d * sizeof(Word));
  Word* left = buffer.as<Word>();
  Word* right = left + primes * d;
  basis.Reduce(left, a.integers.data(), d);
  basis.Reduce(right, b.integers.data(), d);
  const auto multiply = [&](std::size_t k) {
    Poll();
    const AtlasPtr image = Image(k);
    const Chart& chart = image->ChartFor(Use::kOneShot, 1);
    const Ptr x{left + k * d, 1};
    const Ptr y{right + k * d, 1};
    chart.FromTriangular(x, d);
    chart.FromTriangular(y, d);
    chart.ring().Multiply(x, x, y);
    chart.ToTriangular(x, d);
  };
  if (d >= 256) {
    ParallelFor(primes, multiply);
  } else {
    for (std::size_t k = 0; k < primes; ++k) multiply(k);
  }
  basis.Lift(out, left, d);
  Restore(out, a, b);
}

}  // namespace belvedere::core
