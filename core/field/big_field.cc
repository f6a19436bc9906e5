// GF(p) for p > 2^64. With n the limbs of p, a coefficient a is held as a R modulo p, in [0, p),
// for R = 2^(64 (n + 1)). That is Montgomery's form with a limb to spare, so that a sum of up to
// 2^64 products needs only one reduction. A product or a reduction costs O(n^2) operations on
// words.
#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/field/fields.h"
#include "core/field/flint.h"
#include "core/field/residue_matrix.h"
#include "core/field/transform.h"
#include "core/kernel/ntt.h"
#include "core/kernel/words.h"

namespace belvedere::core {
namespace {

class Montgomery {
 public:
  explicit Montgomery(const Number& p) : prime_(p), n_((p.bits() + 63) / 64), p_(n_) {
    fmpz_get_ui_array(p_.data(), Length(n_), Fmpz(p));
    // Newton's iteration doubles the correct bits of 1/p modulo 2^64, from 3.
    mp_limb_t inverse = p_[0];
    for (int i = 0; i < 5; ++i) inverse *= 2 - p_[0] * inverse;
    minus_inverse_ = -inverse;
  }

  std::size_t n() const { return n_; }
  const mp_limb_t* p() const { return p_.data(); }

  // The limbs of value 2^(64 shift) modulo p.
  std::vector<Word> Shifted(const Number& value, std::int64_t shift) const {
    Number power = 1;
    fmpz_mul_2exp(Fmpz(power), Fmpz(power), static_cast<ulong>(64 * std::abs(shift)));
    if (shift < 0) fmpz_invmod(Fmpz(power), Fmpz(power), Fmpz(prime_));
    fmpq_mul(Fmpq(power), Fmpq(power), Fmpq(value));
    std::vector<Word> words(n_);
    ToWords(words.data(), n_, power, prime_);
    return words;
  }

  // out = t 2^(-64 steps) modulo p, for t < p 2^(64 steps) in n + steps limbs, which are
  // overwritten.
  void Reduce(Word* out, mp_limb_t* t, std::size_t steps) const {
    mp_limb_t carry = 0;
    for (std::size_t i = 0; i < steps; ++i) {
      // Adds the multiple of p that clears limb i.
      const kernel::Wide top = kernel::Wide{t[i + n_]} + carry +
                               mpn_addmul_1(t + i, p(), Length(n_), t[i] * minus_inverse_);
      t[i + n_] = static_cast<mp_limb_t>(top);
      carry = static_cast<mp_limb_t>(top >> 64);
    }
    Normalize(Limbs(out), t + steps, carry);
  }

  // From below 2p, with a carry, to below p.
  void Normalize(mp_limb_t* out, const mp_limb_t* a, mp_limb_t carry) const {
    if (carry != 0 || mpn_cmp(a, p(), Length(n_)) >= 0) {
      mpn_sub_n(out, a, p(), Length(n_));
    } else if (out != a) {
      std::copy_n(a, n_, out);
    }
  }

 private:
  Number prime_;
  std::size_t n_;  // The limbs of p.
  std::vector<mp_limb_t> p_;
  mp_limb_t minus_inverse_;  // -1/p modulo 2^64.
};

// A sum of fewer than 2^64 products, which starts again once it is taken.
class Sum {
 public:
  explicit Sum(const Montgomery& modulus) : modulus_(modulus), n_(modulus.n()) {
    if (4 * n_ + 1 > small_.size()) large_ = Buffer((4 * n_ + 1) * sizeof(Word));
  }

  void Add(ConstPtr a, ConstPtr b) {
    mp_limb_t* sum = limbs();
    mp_limb_t* product = empty_ ? sum : sum + 2 * n_ + 1;
    mpn_mul_n(product, Limbs(a.words), Limbs(b.words), Length(n_));
    sum[2 * n_] = empty_ ? 0 : sum[2 * n_] + mpn_add_n(sum, sum, product, Length(2 * n_));
    empty_ = false;
  }

  void Take(Ptr out) {
    if (std::exchange(empty_, true)) {
      std::fill_n(out.words, n_, 0);
    } else {
      modulus_.Reduce(out.words, limbs(), n_ + 1);
    }
  }

 private:
  mp_limb_t* limbs() { return large_.bytes() != 0 ? large_.as<mp_limb_t>() : small_.data(); }

