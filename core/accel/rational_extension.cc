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

// An element that is no unit modulo this many primes is left to exact arithmetic.
constexpr std::size_t kUnluckyPrimes = 2;
// In units of products.
constexpr double kInverseWork = 16;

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

void ScaleBy(const Field& field, Ptr out, ConstPtr a, std::size_t n, const Number& factor) {
  if (factor == 1) {
    field.Copy(out, a, n);
  } else {
    field.Scale(out, a, n, {factor.words(), field.width()});
  }
}

}  // namespace

const RationalExtension::Integral& RationalExtension::integral() const {
  return integral_.Get([&] { return MakeIntegral(); });
}

RationalExtension::Integral RationalExtension::MakeIntegral() const {
  const auto* extension = dynamic_cast<const RationalExtension*>(base());
  const Integral ground{{}, {}, {0}};
  const Integral& below = extension != nullptr ? extension->integral() : ground;
  const std::size_t b = base()->dimension();
  const std::size_t e = degree();
  Integral result{{}, modulus(), {}};
  for (std::size_t k = 0; k < e && below.scales.size() != 0; ++k) {
    DivideEntries(result.modulus + k * b, result.modulus + k * b, below.scales.data(), b);
  }

  // The variable times `scale` is a root of the polynomial with the coefficients scale^(e - k) c_k.
  const Number scale = CommonDenominator(result.modulus.data(), e * b);
  if (scale != 1 || below.scales.size() != 0) {
    CheckVectorBits(static_cast<double>(scale.bits() * e), dimension());
    result.scales = Scratch();
    Vector ones = base()->Scratch();
    for (std::size_t i = 0; i < b; ++i) field().SetOne(ones + i);
    Number power = 1;
    for (std::size_t k = 0; k < e; ++k) {
      ScaleBy(field(), result.scales + k * b,
              (below.scales.size() != 0 ? below.scales : ones).data(), b, power);
      power = power * scale;
      const Ptr coefficient = result.modulus + (e - 1 - k) * b;
      ScaleBy(field(), coefficient, coefficient, b, power);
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

AtlasPtr RationalExtension::Image(std::size_t index) const {
  {
    const std::lock_guard lock(mutex_);
    if (index < images_.size() && images_[index]) return images_[index];
  }
  const auto* extension = dynamic_cast<const RationalExtension*>(base());
  AtlasPtr below = extension != nullptr ? extension->Image(index)
                                        : std::make_shared<const Atlas>(ImageField(index), plan_);
  const Vector& integers = integral().modulus;
  const Vector residues = core::Image(below->field(), integers.data(), integers.size());
  auto image = std::make_shared<const Atlas>(std::move(below), residues);
  // The images that are kept come to a few hundred megabytes at most.
  const double bytes = 4e3 + 60 * std::pow(static_cast<double>(dimension()), 1.6);
  if (index >= 8 && static_cast<double>(index) * bytes > 256e6) return image;
  const std::lock_guard lock(mutex_);
  if (index >= images_.size()) images_.resize(index + 1);
  if (!images_[index]) images_[index] = std::move(image);
  return images_[index];
}

RationalExtension::Cleared RationalExtension::Clear(ConstPtr a) const {
  Vector integers = Copy(a);
  if (integral().scales.size() != 0)
    DivideEntries(integers.data(), a, integral().scales.data(), dimension());
  Number denominator = CommonDenominator(integers.data(), dimension());
  ScaleBy(field(), integers.data(), integers.data(), dimension(), denominator);
  return {std::move(integers), std::move(denominator)};
}

void RationalExtension::Restore(Ptr out, ConstPtr scaled, const Number& factor) const {
  ScaleBy(field(), out, scaled, dimension(), factor);
  if (integral().scales.size() != 0)
    MultiplyEntries(out, out, integral().scales.data(), dimension());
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
    // Every weight is at least 1, so the norm bounds each coefficient. One more bit is for the
    // sign.
    const double bits =
        std::max(LogNorm(x.integers.data(), weights) + LogNorm(y.integers.data(), weights), 0.0) +
        2;
    if (PrefersImages(bits)) {
      CheckVectorBits(bits, dimension());
      MultiplyImages(out, x, y, static_cast<std::size_t>(std::ceil(bits / kImageFieldBits)));
      return;
    }
  }
  Extension::Multiply(out, a, b);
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
  Restore(out, out, 1 / (a.denominator * b.denominator));
}

std::optional<Vector> RationalExtension::InvertImage(const Atlas& image, const Cleared& a) const {
  const Chart& chart =
      image.ChartFor(Use::kStored, image.plain().ring().degree() == 2 ? 1 : kInverseWork);
  std::optional<Vector> inverse = chart.ring().Invert(
      chart.FromTriangular(core::Image(image.field(), a.integers.data(), dimension())).data());
  if (!inverse) return std::nullopt;
  return chart.ToTriangular(std::move(*inverse));
}

bool RationalExtension::ProvesUnit(ConstPtr a) const {
  // The norm is an integer, and is not zero if it is not zero modulo a prime.
  const Cleared cleared = Clear(a);
  for (std::size_t k = 0; k < kUnluckyPrimes; ++k) {
    if (InvertImage(*Image(k), cleared)) return true;
  }
  return false;
}

std::optional<Vector> RationalExtension::Invert(ConstPtr a) const {
  // The norm of a quadratic level halves the dimension as it doubles the coefficients.
  if (&Subring(a) != this || degree() == 2) return Extension::Invert(a);
  const std::size_t d = dimension();
  const Cleared cleared = Clear(a);
  std::vector<std::uint64_t> primes;
  std::vector<Word> residues;
  Vector guess = Scratch();
  for (std::size_t k = 0, guess_at = 1; k < kImageFieldCount; ++k) {
    Poll();
    const AtlasPtr image = Image(k);
    const std::optional<Vector> inverse = InvertImage(*image, cleared);
    if (!inverse && primes.empty() && k + 1 >= kUnluckyPrimes) break;
    if (!inverse) continue;
    primes.push_back(
        static_cast<std::uint64_t>(image->field().characteristic().ToInt64().value_or(0)));
    residues.insert(residues.end(), inverse->data().words, inverse->data().words + d);
    if (primes.size() < guess_at) continue;
    guess_at += guess_at / 4 + 1;
    CheckVectorBits(static_cast<double>(primes.size()) * kImageFieldBits / 2, 2 * d);
    if (!ImageBasis(primes).Guess(guess.data(), residues.data(), d)) continue;
    Restore(guess.data(), guess.data(), cleared.denominator);
    if (field().Equal(Product(guess, Copy(a)).data(), One().data(), d)) return guess;
  }
  return Extension::Invert(a);
}

}  // namespace belvedere::core
