// Q. A coefficient is an fmpq, in lowest terms. A product of polynomials or of matrices clears the
// denominators, multiplies over Z (integer_products.h), and takes one gcd for each coefficient.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/context.h"
#include "core/field/fields.h"
#include "core/field/flint.h"
#include "core/field/integer_products.h"
#include "core/field/multimodular.h"
#include "core/field/transform.h"

namespace belvedere::core {
namespace {

// Estimates for small numbers, which belvedere-fit does not fit. Q has no transforms.
constexpr FieldCosts kCosts = {.call = 5,
                               .add = 30,
                               .scale = 60,
                               .term = 40,
                               .sum = 60,
                               .matrix_term = 20,
                               .matrix_sum = 100,
                               .invert = 20,
                               .residue = 0,
                               .remainder = 0};

// Numerators over their least common denominator.
class Numerators {
 public:
  Numerators(ConstPtr a, std::size_t n)
      : size_(n), denominator_(CommonDenominator(a, n)), numerators_(fmpz_poly_init2, Length(n)) {
    CheckVectorBits(static_cast<double>(denominator_.bits()), n);
    for (std::size_t i = 0; i < n; ++i) {
      fmpz_divexact(data() + i, Fmpz(denominator_), fmpq_denref(Fmpq(a + i)));
      fmpz_mul(data() + i, data() + i, fmpq_numref(Fmpq(a + i)));
      PollAfter(data() + i);
    }
    bits_ = static_cast<std::size_t>(std::abs(_fmpz_vec_max_bits(data(), Length(n))));
  }

  fmpz* data() { return numerators_->coeffs; }
  const fmpz* denominator() const { return Fmpz(denominator_); }
  std::size_t bits() const { return bits_; }
  Integers integers() { return {data(), size_, bits_}; }

 private:
  std::size_t size_;
  Number denominator_;
  Owned<fmpz_poly_struct, fmpz_poly_clear> numerators_;
  std::size_t bits_ = 0;
};

// Checks the size of `count` sums of products, and gives their denominator.
Number DenominatorOfProducts(const Numerators& a, const Numerators& b, std::size_t count) {
  Poll();
  CheckVectorBits(static_cast<double>(a.bits() + b.bits()), count);
  Number denominator;
  fmpz_mul(Fmpz(denominator), a.denominator(), b.denominator());
  return denominator;
}

// One step of a loop over vectors. It does without FLINT's gcds where all are integers.
template <typename OnIntegers, typename OnFractions>
void Apply(fmpq* out, const fmpq* a, const fmpq* b, OnIntegers integers, OnFractions fractions) {
  if (*fmpq_denref(a) == 1 && *fmpq_denref(b) == 1 && *fmpq_denref(out) == 1) {
    integers(fmpq_numref(out), fmpq_numref(a), fmpq_numref(b));
    PollAfter(out);
    return;
  }
  // Large fractions take long even where they cancel to a small one.
  PollAfter(a);
  fractions(out, a, b);
  PollAfter(out);
}

// From little-endian bytes, in two's complement if signed.
void FromBytes(fmpz* out, std::string_view bytes, bool is_signed) {
  const bool negative = is_signed && static_cast<signed char>(bytes.back()) < 0;
  std::vector<Word> words(bytes.size() / sizeof(Word) + 1, negative ? ~Word{0} : 0);
  std::memcpy(words.data(), bytes.data(), bytes.size());
  if (negative) mpn_neg(Limbs(words.data()), Limbs(words.data()), Length(words.size()));
  fmpz_set_ui_array(out, Limbs(words.data()), Length(words.size()));
  if (negative) fmpz_neg(out, out);
  CheckVectorBits(static_cast<double>(fmpz_bits(out)), 1);
}

// As `count` little-endian words, in two's complement.
void AppendBytes(std::string& out, const fmpz* a, std::size_t count) {
  std::vector<Word> words(count);
  Number magnitude;
  fmpz_abs(Fmpz(magnitude), a);
  fmpz_get_ui_array(Limbs(words.data()), Length(count), Fmpz(magnitude));
  if (fmpz_sgn(a) < 0) mpn_neg(Limbs(words.data()), Limbs(words.data()), Length(count));
  out.append(reinterpret_cast<const char*>(words.data()), count * sizeof(Word));
}

class RationalField final : public Field {
 public:
  RationalField() : Field(0, 2, kCosts) {}

