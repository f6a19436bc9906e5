// Small towers over GF(p) for p < 2^64. An element is its residues in [0, p).
//
// A product sums the terms of each excess monomial and reduces that sum modulo p. Then each
// coordinate sums its own terms and its share of the excess, and is reduced once. At degree d that
// is d^2 multiplications, and one for each entry of the table's reductions that is not zero.
#include <algorithm>
#include <array>

#include "core/field/flint.h"
#include "core/field/small_arithmetic.h"
#include "core/kernel/word_modulus.h"

namespace belvedere::core {
namespace {

using kernel::Wide;

// A sum has fewer than 2^kTermBits products: the degree, and one for each excess monomial.
constexpr int kTermBits = 7;
static_assert(MonomialTable::kMostMonomials < 1 << kTermBits);
// Elimination costs the cube of the degree. Past these, Euclid's algorithm is faster: FLINT's for
// one level, and that of the rings for several.
constexpr std::size_t kLargestEliminatedLevel = 4;
constexpr std::size_t kLargestEliminated = 8;

struct Modulus : kernel::WordModulus {
  explicit Modulus(Word p) : WordModulus(p), reciprocal(UINT64_MAX / p) {}

  // Barrett's reduction: the quotient is right, or 1 too small.
  Word ReduceWord(Word x) const {
    const Word remainder = x - static_cast<Word>(Wide{x} * reciprocal >> 64) * value();
    return std::min(remainder, remainder - value());
  }

  Word reciprocal;  // (2^64 - 1)/p, rounded down.
};

// Three ways to hold a sum of products of residues, each for primes of up to kPrimeBits bits.
struct OneWordSum {
  static constexpr int kPrimeBits = (64 - kTermBits) / 2;
  void Add(Word a, Word b) { sum += a * b; }
  Word Reduce(const Modulus& p) const { return p.ReduceWord(sum); }
  Word sum = 0;
};
struct TwoWordSum {
  static constexpr int kPrimeBits = 64 - kTermBits;  // So the sum stays below p 2^64.
  void Add(Word a, Word b) { sum += Wide{a} * b; }
  Word Reduce(const Modulus& p) const { return p.ReduceShort(sum); }
  Wide sum = 0;
};
struct ThreeWordSum {
  void Add(Word a, Word b) {
    carries += static_cast<Word>(__builtin_add_overflow(sum, Wide{a} * b, &sum));
  }
  Word Reduce(const Modulus& p) const { return p.Reduce(carries, sum); }
  Wide sum = 0;
  Word carries = 0;
};

template <typename Sum>
class WordArithmetic final : public SmallArithmetic {
 public:
  WordArithmetic(Word p, const std::vector<MonomialTable>& tables) : p_(p) {
    nmod_init(&flint_modulus_, p);
    for (const MonomialTable& table : tables) {
      BELVEDERE_ASSERT(table.factors.size() <= MonomialTable::kMostMonomials);
      Product& product = products_[table.degree];
      product.factors = table.factors;
      product.shares.resize(table.degree);
      // One level has the excess monomials x^d to x^(2d - 2), and the first gives its polynomial.
      if (table.degree > kLargestEliminatedLevel && table.factors.size() == 2 * table.degree - 1) {
        for (std::size_t k = 0; k < table.degree; ++k) {
          product.level.push_back(p_.Subtract(0, table.reductions.data().words[k]));
        }
        product.level.push_back(1);
      }
      for (std::size_t at = 0; at < table.reductions.size(); ++at) {
        const Word weight = table.reductions.data().words[at];
        if (weight != 0) product.shares[at % table.degree].push_back({at / table.degree, weight});
      }
    }
  }

  std::size_t Load(Word* out, ConstPtr coordinates, std::size_t degree) override {
    Copy(out, {coordinates.words, degree});
    return degree;
  }
  void Store(Ptr coordinates, SmallElement a) override { Copy(coordinates.words, a); }
  void SetInteger(Word* out, std::int64_t value) override {
    const auto bits = static_cast<Word>(value);
    *out = value >= 0 ? p_.ReduceWord(bits) : p_.Subtract(0, p_.ReduceWord(-bits));
  }
  void Copy(Word* out, SmallElement a) override { std::copy_n(a.words, a.degree, out); }

  bool IsZero(SmallElement a) override {
    return std::all_of(a.words, a.words + a.degree, [](Word x) { return x == 0; });
  }

  std::size_t Add(Word* out, SmallElement a, SmallElement b) override {
    return Combine(out, a, b, [p = p_](Word x, Word y) { return p.Add(x, y); });
  }
  std::size_t Subtract(Word* out, SmallElement a, SmallElement b) override {
    return Combine(out, a, b, [p = p_](Word x, Word y) { return p.Subtract(x, y); });
  }

  std::size_t Multiply(Word* out, SmallElement high, SmallElement low) override {
    if (low.degree == 1) {
      for (std::size_t i = 0; i < high.degree; ++i) out[i] = Times(high.words[i], *low.words);
    } else {
      for (std::size_t at = 0; at < high.degree; at += low.degree) {
        MultiplyInPrefix(out + at, high.words + at, low);
      }
    }
    return high.degree;
  }

