// Chinese remaindering by its explicit formula. With M the product of the primes, and y_k the
// residue of x (M/q_k)^-1 modulo q_k, x is the sum of the y_k M/q_k modulo M. The sum is taken up a
// binary tree of runs of primes: a leaf has a table of its cofactors, and a node joins the sums L
// and R of its halves as L M_right + R M_left. So an integer costs O(log k) products of its size,
// for k primes, and no division but one with a quotient below k. Each step is one operation of
// GMP's, and polls.
#include "core/field/image_basis.h"

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/field/fields.h"
#include "core/field/isolated.h"
#include "core/field/multimodular.h"
#include "core/kernel/word_modulus.h"
// FLINT's macros come last.
#include "core/field/flint.h"

namespace belvedere::core {
namespace {

// Up to here, a product by a word for each prime costs no more than a tree.
constexpr std::size_t kMostPrimesInLeaf = 64;
// A fraction that leaves this many bits of the modulus unused is seldom an accident.
constexpr std::size_t kMarginBits = 20;

// The primes from `first` on.
struct Node {
  Node(std::span<const std::uint64_t> primes, std::size_t first_prime)
      : first(first_prime), size(primes.size()) {
    if (size > kMostPrimesInLeaf) {
      left = std::make_unique<Node>(primes.first(size / 2), first);
      right = std::make_unique<Node>(primes.subspan(size / 2), first + size / 2);
      fmpz_mul(Fmpz(modulus), Fmpz(left->modulus), Fmpz(right->modulus));
      Poll();
      return;
    }
    modulus = ProductOfPrimes(primes);
    const Magnitude product(Fmpz(modulus));
    limbs = product.size();
    cofactors = Buffer(size * limbs * sizeof(Word));
    for (std::size_t k = 0; k < size; ++k)
      mpn_divexact_1(Cofactor(k), product.data(), Length(limbs), primes[k]);
  }

  bool is_leaf() const { return left == nullptr; }
  mp_limb_t* Cofactor(std::size_t k) const { return cofactors.as<mp_limb_t>() + k * limbs; }

  std::size_t first;
  std::size_t size;
  Number modulus;  // The product of the primes.
  // Of a leaf: modulus / q for each of its primes, in as many limbs as the modulus has.
  std::size_t limbs = 0;
  Buffer cofactors;
  // Of any other node.
  std::unique_ptr<Node> left;
  std::unique_ptr<Node> right;
};

// Multiplies residues by (M/q)^-1 modulo q.
struct Weight {
  kernel::WordModulus modulus;
  Word factor;
};

// `outside` is the product of the primes that the node lacks, modulo its own.
void AppendWeights(std::vector<Weight>& weights, const Node& node, const Number& outside,
                   std::span<const std::uint64_t> primes) {
  Poll();
  if (node.is_leaf()) {
    for (std::size_t k = 0; k < node.size; ++k) {
      const kernel::WordModulus q(primes[node.first + k]);
      const Word cofactor = q.Multiply(fmpz_fdiv_ui(Fmpz(outside), q.value()),
                                       mpn_mod_1(node.Cofactor(k), Length(node.limbs), q.value()));
      weights.push_back({q, n_invmod(cofactor, q.value())});
    }
    return;
  }
  for (const auto& [half, other] : {std::pair(node.left.get(), node.right.get()),
                                    std::pair(node.right.get(), node.left.get())}) {
    Number product;
    fmpz_mul(Fmpz(product), Fmpz(outside), Fmpz(other->modulus));
    Poll();
    fmpz_mod(Fmpz(product), Fmpz(product), Fmpz(half->modulus));
    AppendWeights(weights, *half, product, primes);
  }
}

// Lifts one coefficient at a time, with the scratch space of one thread.
class Lifter {
 public:
  Lifter(const Node& root, std::span<const Weight> weights, ImageBasis::Rows rows)
      : root_(root), weights_(weights), rows_(rows), scratch_(std::bit_width(root.size) + 1) {}

  // The integer of least absolute value.
  void Lift(fmpz* integer, std::size_t index) {
    if (std::ranges::all_of(rows_, [&](const Word* row) { return row[index] == 0; })) {
      CountStep();
      return fmpz_zero(integer);
    }
    Sum(Fmpz(scratch_[0]), root_, index, 1);
    fmpz_smod(integer, Fmpz(scratch_[0]), Fmpz(root_.modulus));
  }

