#include "core/factor/ideal_lattice.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "core/base/context.h"
#include "core/factor/doubles.h"
#include "core/kernel/lattice.h"
#include "core/kernel/word_modulus.h"
#include "core/modular/integral_form.h"
#include "core/modular/linear_algebra.h"
#include "core/modular/rings.h"

namespace belvedere::core::factor {
namespace {

// A step adds about this much precision, and a double has the other half of its bits to spare.
constexpr double kStepBits = 27;
// A stage ends once its transformation has an entry this large.
constexpr double kLargestOfStage = 0x1p16;
// A step that widens one side of the box by more than this is followed by a reduction of its own.
constexpr double kMostUnbalance = 4;
// Lovász's constant on the way, and at the end.
constexpr double kRoughQuality = 0.6;
constexpr double kFineQuality = 0.99;
// Recognize takes the image of no small element for one about once in this many times.
constexpr double kOddsOfMistake = 0x1p16;

}  // namespace

// Some steps, which are taken in floating point and then applied to the exact basis at once.
class IdealLattice::Stage {
 public:
  Stage(const IdealLattice& lattice, std::uint64_t prime)
      : lattice_(lattice),
        prime_(prime),
        d_(lattice.box_.size()),
        exponent_(lattice.exponent_),
        box_(lattice.BoxFor(Bits())),
        vectors_(d_, d_),
        transformation_(Doubles::Identity(d_)) {
    for (std::size_t i = 0; i < d_; ++i) {
      Poll();
      for (std::size_t m = 0; m < d_; ++m)
        vectors_[i][m] = ScaledDouble(lattice.basis_ + (i * d_ + m), box_[m]);
    }
  }

  std::size_t exponent() const { return exponent_; }
  const Doubles& transformation() const { return transformation_; }

  // Up to the precision `most`. `quotients` are the images of the basis, over p^exponent.
  bool Run(std::size_t most, const Vector& quotients) {
    const double prime_bits = std::log2(static_cast<double>(prime_));
    const auto step = static_cast<std::size_t>(std::max(kStepBits / prime_bits, 1.0));
    const double bits = std::log2(kLargestOfStage) * static_cast<double>(d_);
    most = std::min(most, exponent_ + step + static_cast<std::size_t>(bits / prime_bits));
    quotients_ = RemaindersOf(quotients, PrimePowerRing(prime_, most - exponent_).modulus());
    while (exponent_ < most && transformation_.Largest() < kLargestOfStage) {
      if (!Step(std::min(step, most - exponent_))) return false;
    }
    return true;
  }

  // Takes the combinations of the basis that `change` lists, reduces them, and leaves the final
  // combinations there.
  bool Reduce(Doubles& change, double quality) {
    std::vector<double> lengths(d_);
    if (!kernel::ReduceLattice((change * vectors_)[0], d_, d_, change[0], d_, quality,
                               lengths.data()))
      return false;
    if (!(change.Largest() * transformation_.Largest() * static_cast<double>(d_) <
          kernel::kExactBound))
      return false;
    vectors_ = change * vectors_;
    transformation_ = change * transformation_;
    return true;
  }

 private:
  double Bits() const {
    return static_cast<double>(exponent_) * std::log2(static_cast<double>(prime_));
  }

  // To the combinations of the basis whose images have `step` more factors p.
  bool Step(std::size_t step) {
    const Field& rationals = lattice_.rationals_.field();
    const PrimePowerRing ring(prime_, step);
    const auto index = static_cast<double>(ring.modulus().ToInt64().value());
    // Some image has no further factor p, or the determinant would not grow.
    const PrimePowerRing residue_field(prime_, 1);
    std::size_t pivot = 0;
    while (residue_field.Reduce(rationals.Get(quotients_ + pivot)).sign() == 0) ++pivot;
    Vector ratios(rationals, d_);
    ring.Scale(ratios.data(), RemaindersOf(quotients_, ring.modulus()).data(), d_,
               -ring.Invert(rationals.Get(quotients_ + pivot)));
    Doubles change(d_, d_);
    change[0][pivot] = index;
    for (std::size_t i = 0, row = 1; i < d_; ++i) {
      if (i == pivot) continue;
      change[row][i] = 1;
      change[row++][pivot] = static_cast<double>(rationals.Get(ratios + i).ToInt64().value());
    }
    if (!ReduceWithQuotients(std::move(change))) return false;
    DivideExactly(quotients_.data(), d_, ring.modulus());
    exponent_ += step;
    return Widen() <= kMostUnbalance || ReduceWithQuotients(Doubles::Identity(d_));
  }

  bool ReduceWithQuotients(Doubles change) {
    if (!Reduce(change, kRoughQuality)) return false;
    quotients_ =
        CombineIntegers(lattice_.rationals_.field(), change[0], quotients_.data(), d_, d_, 1);
    return true;
  }

  // Moves to the box of the present precision, and gives the most bits that a side has gained.
  double Widen() {
    const std::vector<double> box = lattice_.BoxFor(Bits());
    double most = 0;
    for (std::size_t m = 0; m < d_; ++m) {
      most = std::max(most, box[m] - box_[m]);
      const double scale = std::exp2(box_[m] - box[m]);
      for (std::size_t i = 0; i < d_; ++i) vectors_[i][m] *= scale;
    }
    box_ = box;
    return most;
  }