  std::size_t Invert(Word* out, SmallElement a) override {
    const std::vector<Word>& level = products_[a.degree].level;
    if (level.empty()) return InvertByElimination(out, a);
    std::size_t length = a.degree;
    while (length > 0 && a.words[length - 1] == 0) --length;
    std::fill_n(out, a.degree, 0);
    if (length <= 1)
      return InvertByElimination(out, {a.words, 1}) == kDeclined ? kDeclined : a.degree;
    const bool is_unit =
        _nmod_poly_invmod(Limbs(out), Limbs(a.words), Length(length), Limbs(level.data()),
                          Length(level.size()), flint_modulus_) != 0;
    return is_unit ? a.degree : kDeclined;
  }

 private:
  // Solves a x = 1 by Gauss-Jordan elimination. Rows are scaled rather than divided, so that one
  // inversion modulo p serves all the pivots.
  std::size_t InvertByElimination(Word* out, SmallElement a) {
    const std::size_t d = a.degree;
    if (d > kLargestEliminated) return kDeclined;
    if (d == 1 && *a.words != 0) {
      *out = n_invmod(*a.words, p_.value());
      return 1;
    }
    using Row = std::array<Word, kLargestEliminated + 1>;
    std::array<Row, kLargestEliminated> rows{};
    for (std::size_t j = 0; j < d; ++j) {
      Row monomial{};
      monomial[j] = 1;
      j == 0 ? Copy(out, a) : MultiplyInPrefix(out, monomial.data(), a);
      for (std::size_t i = 0; i < d; ++i) rows[i][j] = out[i];
    }
    rows[0][d] = 1;

    for (std::size_t j = 0; j < d; ++j) {
      std::size_t pivot = j;
      while (pivot < d && rows[pivot][j] == 0) ++pivot;
      if (pivot == d) return kDeclined;
      std::swap(rows[j], rows[pivot]);
      for (std::size_t i = 0; i < d; ++i) {
        if (i == j) continue;
        // Columns before j are zero in both rows, but for the pivot of a row that has had one.
        if (i < j) rows[i][i] = Times(rows[i][i], rows[j][j]);
        for (std::size_t k = j + 1; k <= d; ++k) {
          Sum sum;
          sum.Add(rows[i][k], rows[j][j]);
          sum.Add(rows[j][k], p_.Subtract(0, rows[i][j]));
          rows[i][k] = sum.Reduce(p_);
        }
      }
    }

    // Montgomery's trick: x_i is the right side, times the pivots before i, over those up to i.
    Word pivots = 1;
    for (std::size_t i = 0; i < d; ++i) {
      out[i] = Times(rows[i][d], pivots);
      pivots = Times(pivots, rows[i][i]);
    }
    Word inverse = n_invmod(pivots, p_.value());
    for (std::size_t i = d; i-- > 0;) {
      out[i] = Times(out[i], inverse);
      inverse = Times(inverse, rows[i][i]);
    }
    return d;
  }

  // What an excess monomial adds to one coordinate, for each unit of its own coefficient.
  struct Share {
    std::size_t excess;  // Counted from the first excess monomial.
    Word weight;
  };
  struct Product {
    std::vector<std::vector<MonomialTable::Pair>> factors;
    std::vector<std::vector<Share>> shares;  // By coordinate.
    std::vector<Word> level;  // The polynomial of a prefix that FLINT inverts in, or empty.
  };

  Word Times(Word a, Word b) const {
    Sum sum;
    sum.Add(a, b);
    return sum.Reduce(p_);
  }

  // Coordinates that an operand lacks are zero.
  template <typename Operation>
  static std::size_t Combine(Word* out, SmallElement a, SmallElement b, Operation operation) {
    const std::size_t degree = std::max(a.degree, b.degree);
    for (std::size_t i = 0; i < degree; ++i) {
      out[i] = operation(i < a.degree ? a.words[i] : 0, i < b.degree ? b.words[i] : 0);
    }
    return degree;
  }

  // Both operands have the degree of b.
  void MultiplyInPrefix(Word* __restrict out, const Word* a, SmallElement b) const {
    const Product& product = products_[b.degree];
    const auto coefficient = [&](std::size_t monomial) {
      Sum sum;
      for (const auto [left, right] : product.factors[monomial]) sum.Add(a[left], b.words[right]);
      return sum;
    };
    std::array<Word, MonomialTable::kMostMonomials>
        excess;  // NOLINT(*-member-init): each is written first.
    for (std::size_t monomial = b.degree; monomial < product.factors.size(); ++monomial) {
      excess[monomial - b.degree] = coefficient(monomial).Reduce(p_);
    }
    for (std::size_t k = 0; k < b.degree; ++k) {
      Sum sum = coefficient(k);
      for (const Share& share : product.shares[k]) sum.Add(excess[share.excess], share.weight);
      out[k] = sum.Reduce(p_);
    }
  }

  const Modulus p_;
  nmod_t flint_modulus_{};
  std::array<Product, kLargestTabledDegree + 1> products_;  // By the degree of the prefix.
};

}  // namespace

std::unique_ptr<SmallArithmetic> NewSmallWordArithmetic(const Field& field,
                                                        const std::vector<MonomialTable>& tables) {
  const Word p = fmpz_get_ui(Fmpz(field.characteristic()));
  if (p >> OneWordSum::kPrimeBits == 0) {
    return std::make_unique<WordArithmetic<OneWordSum>>(p, tables);
  }
  if (p >> TwoWordSum::kPrimeBits == 0) {
    return std::make_unique<WordArithmetic<TwoWordSum>>(p, tables);
  }
  return std::make_unique<WordArithmetic<ThreeWordSum>>(p, tables);
}

}  // namespace belvedere::core
