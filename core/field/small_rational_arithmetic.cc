// Small towers over Q. An element is FLINT integers: a positive denominator, and then a numerator
// for each coordinate. No prime divides them all.
//
// With one denominator, an operation needs one gcd where fractions would need one for each term,
// and none on integers. A product follows the table as over GF(p). Where a bound shows that no sum
// can overflow, it is computed in 128 bits; otherwise in FLINT's integers, which keep their storage
// from one use to the next.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

#include "core/field/flint.h"
#include "core/field/small_arithmetic.h"

namespace belvedere::core {
namespace {

using SignedWide = __int128;
constexpr std::size_t kWideBits = 127;  // Without the sign.
// A numerator may have kLongestProduct/d^2 words at degree d, and kLongestNumerator at most. Then
// no product takes more than a few milliseconds, so none needs to poll.
constexpr std::size_t kLongestProduct = 4096;
constexpr std::size_t kLongestNumerator = 1024;

fmpz* Denominator(Word* words) { return reinterpret_cast<fmpz*>(words); }
fmpz* Numerators(Word* words) { return Denominator(words) + 1; }
const fmpz* Denominator(SmallElement a) { return reinterpret_cast<const fmpz*>(a.words); }
const fmpz* Numerators(SmallElement a) { return Denominator(a) + 1; }

// Whether FLINT holds the integer in the word itself, which it does below 2^62.
bool IsInline(fmpz a) { return !COEFF_IS_MPZ(a); }

[[gnu::always_inline]] inline void Set(fmpz* out, const fmpz* a) {
  IsInline(*a) ? fmpz_set_si(out, *a) : fmpz_set(out, a);
}

[[gnu::always_inline]] inline void Set(fmpz* out, SignedWide a) {
  if (a == static_cast<slong>(a)) return fmpz_set_si(out, static_cast<slong>(a));
  fmpz_set_signed_uiui(out, static_cast<Word>(a >> 64), static_cast<Word>(a));
}

[[gnu::always_inline]] inline void SetProduct(fmpz* out, const fmpz* a, const fmpz* b) {
  IsInline(*a) && IsInline(*b) ? Set(out, SignedWide{*a} * *b) : fmpz_mul(out, a, b);
}

// The bits of the largest numerator, or more than kWideBits if one is not inline.
std::size_t InlineBits(SmallElement a) {
  Word all = 0;
  for (std::size_t i = 0; i < a.degree; ++i) {
    if (!IsInline(Numerators(a)[i])) return kWideBits + 1;
    all |= static_cast<Word>(std::abs(Numerators(a)[i]));
  }
  return std::bit_width(all);
}

class RationalArithmetic final : public SmallArithmetic {
 public:
  explicit RationalArithmetic(const std::vector<MonomialTable>& tables)
      : longest_numerator_(
            std::clamp(kLongestProduct / (tables.back().degree * tables.back().degree),
                       kLargestSmallWords, kLongestNumerator)) {
    for (const MonomialTable& table : tables) products_[table.degree] = NewProduct(table);
  }

  std::size_t Load(Word* out, ConstPtr coordinates, std::size_t degree) override {
    const fmpq* fractions = Fmpq(coordinates);
    fmpz* denominator = Denominator(out);
    fmpz_one(denominator);
    for (std::size_t i = 0; i < degree; ++i) {
      if (IsLarge(fmpq_numref(fractions + i)) || IsLargeDenominator(fmpq_denref(fractions + i))) {
        return kDeclined;
      }
      if (*fmpq_denref(fractions + i) != 1) {
        fmpz_lcm(denominator, denominator, fmpq_denref(fractions + i));
      }
    }
    for (std::size_t i = 0; i < degree; ++i) {
      fmpz* numerator = Numerators(out) + i;
      if (*denominator == 1) {
        Set(numerator, fmpq_numref(fractions + i));
      } else {
        fmpz_divexact(numerator, denominator, fmpq_denref(fractions + i));
        SetProduct(numerator, numerator, fmpq_numref(fractions + i));
      }
    }
    return Size(out, degree);
  }