 private:
  void Sum(fmpz* sum, const Node& node, std::size_t index, std::size_t depth) {
    if (node.is_leaf()) {
      // The sum is below `size` times the modulus, so it has one more limb at most.
      std::array<mp_limb_t, kMostPrimesInLeaf + 1> limbs;
      std::fill_n(limbs.begin(), node.limbs + 1, 0);
      for (std::size_t k = 0; k < node.size; ++k) {
        const auto& [q, factor] = weights_[node.first + k];
        limbs[node.limbs] += mpn_addmul_1(limbs.data(), node.Cofactor(k), Length(node.limbs),
                                          q.Multiply(rows_[node.first + k][index], factor));
      }
      fmpz_set_ui_array(sum, limbs.data(), Length(node.limbs + 1));
      return node.size > kBundleSize ? Poll() : CountStep();
    }
    fmpz* half = Fmpz(scratch_[depth]);
    Sum(half, *node.left, index, depth + 1);
    fmpz_mul(sum, half, Fmpz(node.right->modulus));
    Sum(half, *node.right, index, depth + 1);
    fmpz_addmul(sum, half, Fmpz(node.left->modulus));
    Poll();
  }

  const Node& root_;
  std::span<const Weight> weights_;
  ImageBasis::Rows rows_;
  std::vector<Number> scratch_;  // One for each depth in the tree.
};

// Writes the residues of an integer modulo the primes of a node, `stride` words apart.
void ReduceInteger(Word* column, std::size_t stride, const fmpz* integer, const Node& node,
                   std::span<const std::uint64_t> primes) {
  PollAfter(integer);
  if (node.is_leaf()) {
    const bool is_small = fmpz_bits(integer) <= static_cast<std::size_t>(kImageFieldBits);
    for (std::size_t k = node.first; k < node.first + node.size; ++k) {
      column[k * stride] = is_small ? static_cast<Word>(*integer) + (*integer < 0 ? primes[k] : 0)
                                    : fmpz_fdiv_ui(integer, primes[k]);
    }
    return;
  }
  // With many primes, one column alone may touch every page of the residues.
  Poll();
  Number quotient;
  Number remainder;
  for (const Node* half : {node.left.get(), node.right.get()}) {
    fmpz_tdiv_qr(Fmpz(quotient), Fmpz(remainder), integer, Fmpz(half->modulus));
    ReduceInteger(column, stride, Fmpz(remainder), *half, primes);
  }
}

// From a residue and its modulus to the fraction, or to nothing.
std::vector<Vector> ReconstructJob(const Field& rationals, std::span<const Vector* const> inputs) {
  const fmpq* given = Fmpq(inputs[0]->data());
  std::vector<Vector> found;
  fmpq* fraction = Fmpq(found.emplace_back(rationals, 1).data());
  if (fmpq_reconstruct_fmpz(fraction, fmpq_numref(given), fmpq_numref(given + 1)) == 0) return {};
  return found;
}

// The fraction with this residue whose terms together leave the margin, if there is one.
std::optional<Number> Reconstruct(const Field& rationals, const Number& residue,
                                  const Number& modulus) {
  constexpr double kNanosecondsPerBit = 60;
  Vector given(rationals, 2);
  fmpz_mod(fmpq_numref(Fmpq(given + 0)), Fmpz(residue), Fmpz(modulus));
  rationals.Set(given + 1, modulus);
  const std::vector<Vector> found =
      Interruptibly(ReconstructJob, kNanosecondsPerBit * static_cast<double>(modulus.bits()),
                    rationals, {&given});
  if (found.empty()) return std::nullopt;
  const fmpq* fraction = Fmpq(found[0].data());
  if (fmpz_bits(fmpq_numref(fraction)) + fmpz_bits(fmpq_denref(fraction)) + kMarginBits >
      modulus.bits()) {
    return std::nullopt;
  }
  return rationals.Get(found[0].data());
}

// The bits of the modulus M that a residue must leave unused, to be taken for an integer.
//
// If d divides M - 1, then the residue of c/d is -c (M - 1)/d, which is short by the bits of d, and
// no accident. Transform primes make that so for a high power of 2, however many they are. The last
// term grows with M, so that no other denominator can deceive for ever.
std::size_t MarginOfIntegers(const Number& modulus) {
  constexpr std::size_t kBitsPerSpareBit = 256;
  Number even;
  fmpz_sub_ui(Fmpz(even), Fmpz(modulus), 1);
  return kMarginBits + fmpz_val2(Fmpz(even)) + modulus.bits() / kBitsPerSpareBit;
}

// Finds fractions one after another. Their denominators are mostly shared, so it keeps the one
// found so far, and for most residues a product by that gives the numerator.
class Guesser {
 public:
  explicit Guesser(const Number& modulus) : modulus_(modulus), margin_(MarginOfIntegers(modulus)) {}

  const Number& denominator() const { return denominator_; }

