// Products of matrices over Z.
//
// A long product is taken modulo primes, on the kernel, and lifted. The product of the primes
// exceeds twice the bound inner 2^(bits of a + bits of b) on an entry, so the lift is exact. Where
// the entries are too long or the matrices too thin to repay that, the product is cut into blocks
// that FLINT finishes at once.
//
// The times here are estimates in nanoseconds, which belvedere-fit does not fit.
#include <algorithm>
#include <bit>
#include <cmath>

#include "core/base/context.h"
#include "core/base/ledger.h"
#include "core/field/image_basis.h"
#include "core/field/integer_products.h"
#include "core/field/multimodular.h"
#include "core/field/transform.h"

namespace belvedere::core {
namespace {

// FLINT gets no block that takes longer, unless it is one product of two integers.
constexpr double kBlockNanoseconds = 4e6;

// Part of a product: (rows x inner) at `a`, times (inner x columns) at `b`, to be added at `out`.
struct Block {
  Ptr out;
  const fmpz* a;
  const fmpz* b;
  std::size_t rows;
  std::size_t inner;
  std::size_t columns;

  double terms() const { return static_cast<double>(rows * inner) * static_cast<double>(columns); }
  double entries() const { return static_cast<double>((rows + columns) * inner + rows * columns); }
};

// A matrix of FLINT's that reads another's integers, and does not own them.
class Borrowed {
 public:
  Borrowed(const fmpz* entries, std::size_t rows, std::size_t columns, std::size_t stride)
      : size_(rows * columns), matrix_(fmpz_mat_init, Length(rows), Length(columns)) {
    // A new matrix has its entries in one array, by rows.
    for (std::size_t i = 0; i < rows; ++i)
      std::copy_n(entries + i * stride, columns, matrix_->entries + i * columns);
  }
  Borrowed(const Borrowed&) = delete;
  Borrowed& operator=(const Borrowed&) = delete;
  ~Borrowed() { std::fill_n(matrix_->entries, size_, 0); }

  const fmpz_mat_struct* get() const { return matrix_; }

 private:
  std::size_t size_;
  Owned<fmpz_mat_struct, fmpz_mat_clear> matrix_;
};

class MatrixProduct {
 public:
  MatrixProduct(const Block& whole, Integers a, Integers b)
      : whole_(whole),
        // FLINT sums products of integers that fit its own small form in registers.
        term_time_(
            std::max(a.bits, b.bits) <= FLINT_BITS - 2 ? 1 : IntegerTermTime(a.limbs(), b.limbs())),
        // One bit is for the sign.
        primes_(static_cast<std::size_t>(
            std::ceil(static_cast<double>(a.bits + b.bits + std::bit_width(whole.inner) + 1) /
                      kImageFieldBits))) {}

  void Run() const {
    const double direct = DirectTime(whole_);
    if (direct > kBlockNanoseconds && primes_ <= kImageFieldCount && ImageTime() < direct &&
        whole_.entries() * static_cast<double>(primes_ * sizeof(Word)) < Room() / 2) {
      ByImages();
    } else {
      ByBlocks(whole_);
    }
  }

 private:
  double DirectTime(const Block& block) const {
    constexpr double kEntryNanoseconds = 15;
    return block.terms() * term_time_ + block.entries() * kEntryNanoseconds;
  }

  double ImageTime() const {
    const auto primes = static_cast<double>(primes_);
    constexpr double kPrimeNanoseconds = 2000;  // To set up the field of one prime.
    // For one entry and one prime. The trees of ImageBasis make it grow as log^2.
    const double conversion = 20 + 2 * std::pow(std::log2(primes), 2);
    return primes * (kPrimeNanoseconds + whole_.entries() * conversion +
                     whole_.terms() * ImageField(0)->costs().matrix_term);
  }

  void ByImages() const {
    const auto [out, a, b, rows, inner, columns] = whole_;
    const ImageBasis basis(TransformPrimeList(primes_));
    const auto reduce = [&](const fmpz* entries, std::size_t count) {
      Buffer residues(primes_ * count * sizeof(Word));
      basis.Reduce(residues.as<Word>(), {reinterpret_cast<const Word*>(entries), 1}, count);
      return residues;
    };
    const Buffer left = reduce(a, rows * inner);
    const Buffer right = reduce(b, inner * columns);
    const Buffer product(primes_ * rows * columns * sizeof(Word));
    for (std::size_t k = 0; k < primes_; ++k) {
      Poll();
      ImageField(k)->MultiplyMatrices(
          {product.as<Word>() + k * rows * columns, 1}, {left.as<Word>() + k * rows * inner, 1},
          {right.as<Word>() + k * inner * columns, 1}, rows, inner, columns);
    }
    basis.Lift(out, product.as<Word>(), rows * columns);
  }

  // Halves the longest side.
  void ByBlocks(const Block& block) const {
    const std::size_t longest = std::max({block.rows, block.inner, block.columns});
    if (longest == 1 || DirectTime(block) <= kBlockNanoseconds) return ByFlint(block);
    const std::size_t half = longest / 2;
    Block first = block;
    Block second = block;
    if (longest == block.rows) {
      first.rows = half;
      second.rows -= half;
      second.a += half * whole_.inner;
      second.out = block.out + half * whole_.columns;
    } else if (longest == block.columns) {
      first.columns = half;
      second.columns -= half;
      second.b += half;
      second.out = block.out + half;
    } else {
      first.inner = half;
      second.inner -= half;
      second.a += half;
      second.b += half * whole_.columns;
    }
    ByBlocks(first);
    Poll();
    ByBlocks(second);
  }

  void ByFlint(const Block& block) const {
    const Borrowed left(block.a, block.rows, block.inner, whole_.inner);
    const Borrowed right(block.b, block.inner, block.columns, whole_.columns);
    Owned<fmpz_mat_struct, fmpz_mat_clear> product(fmpz_mat_init, Length(block.rows),
                                                   Length(block.columns));
    fmpz_mat_mul(product, left.get(), right.get());
    for (std::size_t i = 0; i < block.rows; ++i) {
      for (std::size_t j = 0; j < block.columns; ++j)
        Accumulate(block.out + (i * whole_.columns + j), product->entries + i * block.columns + j);
    }
  }

  Block whole_;
  double term_time_;    // Nanoseconds for one product of entries, by FLINT.
  std::size_t primes_;  // As many as ByImages needs.
};

}  // namespace

void MultiplyIntegerMatrices(Ptr out, Integers a, Integers b, std::size_t rows, std::size_t inner,
                             std::size_t columns) {
  if (rows == 0 || inner == 0 || columns == 0) return;
  MatrixProduct({out, a.data, b.data, rows, inner, columns}, a, b).Run();
}

}  // namespace belvedere::core