  void Store(Ptr coordinates, SmallElement a) override {
    for (std::size_t i = 0; i < a.degree; ++i) {
      fmpq* fraction = Fmpq(coordinates + i);
      Set(fmpq_numref(fraction), Numerators(a) + i);
      Set(fmpq_denref(fraction), Denominator(a));
      if (*Denominator(a) != 1) fmpq_canonicalise(fraction);
    }
  }

  void SetInteger(Word* out, std::int64_t value) override {
    fmpz_one(Denominator(out));
    fmpz_set_si(Numerators(out), value);
  }

  void Copy(Word* out, SmallElement a) override {
    for (std::size_t i = 0; i <= a.degree; ++i) Set(Denominator(out) + i, Denominator(a) + i);
  }

  bool IsZero(SmallElement a) override {
    return std::all_of(Numerators(a), Numerators(a) + a.degree, [](fmpz x) { return x == 0; });
  }

  std::size_t Add(Word* out, SmallElement a, SmallElement b) override {
    return Combine</*kSubtracts=*/false>(out, a, b);
  }
  std::size_t Subtract(Word* out, SmallElement a, SmallElement b) override {
    return Combine</*kSubtracts=*/true>(out, a, b);
  }

  std::size_t Multiply(Word* out, SmallElement high, SmallElement low) override {
    const Product& product = products_[low.degree];
    const bool fits = InlineBits(high) + InlineBits(low) + product.growth <= kWideBits;
    for (std::size_t at = 0; at < high.degree; at += low.degree) {
      if (fits) {
        MultiplyInWords(product, Numerators(out) + at, Numerators(high) + at, Numerators(low));
      } else {
        MultiplyIntegers(product, Numerators(out) + at, Numerators(high) + at, Numerators(low));
      }
    }
    SetProduct(Denominator(out), Denominator(high), Denominator(low));
    SetProduct(Denominator(out), Denominator(out), Fmpz(product.scale));
    return Normalize(out, high.degree);
  }

  // Solves a x = 1 by Bareiss's elimination, in Gauss-Jordan form: each division is exact, and the
  // last pivot is the determinant, and so a denominator of x.
  std::size_t Invert(Word* out, SmallElement a) override {
    const std::size_t d = a.degree;
    const Product& product = products_[d];
    // Otherwise the determinant would hardly be small.
    if (d * static_cast<std::size_t>(_fmpz_vec_max_limbs(Numerators(a), Length(d))) >
        2 * kLargestSmallWords) {
      return kDeclined;
    }
    matrix_.resize(std::max(matrix_.size(), d * (d + 1)));
    const auto entry = [&](std::size_t i, std::size_t j) { return Fmpz(matrix_[i * (d + 1) + j]); };
    const bool fits = InlineBits(a) + 1 + product.growth <= kWideBits;
    for (std::size_t j = 0; j < d; ++j) {
      std::array<fmpz, kLargestTabledDegree> monomial{};
      monomial[j] = 1;
      fits ? MultiplyInWords(product, Numerators(out), monomial.data(), Numerators(a))
           : MultiplyIntegers(product, Numerators(out), monomial.data(), Numerators(a));
      for (std::size_t i = 0; i < d; ++i) fmpz_swap(entry(i, j), Numerators(out) + i);
      fmpz_zero(entry(j, d));
    }
    SetProduct(entry(0, d), Denominator(a), Fmpz(product.scale));

    fmpz* last_pivot = Denominator(out);
    fmpz_one(last_pivot);
    for (std::size_t j = 0; j < d; ++j) {
      std::size_t pivot = j;
      while (pivot < d && *entry(pivot, j) == 0) ++pivot;
      if (pivot == d || IsLargeDenominator(entry(pivot, j))) return kDeclined;
      for (std::size_t k = j; k <= d; ++k) fmpz_swap(entry(j, k), entry(pivot, k));
      for (std::size_t i = 0; i < d; ++i) {
        for (std::size_t k = j + 1; k <= d && i != j; ++k) {
          SetProduct(entry(i, k), entry(i, k), entry(j, j));
          fmpz_submul(entry(i, k), entry(i, j), entry(j, k));
          if (j > 0) fmpz_divexact(entry(i, k), entry(i, k), last_pivot);
        }
      }
      Set(last_pivot, entry(j, j));
    }
    for (std::size_t i = 0; i < d; ++i) fmpz_swap(Numerators(out) + i, entry(i, d));
    if (fmpz_sgn(last_pivot) < 0) _fmpz_vec_neg(Denominator(out), Denominator(out), Length(d + 1));
    return Normalize(out, d);
  }