  const Montgomery& modulus_;
  std::size_t n_;
  // 2n + 1 limbs for the sum and 2n for the next product: here up to 512 bits, and else in
  // `large_`.
  std::array<mp_limb_t, 4 * 8 + 1> small_;
  Buffer large_;
  bool empty_ = true;
};

// A coefficient is cut into digits of 48 bits, and its residue is the sum of the digits times the
// powers of 2^48. The way back is the explicit Chinese remainder theorem, modulo p.
class BigTransform final : public Transform {
 public:
  BigTransform(const std::vector<std::uint64_t>& primes, std::size_t size,
               const Montgomery& modulus)
      : Transform(primes, size),
        modulus_(modulus),
        primes_(primes),
        digits_((64 * modulus.n() + kDigitBits - 1) / kDigitBits),
        factors_(kernel::RemainderingFactors(primes, size)) {
    Number product = 1;
    for (const std::uint64_t q : primes) fmpz_mul_ui(Fmpz(product), Fmpz(product), q);
    // A product carries R^2 where R is wanted, and FromResidues ends by dividing by 2^128. So the
    // weights carry 2^128 / R, which is 2^(64 shift).
    const std::int64_t shift = 2 - static_cast<std::int64_t>(modulus.n() + 1);
    for (const std::uint64_t q : primes) {
      const kernel::WordModulus word(q);
      for (std::size_t k = 0; k < digits_; ++k) {
        powers_.push_back(kernel::Centered(word.Power(2, k * kDigitBits), q));
      }
      Number cofactor;
      fmpz_divexact_ui(Fmpz(cofactor), Fmpz(product), q);
      weights_.push_back(modulus.Shifted(cofactor, shift));
    }
    weights_.push_back(modulus.Shifted(-product, shift));
  }

  void ToResidues(double* residues, ConstPtr a, std::size_t n) const override {
    constexpr std::size_t kBatch = kernel::kGranule;
    const Buffer buffer(digits_ * kBatch * sizeof(double));
    auto* digits = buffer.as<double>();
    for (std::size_t at = 0; at < n; at += kBatch) {
      PollAtStep(at + kBatch - 1);
      for (std::size_t i = 0; i < kBatch; ++i) {
        for (std::size_t k = 0; k < digits_; ++k) {
          digits[k * kBatch + i] = at + i < n ? Digit((a + (at + i)).words, k) : 0;
        }
      }
      for (std::size_t j = 0; j < primes_.size(); ++j) {
        // Each prime's array may meet a fresh huge page at the same step.
        if (size() >= kSlowResidues) Poll();
        kernel::SumOfMultiples(residues + j * size() + at, digits, kBatch, &powers_[j * digits_],
                               digits_, kBatch, primes_[j]);
      }
    }
  }

  // The explicit Chinese remainder theorem, as in kernel::Remaindering.
  void FromResidues(Ptr out, double* residues, std::size_t first, std::size_t n) const override {
    const std::size_t begin = first / kernel::kGranule * kernel::kGranule;
    const std::size_t end =
        (first + n + kernel::kGranule - 1) / kernel::kGranule * kernel::kGranule;
    for (std::size_t j = 0; j < primes_.size(); ++j) {
      if (end - begin >= kSlowResidues) Poll();
      double* y = residues + j * size() + begin;
      kernel::SumOfMultiples(y, y, 0, &factors_[j], 1, end - begin, primes_[j]);
    }
    const std::size_t limbs = modulus_.n();
    const Buffer buffer((limbs + 2) * sizeof(Word));
    auto* sum = buffer.as<mp_limb_t>();
    for (std::size_t i = 0; i < n; ++i) {
      CountStep();
      std::fill_n(sum, limbs, 0);
      kernel::Wide top = 0;
      double quotient = 0.5;  // The sum of the y_k / q_k, to be rounded.
      for (std::size_t j = 0; j < primes_.size(); ++j) {
        const auto q = static_cast<std::int64_t>(primes_[j]);
        auto y = static_cast<std::int64_t>(residues[j * size() + first + i]);
        y += y < 0 ? q : 0;
        quotient += static_cast<double>(y) / static_cast<double>(q);
        top +=
            mpn_addmul_1(sum, Limbs(weights_[j].data()), Length(limbs), static_cast<mp_limb_t>(y));
      }
      top += mpn_addmul_1(sum, Limbs(weights_.back().data()), Length(limbs),
                          static_cast<mp_limb_t>(quotient));
      sum[limbs] = static_cast<mp_limb_t>(top);
      sum[limbs + 1] = static_cast<mp_limb_t>(top >> 64);
      modulus_.Reduce((out + i).words, sum, 2);
    }
  }

 private:
  static constexpr std::size_t kDigitBits = 48;
  // A pass over this many residues is worth a poll.
  static constexpr std::size_t kSlowResidues = std::size_t{1} << 14;

