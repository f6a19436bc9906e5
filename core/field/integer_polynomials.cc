// Products of polynomials over Z. A long one is one convolution of their limbs.
//
// An integer is a polynomial in 2^64, whose *digits* are its limbs with its sign. The integers are
// laid out a *stride* apart, so that the digits of different products do not meet. The convolution
// is taken modulo enough transform primes to hold any sum of products of digits, and carrying then
// gives the coefficients. For N digits in all it costs O(N log N).
//
// A short product is left to FLINT, and a sparse one goes term by term. If the transforms do not
// fit in memory, the longer operand is halved.
#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/ledger.h"
#include "core/base/pieces.h"
#include "core/field/integer_products.h"
#include "core/field/transform.h"
#include "core/kernel/ntt.h"
#include "core/kernel/words.h"

namespace belvedere::core {
namespace {

// A product with no more bits than this in all is left to FLINT.
constexpr double kMostBitsForFlint = 1 << 18;
// An estimate, for each digit of a product and each prime.
constexpr double kDigitNanoseconds = 12;
// A transform that is no longer than this is not halved to save memory.
constexpr std::size_t kLeastHalvedSize = std::size_t{1} << 20;
// A truncated length is a multiple of the size over this.
constexpr std::size_t kTruncationSteps = 32;

std::size_t RoundUp(std::size_t n, std::size_t step) { return (n + step - 1) / step * step; }

// The explicit Chinese remainder theorem of kernel::Remaindering, for all digits of a coefficient
// at once. With Y_k the integer whose limbs are the y_k of the digits, and T that of their rounded
// quotients, the coefficient is the sum of the Y_k M/q_k, less T M.
class Carrier {
 public:
  Carrier(const std::vector<std::uint64_t>& primes, std::size_t stride)
      : primes_(primes),
        stride_(stride),
        width_(stride + kSpareLimbs),
        limbs_(2 * width_ * sizeof(Word)) {
    for (const std::uint64_t q : primes) fmpz_mul_ui(Fmpz(modulus_), Fmpz(modulus_), q);
    for (const std::uint64_t q : primes)
      fmpz_divexact_ui(Fmpz(cofactors_.emplace_back()), Fmpz(modulus_), q);
    std::fill_n(limbs_.as<mp_limb_t>(), 2 * width_, 0);
    quotients_.resize(stride);
  }

  // The y_k of the digits, at most q_k in absolute value, are the `stride` entries of ys[k] from
  // `first` on.
  void Carry(fmpz* out, const std::vector<Buffer>& ys, std::size_t first) {
    auto* sum = limbs_.as<mp_limb_t>();
    mp_limb_t* operand = sum + width_;
    std::fill_n(sum, width_, 0);
    std::fill(quotients_.begin(), quotients_.end(), 0.5);
    for (std::size_t k = 0; k < primes_.size(); ++k) {
      const auto q = static_cast<std::int64_t>(primes_[k]);
      const double reciprocal = 1 / static_cast<double>(q);
      const double* y = ys[k].as<double>() + first;
      for (std::size_t j = 0; j < stride_; ++j) {
        const auto centered = static_cast<std::int64_t>(y[j]);
        const std::int64_t residue = centered + ((centered >> 63) & q);
        operand[j] = static_cast<mp_limb_t>(residue);
        quotients_[j] += static_cast<double>(residue) * reciprocal;
      }
      Combine(mpn_addmul_1, sum, operand, cofactors_[k]);
    }
    for (std::size_t j = 0; j < stride_; ++j)
      operand[j] = static_cast<mp_limb_t>(static_cast<int>(quotients_[j]));
    Combine(mpn_submul_1, sum, operand, modulus_);
    const bool negative = sum[width_ - 1] >> 63 != 0;
    if (negative) mpn_neg(sum, sum, Length(width_));
    fmpz_set_ui_array(out, sum, Length(width_));
    if (negative) fmpz_neg(out, out);
  }

 private:
  // A product of two integers has at most stride + 1 limbs. One more holds the carries of a sum of
  // them, and its sign. So the sum may be formed modulo 2^(64 width), in two's complement.
  static constexpr std::size_t kSpareLimbs = 2;