 private:
  // What an excess monomial adds to one coordinate, for each unit of its own coefficient.
  struct Share {
    std::size_t excess;  // Counted from the first excess monomial.
    Number weight;       // An integer: the entry of the table, times Product::scale.
  };
  // The product of one prefix, on numerators. It gives `scale` times the true product.
  struct Product {
    std::vector<std::vector<MonomialTable::Pair>> factors;
    std::vector<std::vector<Share>> shares;  // By coordinate.
    Number scale = 1;                        // The common denominator of the table.
    // The bits of a sum are at most these and those of the two operands. More than kWideBits if a
    // weight or the scale is not inline.
    std::size_t growth = 0;
  };

  static Product NewProduct(const MonomialTable& table) {
    Product product{table.factors, std::vector<std::vector<Share>>(table.degree)};
    BELVEDERE_ASSERT(table.factors.size() <= MonomialTable::kMostMonomials);
    fmpz* scale = Fmpz(product.scale);
    for (std::size_t at = 0; at < table.reductions.size(); ++at) {
      fmpz_lcm(scale, scale, fmpq_denref(Fmpq(table.reductions + at)));
    }
    // A monomial has at most `degree` pairs of factors, and enters a coordinate with its weight.
    Number weights = product.scale;
    for (std::size_t at = 0; at < table.reductions.size(); ++at) {
      Number weight;
      fmpq_mul_fmpz(Fmpq(weight), Fmpq(table.reductions + at), scale);
      if (weight.sign() == 0) continue;
      weights = weight.sign() > 0 ? weights + weight : weights - weight;
      product.shares[at % table.degree].push_back({at / table.degree, std::move(weight)});
    }
    product.growth = IsInline(*Fmpz(weights))
                         ? (weights * Number::FromUnsigned(table.degree)).bits()
                         : kWideBits + 1;
    return product;
  }

  static std::size_t Words(const fmpz* a) { return IsInline(*a) ? 1 : mpz_size(COEFF_TO_PTR(*a)); }
  bool IsLarge(const fmpz* numerator) const { return Words(numerator) > longest_numerator_; }
  static bool IsLargeDenominator(const fmpz* a) { return Words(a) > kLargestSmallWords; }

  std::size_t Size(Word* words, std::size_t degree) const {
    if (IsLargeDenominator(Denominator(words))) return kDeclined;
    std::size_t size = Words(Denominator(words));
    for (std::size_t i = 0; i < degree; ++i) {
      if (IsLarge(Numerators(words) + i)) return kDeclined;
      size += Words(Numerators(words) + i);
    }
    return size;
  }

  // Divides out the common factor, and gives the size.
  std::size_t Normalize(Word* words, std::size_t degree) {
    if (*Denominator(words) != 1) {
      fmpz* factor = Fmpz(factor_);
      Set(factor, Denominator(words));
      for (std::size_t i = 0; i < degree && *factor != 1; ++i) {
        fmpz_gcd(factor, factor, Numerators(words) + i);
      }
      for (std::size_t i = 0; i <= degree && *factor != 1; ++i) {
        fmpz_divexact(Denominator(words) + i, Denominator(words) + i, factor);
      }
    }
    return Size(words, degree);
  }