  double Digit(const Word* a, std::size_t k) const {
    const std::size_t limb = k * kDigitBits / 64;
    const kernel::Wide pair =
        (limb + 1 < modulus_.n() ? kernel::Wide{a[limb + 1]} << 64 : 0) | a[limb];
    return static_cast<double>(static_cast<std::int64_t>(
        static_cast<Word>(pair >> (k * kDigitBits % 64)) & ((Word{1} << kDigitBits) - 1)));
  }

  const Montgomery& modulus_;
  std::vector<std::uint64_t> primes_;
  std::size_t digits_;           // Of one coefficient.
  std::vector<double> factors_;  // (size M/q_k)^-1 modulo q_k, for M the product of the primes.
  std::vector<double> powers_;   // Of 2^48, for each prime in turn.
  std::vector<std::vector<Word>> weights_;  // Each M/q_k, then -M; times 2^128 / R, modulo p.
};

// Estimates that belvedere-fit does not fit. A product takes n^2 products of limbs, a reduction n +
// 1 passes over n limbs, and transforms need about 2.6 n primes, which is 128 n / 50.
FieldCosts BigCosts(std::size_t limbs) {
  const auto n = static_cast<double>(limbs);
  const double term = 8 + 0.55 * n * n;
  const double sum = 10 + (n + 1) * (2 + 0.6 * n);
  return {.call = 5,
          .add = 5 + n,
          .scale = term + sum,
          .term = term,
          .sum = sum,
          .matrix_term = term,
          .matrix_sum = sum,
          .invert = 400 * n,
          .residue = 2 * n + 0.5 * n * n,
          .remainder = (2.6 * n + 4) * (3 + 0.6 * n)};
}

class BigField final : public Field {
 public:
  BigField(const Number& p, std::size_t limbs)
      : Field(p, limbs, BigCosts(limbs)),
        modulus_(p),
        r_squared_(modulus_.Shifted(1, static_cast<std::int64_t>(2 * (limbs + 1)))),
        r_inverse_(limbs),
        one_(modulus_.Shifted(1, static_cast<std::int64_t>(limbs + 1))),
        minus_one_(modulus_.Shifted(-1, static_cast<std::int64_t>(limbs + 1))) {
    r_inverse_[0] = 1;
  }

  void Set(Ptr out, const Number& value) const override {
    ToWords(out.words, width(), value, characteristic());
    Scale(out, out, 1, {r_squared_.data(), width()});
  }

  Number Get(ConstPtr a) const override {
    Vector residue = Vector::Unset(*this, 1);
    Scale(residue.data(), a, 1, {r_inverse_.data(), width()});
    Number result;
    fmpz_set_ui_array(Fmpz(result), Limbs(residue.data().words), Length(width()));
    return result;
  }

  void Randomize(Ptr out, std::size_t n, Random& random) const override {
    // A product takes any limbs, and leaves a residue.
    for (std::size_t i = 0; i < n * width(); ++i) out.words[i] = random();
    Sum sum(modulus_);
    for (std::size_t i = 0; i < n; ++i) {
      CountStep();
      sum.Add(out + i, {r_squared_.data(), width()});
      sum.Take(out + i);
    }
  }

  Coefficients Pack(ConstPtr a, std::size_t n) const override {
    Vector residues = Vector::Unset(*this, n);
    Scale(residues.data(), a, n, {r_inverse_.data(), width()});
    return PackResidues(residues.data(), n);
  }

  Vector Unpack(const Coefficients& packed, std::size_t n) const override {
    Vector result = UnpackResidues(*this, packed, n);
    Scale(result.data(), result.data(), n, {r_squared_.data(), width()});
    return result;
  }

  void Add(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    for (std::size_t i = 0; i < n; ++i) {
      CountStep();
      mp_limb_t* sum = Limbs((out + i).words);
      modulus_.Normalize(
          sum, sum, mpn_add_n(sum, Limbs((a + i).words), Limbs((b + i).words), Length(width())));
    }
  }

  void Subtract(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    for (std::size_t i = 0; i < n; ++i) {
      CountStep();
      mp_limb_t* difference = Limbs((out + i).words);
      if (mpn_sub_n(difference, Limbs((a + i).words), Limbs((b + i).words), Length(width())) != 0) {
        mpn_add_n(difference, difference, modulus_.p(), Length(width()));
      }
    }
  }