  // The numerator over denominator(), which this may change.
  bool Numerator(fmpz* numerator, const Number& residue) {
    Number scaled;
    fmpz_mul(Fmpz(scaled), Fmpz(residue), Fmpz(denominator_));
    PollAfter(Fmpz(scaled));
    fmpz_smod(Fmpz(scaled), Fmpz(scaled), Fmpz(modulus_));
    if (scaled.bits() + margin_ <= modulus_.bits()) {
      fmpz_swap(numerator, Fmpz(scaled));
      return true;
    }
    std::optional<Number> fraction = Reconstruct(*rationals_, scaled, modulus_);
    if (!fraction && denominator_ != 1) {
      // The denominator so far may have nothing to do with this one.
      denominator_ = 1;
      fraction = Reconstruct(*rationals_, residue, modulus_);
    }
    if (!fraction) return false;
    fmpz_mul(Fmpz(denominator_), Fmpz(denominator_), fmpq_denref(Fmpq(*fraction)));
    fmpz_set(numerator, Fmpz(*fraction));
    return true;
  }

 private:
  FieldPtr rationals_ = NewRationalField();
  const Number& modulus_;
  std::size_t margin_;
  Number denominator_ = 1;
};

std::vector<const Word*> RowsOf(const Word* residues, std::size_t primes, std::size_t n) {
  std::vector<const Word*> rows(primes);
  for (std::size_t k = 0; k < primes; ++k) rows[k] = residues + k * n;
  return rows;
}

}  // namespace

struct ImageBasis::State {
  explicit State(std::span<const std::uint64_t> list)
      : primes(list.begin(), list.end()), root(primes, 0) {
    weights.reserve(primes.size());
    AppendWeights(weights, root, 1, primes);
  }

  std::vector<std::uint64_t> primes;
  Node root;
  std::vector<Weight> weights;
};

ImageBasis::ImageBasis(std::span<const std::uint64_t> primes)
    : state_(std::make_unique<State>(primes)) {}

ImageBasis::~ImageBasis() = default;

void ImageBasis::Reduce(Word* residues, ConstPtr integers, std::size_t n) const {
  for (std::size_t i = 0; i < n; ++i)
    ReduceInteger(residues + i, n, fmpq_numref(Fmpq(integers + i)), state_->root, state_->primes);
}

void ImageBasis::Lift(Ptr integers, Rows rows, std::size_t n) const {
  // So many residues take about a millisecond, which repays a change of thread.
  constexpr std::size_t kResiduesInRun = 50'000;
  const std::size_t run = kResiduesInRun / rows.size() + 1;
  ParallelFor((n + run - 1) / run, [&](std::size_t index) {
    Lifter lifter(state_->root, state_->weights, rows);
    for (std::size_t i = index * run; i < std::min(n, (index + 1) * run); ++i) {
      lifter.Lift(fmpq_numref(Fmpq(integers + i)), i);
      fmpz_one(fmpq_denref(Fmpq(integers + i)));
    }
  });
}

void ImageBasis::Lift(Ptr integers, const Word* residues, std::size_t n) const {
  Lift(integers, RowsOf(residues, state_->primes.size(), n), n);
}

bool ImageBasis::Guess(Ptr fractions, Rows rows, std::size_t n, std::size_t& hardest) const {
  Lifter lifter(state_->root, state_->weights, rows);
  Guesser guesser(state_->root.modulus);
  Number residue;
  const auto find_numerator = [&](std::size_t i) {
    lifter.Lift(Fmpz(residue), i);
    fmpz_one(fmpq_denref(Fmpq(fractions + i)));
    return guesser.Numerator(fmpq_numref(Fmpq(fractions + i)), residue);
  };
  if (hardest < n && !find_numerator(hardest)) return false;

  // Lowest terms cost more than all the rest, so they wait until every numerator is found.
  struct Run {
    std::size_t first;
    Number denominator;
  };
  std::vector<Run> runs;
  for (std::size_t i = 0; i < n; ++i) {
    if (!find_numerator(i)) {
      hardest = i;
      return false;
    }
    if (runs.empty() || runs.back().denominator != guesser.denominator())
      runs.push_back({i, guesser.denominator()});
  }
  for (std::size_t end = n; !runs.empty(); end = runs.back().first, runs.pop_back())
    DivideIntegers(fractions + runs.back().first, end - runs.back().first, runs.back().denominator);
  return true;
}

bool ImageBasis::Guess(Ptr fractions, const Word* residues, std::size_t n) const {
  std::size_t hardest = n;
  return Guess(fractions, RowsOf(residues, state_->primes.size(), n), n, hardest);
}

}  // namespace belvedere::core