  // Coordinates that an operand lacks are zero.
  template <bool kSubtracts>
  std::size_t Combine(Word* out, SmallElement a, SmallElement b) {
    static constexpr fmpz kZero = 0;
    const std::size_t degree = std::max(a.degree, b.degree);
    const bool alike = *Denominator(a) == *Denominator(b);  // As words, which is cheap and enough.
    for (std::size_t i = 0; i < degree; ++i) {
      const fmpz* x = i < a.degree ? Numerators(a) + i : &kZero;
      const fmpz* y = i < b.degree ? Numerators(b) + i : &kZero;
      fmpz* sum = Numerators(out) + i;
      if (!alike) {
        SetProduct(sum, x, Denominator(b));
        kSubtracts ? fmpz_submul(sum, y, Denominator(a)) : fmpz_addmul(sum, y, Denominator(a));
      } else if (IsInline(*x) && IsInline(*y)) {
        fmpz_set_si(sum, kSubtracts ? *x - *y : *x + *y);
      } else {
        kSubtracts ? fmpz_sub(sum, x, y) : fmpz_add(sum, x, y);
      }
    }
    alike ? Set(Denominator(out), Denominator(a))
          : SetProduct(Denominator(out), Denominator(a), Denominator(b));
    return Normalize(out, degree);
  }

  static void MultiplyInWords(const Product& product, fmpz* out, const fmpz* a, const fmpz* b) {
    const std::size_t degree = product.shares.size();
    const auto coefficient = [&](std::size_t monomial) {
      SignedWide sum = 0;
      for (const auto [left, right] : product.factors[monomial]) {
        sum += SignedWide{a[left]} * b[right];
      }
      return sum;
    };
    std::array<SignedWide, MonomialTable::kMostMonomials>
        excess;  // NOLINT(*-member-init): each is written first.
    for (std::size_t monomial = degree; monomial < product.factors.size(); ++monomial) {
      excess[monomial - degree] = coefficient(monomial);
    }
    for (std::size_t k = 0; k < degree; ++k) {
      SignedWide sum = coefficient(k);
      if (*Fmpz(product.scale) != 1) sum *= *Fmpz(product.scale);
      for (const Share& share : product.shares[k])
        sum += excess[share.excess] * *Fmpz(share.weight);
      Set(out + k, sum);
    }
  }

  void MultiplyIntegers(const Product& product, fmpz* out, const fmpz* a, const fmpz* b) {
    const std::size_t degree = product.shares.size();
    for (std::size_t monomial = 0; monomial < product.factors.size(); ++monomial) {
      fmpz* sum = monomial < degree ? out + monomial : Fmpz(excess_[monomial - degree]);
      const std::vector<MonomialTable::Pair>& pairs = product.factors[monomial];
      SetProduct(sum, a + pairs[0].left, b + pairs[0].right);
      for (std::size_t i = 1; i < pairs.size(); ++i) {
        fmpz_addmul(sum, a + pairs[i].left, b + pairs[i].right);
      }
    }
    for (std::size_t k = 0; k < degree; ++k) {
      if (*Fmpz(product.scale) != 1) SetProduct(out + k, out + k, Fmpz(product.scale));
      for (const Share& share : product.shares[k]) {
        fmpz_addmul(out + k, Fmpz(excess_[share.excess]), Fmpz(share.weight));
      }
    }
  }

  const std::size_t longest_numerator_;                     // In words.
  std::array<Product, kLargestTabledDegree + 1> products_;  // By the degree of the prefix.
  // Scratch integers.
  std::array<Number, MonomialTable::kMostMonomials> excess_;
  std::vector<Number> matrix_;
  Number factor_;
};

}  // namespace

std::unique_ptr<SmallArithmetic> NewSmallRationalArithmetic(
    const std::vector<MonomialTable>& tables) {
  return std::make_unique<RationalArithmetic>(tables);
}

}  // namespace belvedere::core