  // Adds or subtracts operand * factor.
  template <typename Step>
  void Combine(Step step, mp_limb_t* sum, const mp_limb_t* operand, const Number& factor) const {
    const Magnitude limbs(Fmpz(factor));
    for (std::size_t s = 0; s < std::min(limbs.size(), width_); ++s)
      step(sum + s, operand, Length(width_ - s), limbs.data()[s]);
  }

  const std::vector<std::uint64_t>& primes_;
  std::size_t stride_;             // The digits of a coefficient.
  std::size_t width_;              // Its limbs.
  Number modulus_ = 1;             // M.
  std::vector<Number> cofactors_;  // The M/q_k.
  Buffer limbs_;                   // The sum, and an operand whose spare limbs stay zero.
  std::vector<double> quotients_;  // For each digit, 1/2 plus the sum of the y_k/q_k.
};

class Convolution {
 public:
  Convolution(Integers a, Integers b)
      : a_(a),
        b_(b),
        stride_(a.limbs() + b.limbs() - 1),
        digits_((a.size + b.size - 1) * stride_),
        size_(std::bit_ceil(std::max(digits_, kernel::kGranule))),
        length_(RoundUp(digits_, std::max(kernel::kGranule, size_ / kTruncationSteps))) {
    const std::size_t digit_bits =
        std::min<std::size_t>(a.bits, 64) + std::min<std::size_t>(b.bits, 64);
    primes_ = PrimesForSum(static_cast<double>(digit_bits) / 2,
                           std::min(a.size, b.size) * std::min(a.limbs(), b.limbs()));
  }

  double nanoseconds() const { return kDigitNanoseconds * static_cast<double>(primes_ * digits_); }

  // Whether there is room for an array for each prime, one for the second operand or the result,
  // and the table of roots, with as much again to spare.
  bool Fits() const {
    const auto bytes = static_cast<double>((primes_ + 2) * size_ * sizeof(double));
    return size_ <= kLeastHalvedSize || (size_ <= kLargestTransform && 2 * bytes <= Room());
  }

  void AddTo(Ptr out) const {
    CheckLimit(size_ > kLargestTransform ? HUGE_VAL : 0, &Limits::max_memory,
               "the size of a transform in bytes");
    const std::vector<std::uint64_t> primes = TransformPrimeList(primes_);
    const std::vector<Buffer> ys = Residues(primes);
    Carrier carrier(primes, stride_);
    Number coefficient;
    for (std::size_t i = 0; i < a_.size + b_.size - 1; ++i) {
      carrier.Carry(Fmpz(coefficient), ys, i * stride_);
      Accumulate(out + i, Fmpz(coefficient));
      PollAfter(Fmpq(out + i));
    }
  }

 private:
  // For each prime, the y_k of all digits of the product.
  std::vector<Buffer> Residues(const std::vector<std::uint64_t>& primes) const {
    const bool is_square = a_.data == b_.data && a_.size == b_.size;
    const std::vector<double> factors = kernel::RemainderingFactors(primes, size_);
    const Buffer second(is_square ? 0 : size_ * sizeof(double));
    std::vector<Buffer> ys;
    for (std::size_t k = 0; k < primes.size(); ++k) {
      const auto table = kernel::RootTable::For(primes[k], size_);
      auto* x = ys.emplace_back(size_ * sizeof(double)).as<double>();
      Evaluate(x, a_, *table);
      if (!is_square) Evaluate(second.as<double>(), b_, *table);
      const double* left = x;
      const double* right = is_square ? x : second.as<double>();
      InPieces(length_, [&](std::size_t at, std::size_t count) {
        kernel::SumOfProducts(x + at, &left, &right, 1, at, count, primes[k]);
        kernel::SumOfMultiples(x + at, x + at, 0, &factors[k], 1, count, primes[k]);
      });
      kernel::Inverse(x, size_, length_, *table);
    }
    return ys;
  }