  void Negate(Ptr out, ConstPtr a, std::size_t n) const override {
    for (std::size_t i = 0; i < n; ++i) {
      CountStep();
      if (IsZero(a + i, 1)) {
        Zero(out + i, 1);
      } else {
        mpn_sub_n(Limbs((out + i).words), modulus_.p(), Limbs((a + i).words), Length(width()));
      }
    }
  }

  void Scale(Ptr out, ConstPtr a, std::size_t n, ConstPtr c) const override {
    if (Is(c, one_)) {
      Copy(out, a, n);
      return;
    }
    Sum sum(modulus_);
    for (std::size_t i = 0; i < n; ++i) {
      CountStep();
      sum.Add(a + i, c);
      sum.Take(out + i);
    }
  }

  void AddScaled(Ptr out, ConstPtr a, std::size_t n, ConstPtr c) const override {
    Vector product = Vector::Unset(*this, n);
    Scale(product.data(), a, n, c);
    Add(out, out, product.data(), n);
  }

  void MultiplyEach(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    Sum sum(modulus_);
    for (std::size_t i = 0; i < n; ++i) {
      CountStep();
      sum.Add(a + i, b + i);
      sum.Take(out + i);
    }
  }

  void Invert(Ptr out, ConstPtr a) const override { Set(out, 1 / Get(a)); }

  void Bilinear(Ptr out, ConstPtr a, ConstPtr b, const BilinearPattern& pattern) const override {
    Sum sum(modulus_);
    // Terms whose right factor is 1 or -1 are added up here, without a product.
    Vector signed_sum = Vector::Unset(*this, 1);
    std::size_t at = 0;
    for (std::size_t k = 0; k < pattern.ends.size(); ++k) {
      CountStep();
      bool has_signs = false;
      for (; at < pattern.ends[k]; ++at) {
        const ConstPtr x = a + pattern.terms[at].left;
        const ConstPtr y = b + pattern.terms[at].right;
        const bool plus = Is(y, one_);
        if (!plus && !Is(y, minus_one_)) {
          sum.Add(x, y);
          continue;
        }
        if (!std::exchange(has_signs, true)) Zero(signed_sum.data(), 1);
        plus ? Add(signed_sum.data(), signed_sum.data(), x, 1)
             : Subtract(signed_sum.data(), signed_sum.data(), x, 1);
      }
      sum.Take(out + k);
      if (has_signs) Add(out + k, out + k, signed_sum.data(), 1);
    }
  }

  void MultiplyDirectly(Ptr out, ConstPtr a, std::size_t na, ConstPtr b,
                        std::size_t nb) const override {
    Sum sum(modulus_);
    for (std::size_t k = 0; k < na + nb - 1; ++k) {
      for (std::size_t i = k < nb ? 0 : k - nb + 1; i <= k && i < na; ++i) {
        CountStep();
        sum.Add(a + i, b + (k - i));
      }
      sum.Take(out + k);
    }
  }

  void MultiplyMatrices(Ptr out, ConstPtr a, ConstPtr b, std::size_t rows, std::size_t inner,
                        std::size_t columns) const override {
    if (ResidueMatrix::Pays(*this, static_cast<double>(rows), inner, columns)) {
      ResidueMatrix(*this, b, inner, columns).Multiply(out, a, rows);
      return;
    }
    Sum sum(modulus_);
    for (std::size_t j = 0; j < columns; ++j) {
      Poll();
      for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t k = 0; k < inner; ++k) {
          CountStep();
          sum.Add(a + (i * inner + k), b + (k * columns + j));
        }
        sum.Take(out + (i * columns + j));
      }
    }
  }

  std::size_t TransformPrimes(std::size_t /*size*/, std::size_t terms) const override {
    return PrimesForSum(static_cast<double>(characteristic().bits()), terms);
  }

 private:
  // The towers of cryptography are chosen to be full of 1 and -1, which need no product.
  static bool Is(ConstPtr a, const std::vector<Word>& constant) {
    return *a.words == constant.front() && std::equal(constant.begin(), constant.end(), a.words);
  }

  std::unique_ptr<const Transform> NewTransform(std::size_t size,
                                                std::size_t primes) const override {
    return std::make_unique<BigTransform>(TransformPrimeList(primes), size, modulus_);
  }

  Montgomery modulus_;
  // In Montgomery's form these stand for R and 1/R: they convert to it, and from it.
  std::vector<Word> r_squared_;
  std::vector<Word> r_inverse_;
  std::vector<Word> one_;  // 1 and -1, in that form.
  std::vector<Word> minus_one_;
};

}  // namespace

FieldPtr NewBigField(const Number& p) {
  return std::make_shared<BigField>(p, (p.bits() + 63) / 64);
}

}  // namespace belvedere::core
