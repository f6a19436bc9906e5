// ImageBasis, as a binary tree of runs of primes. An integer goes down the tree by remainders, and
// its residues come up by Chinese remaindering, two moduli at a time. For k primes either costs
// O(log k) products of integers of 50 k bits.
//
// A leaf is one of FLINT's own trees, and is small enough that FLINT is soon done with it. Above
// the leaves each step is one operation of GMP's, with a poll after it.
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/base/context.h"
#include "core/field/fields.h"
#include "core/field/flint.h"
#include "core/field/isolated.h"
#include "core/field/multimodular.h"

namespace belvedere::core {
namespace {

constexpr std::size_t kMostPrimesInLeaf = 1024;
// A word is written modulo this many primes within a few microseconds.
constexpr std::size_t kFewPrimes = 64;

struct Node {
  explicit Node(std::span<const mp_limb_t> primes) : size(primes.size()) {
    if (size <= kMostPrimesInLeaf) {
      comb.emplace(fmpz_comb_init, primes.data(), Length(size));
      for (const mp_limb_t q : primes) fmpz_mul_ui(Fmpz(modulus), Fmpz(modulus), q);
      return;
    }
    left = std::make_unique<Node>(primes.first(size / 2));
    Poll();
    right = std::make_unique<Node>(primes.subspan(size / 2));
    Poll();
    fmpz_mul(Fmpz(modulus), Fmpz(left->modulus), Fmpz(right->modulus));
    Poll();
    fmpz_invmod(Fmpz(inverse), Fmpz(left->modulus), Fmpz(right->modulus));
  }

  std::size_t size;    // The number of primes.
  Number modulus = 1;  // The product of the primes.
  // Of a leaf.
  std::optional<Owned<fmpz_comb_struct, fmpz_comb_clear>> comb;
  // Of any other node. The inverse is of the left modulus, modulo the right one.
  std::unique_ptr<Node> left;
  std::unique_ptr<Node> right;
  Number inverse;
};

// Converts between integers and columns of residues. It has the scratch space of one thread for a
// node and those below it.
class Converter {
 public:
  explicit Converter(Node& node) : node_(node) {
    if (node.comb) {
      temporary_.emplace(fmpz_comb_temp_init, node.comb->operator->());
    } else {
      left_ = std::make_unique<Converter>(*node.left);
      right_ = std::make_unique<Converter>(*node.right);
    }
  }

  void Reduce(mp_limb_t* column, const fmpz* integer) {
    Poll();
    if (node_.comb) return fmpz_multi_mod_ui(column, integer, *node_.comb, *temporary_);
    Number remainder;
    for (Converter* half : {left_.get(), right_.get()}) {
      fmpz_tdiv_qr(Fmpz(scratch_), Fmpz(remainder), integer, Fmpz(half->node_.modulus));
      half->Reduce(column, Fmpz(remainder));
      column += half->node_.size;
    }
  }

  // The integer of least absolute value.
  void Lift(fmpz* integer, const mp_limb_t* column) {
    node_.size > 1 ? Poll() : CountStep();
    if (node_.comb) return fmpz_multi_CRT_ui(integer, column, *node_.comb, *temporary_, 1);
    // With odd moduli L and R, |x| < L/2 and |t| < R/2 give |x + t L| < L R/2.
    fmpz* t = Fmpz(scratch_);
    left_->Lift(integer, column);
    right_->Lift(t, column + node_.left->size);
    fmpz_sub(t, t, integer);
    fmpz_mul(t, t, Fmpz(node_.inverse));
    Poll();
    fmpz_smod(t, t, Fmpz(node_.right->modulus));
    Poll();
    fmpz_addmul(integer, t, Fmpz(node_.left->modulus));
    Poll();
  }