  // The transform of the digits of a polynomial.
  void Evaluate(double* x, Integers f, const kernel::RootTable& table) const {
    const kernel::WordModulus q(table.prime);
    for (std::size_t i = 0; i < f.size; ++i) {
      const Magnitude limbs(f.data + i);
      const double sign = fmpz_sgn(f.data + i);
      double* digits = x + i * stride_;
      for (std::size_t j = 0; j < limbs.size(); ++j) {
        const auto residue = static_cast<std::int64_t>(q.ReduceShort(limbs.data()[j]));
        digits[j] = sign * static_cast<double>(residue);
      }
      std::fill(digits + limbs.size(), digits + stride_, 0.0);
      // Polls by the digits written, since padding takes time even if the integer is small.
      if ((i + 1) * stride_ % kPieceWords < stride_) Poll();
    }
    kernel::Forward(x, size_, f.size * stride_, length_, table);
  }

  Integers a_;
  Integers b_;
  std::size_t stride_;  // Digits from one coefficient to the next.
  std::size_t digits_;  // Of the product.
  std::size_t size_;    // Of the transforms,
  std::size_t length_;  // and of their part in use.
  std::size_t primes_;  // As many as a sum of products of digits needs.
};

// The terms of a polynomial that are not zero.
struct Terms {
  explicit Terms(Integers a) {
    std::size_t limbs = 0;
    for (std::size_t i = 0; i < a.size; ++i) {
      count += fmpz_is_zero(a.data + i) != 0 ? 0 : 1;
      limbs += static_cast<std::size_t>(fmpz_size(a.data + i));
      PollAtStep(i);
    }
    mean_limbs = count == 0 ? 1 : (limbs + count - 1) / count;
  }

  std::size_t count = 0;
  std::size_t mean_limbs;
};

// For an operand that is short or sparse.
void AddTermByTerm(Ptr out, Integers a, Integers b) {
  std::vector<std::size_t> places;
  for (std::size_t j = 0; j < b.size; ++j) {
    if (fmpz_is_zero(b.data + j) == 0) places.push_back(j);
  }
  for (std::size_t i = 0; i < a.size; ++i) {
    if (fmpz_is_zero(a.data + i) != 0) continue;
    for (const std::size_t j : places) {
      fmpz* sum = fmpq_numref(Fmpq(out + (i + j)));
      fmpz_addmul(sum, a.data + i, b.data + j);
      PollAfter(sum);
    }
  }
}

void AddByFlint(Ptr out, Integers a, Integers b) {
  const std::size_t n = a.size + b.size - 1;
  Owned<fmpz_poly_struct, fmpz_poly_clear> product(fmpz_poly_init2, Length(n));
  _fmpz_poly_mul(product->coeffs, a.data, Length(a.size), b.data, Length(b.size));
  for (std::size_t i = 0; i < n; ++i) Accumulate(out + i, product->coeffs + i);
}

void AddProduct(Ptr out, Integers a, Integers b) {
  if (a.size < b.size) std::swap(a, b);
  // Each coefficient also has the carries of its sum.
  const std::size_t bits = a.bits + b.bits + std::bit_width(b.size);
  if (static_cast<double>(a.size + b.size) * static_cast<double>(bits) <= kMostBitsForFlint)
    return AddByFlint(out, a, b);
  const Convolution convolution(a, b);
  const Terms left(a);
  const Terms right(b);
  if (static_cast<double>(left.count) * static_cast<double>(right.count) *
          IntegerTermTime(left.mean_limbs, right.mean_limbs) <
      convolution.nanoseconds())
    return AddTermByTerm(out, a, b);
  if (convolution.Fits() || a.size == 1) return convolution.AddTo(out);
  const std::size_t half = a.size / 2;
  AddProduct(out, {a.data, half, a.bits}, b);
  AddProduct(out + half, {a.data + half, a.size - half, a.bits}, b);
}

}  // namespace

double IntegerTermTime(std::size_t left, std::size_t right) {
  const auto shorter = static_cast<double>(std::min(left, right));
  // Estimates of GMP's time for each limb of the longer: by the schoolbook, by Toom's methods, and
  // by transforms.
  const double each =
      std::min({0.5 * shorter, 3 * std::sqrt(shorter), 20 * std::log2(shorter + 1)});
  constexpr double kCallNanoseconds = 15;
  return kCallNanoseconds + static_cast<double>(std::max(left, right)) * each;
}

void MultiplyIntegerPolynomials(Ptr out, Integers a, Integers b) { AddProduct(out, a, b); }

}  // namespace belvedere::core