  const IdealLattice& lattice_;
  std::uint64_t prime_;
  std::size_t d_;
  std::size_t exponent_;
  std::vector<double> box_;
  Doubles vectors_;         // The basis, with each coordinate over its side of the box.
  Doubles transformation_;  // From the basis at the start. Its entries are exact.
  Vector quotients_;        // As for Run, modulo the precision that this stage may still add.
};

IdealLattice::IdealLattice(const Ring& rationals, std::vector<double> box)
    : rationals_(rationals),
      box_(std::move(box)),
      descending_(box_),
      basis_(Identity(rationals, box_.size()).entries) {
  std::ranges::sort(descending_, std::greater());
}

// All sides shrink or grow alike, but none below 1, since coordinates are integers.
std::vector<double> IdealLattice::BoxFor(double determinant_bits) const {
  double sum = 0;
  double shift = 0;
  for (std::size_t count = 1; count <= descending_.size(); ++count) {
    sum += descending_[count - 1];
    shift = (determinant_bits - sum) / static_cast<double>(count);
    if (count < descending_.size() && descending_[count] + shift <= 0) break;
  }
  std::vector<double> box = box_;
  for (double& side : box) side = std::max(side + shift, 0.0);
  return box;
}

bool IdealLattice::Refine(const Embedding& embedding) {
  const Field& field = rationals_.field();
  const PrimePowerRing& residues = embedding.residues();
  const std::size_t d = box_.size();
  const auto power = [&](std::size_t k) { return PrimePowerRing(residues.prime(), k).modulus(); };
  Vector quotients = embedding.Image(basis_);
  DivideExactly(quotients.data(), d, power(exponent_));
  for (bool is_last = false; !is_last;) {
    Stage stage(*this, residues.prime());
    is_last = exponent_ == residues.exponent();
    if (Doubles none = Doubles::Identity(d);
        !(is_last ? stage.Reduce(none, kFineQuality) : stage.Run(residues.exponent(), quotients)))
      return false;
    basis_ = CombineIntegers(field, stage.transformation()[0], basis_.data(), d, d, d);
    quotients = CombineIntegers(field, stage.transformation()[0], quotients.data(), d, d, 1);
    DivideExactly(quotients.data(), d, power(stage.exponent() - exponent_));
    exponent_ = stage.exponent();
    ReportProgress({Progress::Unit::kPrecisionBits, power(exponent_).bits(), 0});
  }

  const RingMatrix columns = Transpose(rationals_, RingMatrix{d, d, basis_});
  RingMatrix target{d, 1, rationals_.Zero(d)};
  field.Set(target.entries.data(), residues.modulus());
  const PivotTest test = StrictPivots(rationals_);
  std::optional<modular::Solved> solved =
      modular::Solve(*modular::ModelOf(rationals_), columns, &target, test);
  multipliers_ = solved ? std::move(solved->solution.value().entries)
                        : Solve(rationals_, columns, target, test).value().x.entries;
  BELVEDERE_ASSERT(CommonDenominator(multipliers_.data(), d) == 1);
  certain_bits_.assign(d, std::nullopt);
  return true;
}

std::optional<Vector> IdealLattice::Recognize(const Embedding& embedding,
                                              const Vector& images) const {
  const Field& field = rationals_.field();
  const PrimePowerRing& residues = embedding.residues();
  const std::size_t d = box_.size();
  const double most_fraction = std::pow(kOddsOfMistake, -1 / static_cast<double>(d)) / 2;
  Vector numerators(field, images.size() * d);
  for (std::size_t i = 0; i < images.size(); ++i) {
    const Number image = field.Get(images + i);
    for (std::size_t l = 0; l < d; ++l) {
      const Ptr numerator = numerators + (i * d + l);
      residues.Scale(numerator, multipliers_ + l, 1, image);
      if (std::abs(Ratio(field.Get(numerator), residues.modulus())) > most_fraction)
        return std::nullopt;
    }
  }
  Vector coordinates(field, images.size() * d);
  field.MultiplyMatrices(coordinates.data(), numerators.data(), basis_.data(), images.size(), d, d);
  DivideExactly(coordinates.data(), coordinates.size(), residues.modulus());
  return coordinates;
}

std::vector<Number> IdealLattice::Numerators(const Embedding& embedding, std::size_t l,
                                             const Vector& images) const {
  const Field& field = rationals_.field();
  const Number multiplier = field.Get(multipliers_ + l);
  std::vector<Number> numerators(images.size());
  for (std::size_t i = 0; i < images.size(); ++i)
    numerators[i] = embedding.residues().Multiply(field.Get(images + i), multiplier);
  return numerators;
}

// The fraction of an element is the sum of its coordinates times the fractions of the monomials.
double IdealLattice::CertainBits(const Embedding& embedding, std::size_t l) const {
  if (certain_bits_[l]) return *certain_bits_[l];
  const std::vector<Number> numerators = Numerators(embedding, l, embedding.monomials());
  std::vector<double> terms = box_;
  for (std::size_t m = 0; m < terms.size(); ++m) terms[m] += Log2Bound({numerators[m].words(), 2});
  const auto modulus_bits = static_cast<double>(embedding.residues().modulus().bits() - 1);
  return certain_bits_[l].emplace(modulus_bits - modular::LogSum(terms));
}

}  // namespace belvedere::core::factor