 private:
  Node& node_;
  std::optional<Owned<fmpz_comb_temp_struct, fmpz_comb_temp_clear>> temporary_;
  std::unique_ptr<Converter> left_;
  std::unique_ptr<Converter> right_;
  Number scratch_;
};

// From a residue and its modulus to the fraction, or to nothing.
std::vector<Vector> ReconstructJob(const Field& rationals, std::span<const Vector* const> inputs) {
  const fmpq* given = Fmpq(inputs[0]->data());
  std::vector<Vector> found;
  fmpq* fraction = Fmpq(found.emplace_back(rationals, 1).data());
  if (fmpq_reconstruct_fmpz(fraction, fmpq_numref(given), fmpq_numref(given + 1)) == 0) return {};
  return found;
}

// The fraction with small terms that has this residue, which is in [0, modulus).
std::optional<Number> Reconstruct(const Number& residue, const Number& modulus) {
  constexpr double kNanosecondsPerBit = 60;
  const FieldPtr rationals = NewRationalField();
  Vector given(*rationals, 2);
  rationals->Set(given + 0, residue);
  rationals->Set(given + 1, modulus);
  const std::vector<Vector> found =
      Interruptibly(ReconstructJob, kNanosecondsPerBit * static_cast<double>(modulus.bits()),
                    *rationals, {&given});
  if (found.empty()) return std::nullopt;
  return rationals->Get(found[0].data());
}

}  // namespace

struct ImageBasis::State {
  explicit State(std::span<const std::uint64_t> list)
      : primes(list.begin(), list.end()), root(primes) {}

  // Calls take(i, integer) for the coefficients in turn, until it returns false.
  template <typename Take>
  bool Lift(const Word* residues, std::size_t n, Take take) {
    Converter converter(root);
    std::vector<mp_limb_t> column(primes.size());
    Number integer;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t k = 0; k < primes.size(); ++k) column[k] = residues[k * n + i];
      converter.Lift(Fmpz(integer), column.data());
      if (!take(i, integer)) return false;
    }
    return true;
  }

  std::vector<mp_limb_t> primes;
  Node root;
};

ImageBasis::ImageBasis(std::span<const std::uint64_t> primes)
    : state_(std::make_unique<State>(primes)) {}

ImageBasis::~ImageBasis() = default;

void ImageBasis::Reduce(Word* residues, ConstPtr integers, std::size_t n) const {
  const std::vector<mp_limb_t>& primes = state_->primes;
  Converter converter(state_->root);
  std::vector<mp_limb_t> column(primes.size());
  for (std::size_t i = 0; i < n; ++i) {
    const fmpz* integer = fmpq_numref(Fmpq(integers + i));
    // An integer below every prime in absolute value needs no division.
    if (fmpz_bits(integer) <= static_cast<std::size_t>(kImageFieldBits)) {
      const slong small = *integer;
      for (std::size_t k = 0; k < primes.size(); ++k)
        column[k] = static_cast<Word>(small) + (small < 0 ? primes[k] : 0);
      primes.size() > kFewPrimes ? Poll() : PollAtStep(i);
    } else {
      converter.Reduce(column.data(), integer);
    }
    for (std::size_t k = 0; k < primes.size(); ++k) {
      // With many primes, the first column alone may touch every page of the residues.
      if (i == 0 && k % kFewPrimes == kFewPrimes - 1) Poll();
      residues[k * n + i] = column[k];
    }
  }
}

void ImageBasis::Lift(Ptr integers, const Word* residues, std::size_t n) const {
  state_->Lift(residues, n, [&](std::size_t i, const Number& integer) {
    fmpq_set(Fmpq(integers + i), Fmpq(integer));
    return true;
  });
}

bool ImageBasis::Guess(Ptr fractions, const Word* residues, std::size_t n) const {
  const Number& modulus = state_->root.modulus;
  // A fraction that leaves this many bits of the modulus unused is seldom an accident.
  constexpr std::size_t kMargin = 20;
  // Denominators are mostly shared. So each residue is multiplied by the denominator found so far,
  // and is reconstructed only if that does not leave a small integer.
  Number denominator = 1;
  return state_->Lift(residues, n, [&](std::size_t i, Number& integer) {
    fmpz_mul(Fmpz(integer), Fmpz(integer), Fmpz(denominator));
    PollAfter(Fmpz(integer));
    fmpz_smod(Fmpz(integer), Fmpz(integer), Fmpz(modulus));
    if (integer.bits() + kMargin > modulus.bits()) {
      fmpz_mod(Fmpz(integer), Fmpz(integer), Fmpz(modulus));
      const std::optional<Number> fraction = Reconstruct(integer, modulus);
      if (!fraction) return false;
      const fmpz* further = fmpq_denref(Fmpq(*fraction));
      if (fmpz_bits(Fmpz(*fraction)) + fmpz_bits(further) + kMargin > modulus.bits()) return false;
      fmpz_mul(Fmpz(denominator), Fmpz(denominator), further);
      fmpz_set(Fmpz(integer), Fmpz(*fraction));
    }
    PollAfter(Fmpz(integer));
    fmpq_set_fmpz_frac(Fmpq(fractions + i), Fmpz(integer), Fmpz(denominator));
    return true;
  });
}

}  // namespace belvedere::core