  void Set(Ptr out, const Number& value) const override { fmpq_set(Fmpq(out), Fmpq(value)); }

  Number Get(ConstPtr a) const override {
    Number result;
    fmpq_set(Fmpq(result), Fmpq(a));
    return result;
  }

  void Randomize(Ptr out, std::size_t n, Random& random) const override {
    constexpr std::int64_t kLargest = 127;  // In absolute value.
    for (std::size_t i = 0; i < n; ++i)
      Set(out + i, static_cast<std::int64_t>(random() % (2 * kLargest + 1)) - kLargest);
  }

  Coefficients Pack(ConstPtr a, std::size_t n) const override {
    Numerators cleared(a, n);
    CheckVectorBits(static_cast<double>(cleared.bits()), n);
    const std::size_t words = cleared.bits() / 64 + 1;
    Coefficients packed{words * sizeof(Word), {}, {}};
    for (std::size_t i = 0; i < n; ++i) {
      words > 1 ? Poll() : PollAtStep(i);
      AppendBytes(packed.data, cleared.data() + i, words);
    }
    if (fmpz_is_one(cleared.denominator()) == 0) {
      AppendBytes(packed.denominator, cleared.denominator(),
                  (fmpz_bits(cleared.denominator()) + 63) / 64);
    }
    return packed;
  }

  Vector Unpack(const Coefficients& packed, std::size_t n) const override {
    const std::size_t count = CountPacked(packed, n);
    Number denominator = 1;
    if (!packed.denominator.empty()) FromBytes(Fmpz(denominator), packed.denominator, false);
    if (denominator.sign() == 0) throw Error(Reason::kInvalidArgument, "the denominator is zero");
    CheckVectorBits(static_cast<double>(denominator.bits()), count);
    Vector result(*this, n);
    Number numerator;
    for (std::size_t i = 0; i < count; ++i) {
      FromBytes(Fmpz(numerator),
                std::string_view(packed.data).substr(i * packed.width, packed.width), true);
      PollAfter(Fmpz(numerator));
      PollAfter(Fmpz(denominator));
      fmpq_set_fmpz_frac(Fmpq(result + i), Fmpz(numerator), Fmpz(denominator));
    }
    return result;
  }

  void Zero(Ptr out, std::size_t n) const override {
    for (std::size_t i = 0; i < n; ++i) {
      fmpq_zero(Fmpq(out) + i);
      PollAtStep(i);
    }
  }

  void Copy(Ptr out, ConstPtr a, std::size_t n) const override {
    for (std::size_t i = 0; i < n; ++i) {
      fmpq_set(Fmpq(out) + i, Fmpq(a) + i);
      PollAfter(Fmpq(a) + i);
    }
  }

  bool Equal(ConstPtr a, ConstPtr b, std::size_t n) const override {
    return std::equal(Fmpq(a), Fmpq(a) + n, Fmpq(b),
                      [](const fmpq& x, const fmpq& y) { return fmpq_equal(&x, &y) != 0; });
  }

  bool IsZero(ConstPtr a, std::size_t n) const override {
    return std::all_of(Fmpq(a), Fmpq(a) + n, [](const fmpq& x) { return fmpq_is_zero(&x) != 0; });
  }

  std::size_t Support(ConstPtr a, std::size_t n) const override {
    while (n > 0 && fmpq_is_zero(Fmpq(a) + n - 1) != 0) --n;
    return n;
  }

  void Add(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    for (std::size_t i = 0; i < n; ++i)
      Apply(Fmpq(out) + i, Fmpq(a) + i, Fmpq(b) + i, fmpz_add, fmpq_add);
  }

  void Subtract(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    for (std::size_t i = 0; i < n; ++i)
      Apply(Fmpq(out) + i, Fmpq(a) + i, Fmpq(b) + i, fmpz_sub, fmpq_sub);
  }

  void Negate(Ptr out, ConstPtr a, std::size_t n) const override {
    for (std::size_t i = 0; i < n; ++i) {
      fmpq_neg(Fmpq(out) + i, Fmpq(a) + i);
      PollAfter(Fmpq(out) + i);
    }
  }

  void Scale(Ptr out, ConstPtr a, std::size_t n, ConstPtr c) const override {
    CheckScaling(a, n, c);
    for (std::size_t i = 0; i < n; ++i)
      Apply(Fmpq(out) + i, Fmpq(a) + i, Fmpq(c), fmpz_mul, fmpq_mul);
  }

  void AddScaled(Ptr out, ConstPtr a, std::size_t n, ConstPtr c) const override {
    CheckScaling(a, n, c);
    for (std::size_t i = 0; i < n; ++i) {
      Apply(Fmpq(out) + i, Fmpq(a) + i, Fmpq(c), fmpz_addmul, fmpq_addmul);
    }
  }

  void MultiplyEach(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    CheckVectorBits(static_cast<double>(Bits(a, n) + Bits(b, n)), n);
    for (std::size_t i = 0; i < n; ++i)
      Apply(Fmpq(out) + i, Fmpq(a) + i, Fmpq(b) + i, fmpz_mul, fmpq_mul);
  }

  void Invert(Ptr out, ConstPtr a) const override { fmpq_inv(Fmpq(out), Fmpq(a)); }

  void Bilinear(Ptr out, ConstPtr a, ConstPtr b, const BilinearPattern& pattern) const override {
    Zero(out, pattern.ends.size());
    std::size_t at = 0;
    for (std::size_t k = 0; k < pattern.ends.size(); ++k) {
      for (; at < pattern.ends[k]; ++at) {
        AddScaled(out + k, a + pattern.terms[at].left, 1, b + pattern.terms[at].right);
      }
    }
  }

  void MultiplyDirectly(Ptr out, ConstPtr a, std::size_t na, ConstPtr b,
                        std::size_t nb) const override {
    Numerators x(a, na);
    // A square is cheaper, and is known by its operands being the same.
    std::optional<Numerators> other;
    Numerators& y = a == b && na == nb ? x : other.emplace(b, nb);
    const std::size_t n = na + nb - 1;
    const Number denominator = DenominatorOfProducts(x, y, n);
    Zero(out, n);
    MultiplyIntegerPolynomials(out, x.integers(), y.integers());
    DivideIntegers(out, n, denominator);
  }

  void MultiplyMatrices(Ptr out, ConstPtr a, ConstPtr b, std::size_t rows, std::size_t inner,
                        std::size_t columns) const override {
    Numerators x(a, rows * inner);
    Numerators y(b, inner * columns);
    const Number denominator = DenominatorOfProducts(x, y, rows * columns);
    Zero(out, rows * columns);
    MultiplyIntegerMatrices(out, x.integers(), y.integers(), rows, inner, columns);
    DivideIntegers(out, rows * columns, denominator);
  }

  std::size_t TransformPrimes(std::size_t /*size*/, std::size_t /*terms*/) const override {
    return 0;
  }

 private:
  // Checks the size of the largest product, and the memory that all of them may gain.
  static void CheckScaling(ConstPtr a, std::size_t n, ConstPtr c) {
    const std::size_t scalar = Bits(c, 1);
    const std::size_t bits = Bits(a, n) + scalar;
    if (bits <= 64) return;
    Poll();
    CheckVectorBits(static_cast<double>(bits), 1);
    CheckVectorBits(static_cast<double>(scalar), n);
  }

  std::unique_ptr<const Transform> NewTransform(std::size_t /*size*/,
                                                std::size_t /*primes*/) const override {
    return nullptr;
  }
};

}  // namespace

FieldPtr NewRationalField() { return std::make_shared<RationalField>(); }

}  // namespace belvedere::core
