#include "core/factor/recombination.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "core/base/context.h"
#include "core/factor/ideal_lattice.h"
#include "core/factor/knapsack.h"
#include "core/factor/subfields.h"
#include "core/ring/division.h"
#include "core/ring/traces.h"

namespace belvedere::core::factor {
namespace {

// Precisions are in bits for each coordinate. The first is enough for factors with tiny ones.
constexpr double kFirstBits = 6;
// It grows this fast up to where the knapsack has evidence, and then more slowly.
constexpr double kFastGrowth = 4;
constexpr double kSlowGrowth = 1.35;
// What a reduced basis loses against a perfect one is about this for each dimension, and some more.
constexpr double kLossPerDimension = 0.08;
constexpr double kLossBits = 6;

// What all pieces share.
class Workspace {
 public:
  Workspace(const Ring& field, Heights::Denominator denominator, const Place& place)
      : field_(field),
        denominator_(Jacobian(field, field.ground())),
        mean_side_(std::reduce(denominator.box.begin(), denominator.box.end()) /
                   static_cast<double>(field.dimension())),
        embedding_(field, place),
        lattice_(field.ground(), std::move(denominator.box)) {
    ScaleByNumber(field.field(), denominator_.data(), denominator_.size(), denominator.multiplier);
  }

  const Ring& field() const { return field_; }
  const Embedding& embedding() const { return embedding_; }
  const IdealLattice& lattice() const { return lattice_; }

  // J, as heights.h has it, and its image.
  const Vector& denominator() const { return denominator_; }
  const Number& denominator_image() const { return denominator_image_; }
  const Vector& inverse_denominator() {
    if (!inverse_) inverse_ = field_.Invert(denominator_.data());
    return inverse_.value();
  }

  // The precision at which J times an algebraic integer of this size is likely to be recognized.
  double PrecisionFor(double bits) const {
    return mean_side_ + bits + kLossBits +
           kLossPerDimension * static_cast<double>(field_.dimension());
  }

  bool Reach(double precision) {
    const double prime_bits = std::log2(static_cast<double>(embedding_.residues().prime()));
    const double exponent = precision * static_cast<double>(field_.dimension()) / prime_bits;
    embedding_.Lift(std::max(static_cast<std::size_t>(exponent), embedding_.residues().exponent()) +
                    1);
    denominator_image_ = field_.field().Get(embedding_.Image(denominator_).data());
    return lattice_.Refine(embedding_);
  }

 private:
  const Ring& field_;
  Vector denominator_;
  std::optional<Vector> inverse_;
  Number denominator_image_;
  double mean_side_;  // Of the box.
  Embedding embedding_;
  IdealLattice lattice_;
};

// The coefficients of F g'/g for a local factor g, from the top. With h that polynomial, h g = F g'
// gives each from those before it.
class LogarithmicDerivative {
 public:
  LogarithmicDerivative(const Ring& rationals, const Vector& whole, const Vector& g)
      : rationals_(rationals.field()),
        whole_(whole),
        g_(g),
        slope_(Derivative(rationals, g)),
        h_(rationals_, whole.size() - 1) {}

  // The one at this distance from the leading coefficient.
  Number Coefficient(const PrimePowerRing& residues, std::size_t distance) {
    const std::size_t m = g_.size() - 1;
    const std::size_t n = h_.size();
    for (; known_ <= distance; ++known_) {
      const std::size_t left = std::min(known_, m);
      const std::size_t right = std::min(known_ + 1, m);
      rationals_.Set(
          h_ + (n - 1 - known_),
          residues.Reduce(ConvolveIntegers(slope_ + (m - right), whole_ + (n - known_), right) -
                          ConvolveIntegers(g_ + (m - left), h_ + (n - known_), left)));
    }
    return rationals_.Get(h_ + (n - 1 - distance));
  }

 private:
  const Field& rationals_;
  const Vector& whole_;
  const Vector& g_;
  Vector slope_;  // g'.
  Vector h_;
  std::size_t known_ = 0;  // The coefficients of h so far, from the top.
};

// The work on one piece, which goes on from precision to precision.
class Recombination {
 public:
  Recombination(Workspace& shared, Heights& heights, const Piece& piece,
                std::span<const Vector> modular)
      : shared_(shared),
        field_(shared.field()),
        polynomial_(piece.polynomial),
        multiple_(piece.polynomial),
        modular_(modular),
        knapsack_(modular.size()) {
    const IntegralMultiple integral =
        heights.Measure(field_, piece.polynomial, piece.roots ? &*piece.roots : nullptr);
    ScaleByNumber(field_.field(), multiple_.data(), multiple_.size(), integral.multiplier);
    // A factor has at most n roots.
    evidence_bits_ = QuotientBits(integral.bits);
    std::ranges::reverse(evidence_bits_);
    for (double& bits : evidence_bits_) bits += std::log2(static_cast<double>(degree() + 1));
  }

  // The precision from which the knapsack is likely to have evidence.
  double PrecisionForEvidence() const {
    const double least = *std::min_element(evidence_bits_.begin() + 1, evidence_bits_.end());
    return shared_.PrecisionFor(least + knapsack_.least_bits() + kLossBits);
  }

  bool is_done() const { return !factors_.empty(); }
  std::vector<Vector> Take() { return std::move(factors_); }

  // Uses the present precision. False if floating point does not suffice.
  bool Advance() {
    Lift();
    tried_.clear();
    if (TryCandidates()) return true;
    const Embedding& embedding = shared_.embedding();
    const IdealLattice& lattice = shared_.lattice();
    Vector whole = image_;  // J F.
    embedding.residues().Scale(whole.data(), whole.data(), whole.size(),
                               shared_.denominator_image());
    std::vector<LogarithmicDerivative> derivatives;
    derivatives.reserve(local_.size());
    for (const Vector& g : local_) derivatives.emplace_back(field_.ground(), whole, g);
    // The leading coefficient is only the degree.
    for (std::size_t distance = 1; distance < degree(); ++distance) {
      Vector images;
      // The last vectors of a reduced basis have the shortest duals.
      for (std::size_t l = field_.dimension(); l-- > 0;) {
        const double bits = lattice.CertainBits(embedding, l) - evidence_bits_[distance];
        if (bits < knapsack_.least_bits()) break;
        if (images.size() == 0) images = Coefficients(derivatives, distance);
        const Knapsack::Outcome outcome = knapsack_.Feed(lattice.Numerators(embedding, l, images),
                                                         embedding.residues().modulus(), bits);
        if (outcome == Knapsack::Outcome::kFailed) return false;
        if (outcome == Knapsack::Outcome::kNothingNew) break;
        if (TryCandidates()) return true;
      }
    }
    return true;
  }

 private:
  std::size_t degree() const { return Degree(field_, multiple_); }

  Vector Coefficients(std::span<LogarithmicDerivative> derivatives, std::size_t distance) const {
    Vector images(field_.field(), derivatives.size());
    for (std::size_t i = 0; i < derivatives.size(); ++i)
      field_.field().Set(images + i,
                         derivatives[i].Coefficient(shared_.embedding().residues(), distance));
    return images;
  }

  void Lift() {
    const Field& rationals = field_.field();
    const PrimePowerRing& residues = shared_.embedding().residues();
    image_ = shared_.embedding().Image(multiple_);
    Vector monic = shared_.embedding().Image(polynomial_);
    residues.Scale(monic.data(), monic.data(), monic.size(),
                   residues.Invert(rationals.Get(monic + degree())));
    local_ = residues.LiftFactors(rationals, monic, modular_);
  }

  // Of some local factors.
  Vector Product(std::span<const std::size_t> indices) const {
    if (indices.size() == 1) return local_[indices.front()];
    const std::size_t half = indices.size() / 2;
    return RemaindersOf(MultiplyPolynomials(field_.ground(), Product(indices.first(half)),
                                            Product(indices.subspan(half))),
                        shared_.embedding().residues().modulus());
  }

  // Whether the knapsack's classes are the factors.
  bool TryCandidates() {
    Knapsack::Classes classes = knapsack_.Candidates();
    if (classes.empty() || classes == tried_) return false;
    tried_ = classes;
    const auto degree_of = [&](const std::vector<std::size_t>& indices) {
      std::size_t sum = 0;
      for (const std::size_t i : indices) sum += local_[i].size() - 1;
      return sum;
    };
    std::ranges::stable_sort(classes, std::greater(), degree_of);
    // Times the leading coefficient of F, a monic factor has algebraic integers as coefficients.
    // Their coordinates are often integers already, and then far shorter than with J.
    return TryFactors(std::span(classes).subspan(1), false) ||
           TryFactors(std::span(classes).subspan(1), true);
  }

  // Whether all of these are factors. What they leave is the last one.
  bool TryFactors(std::span<const std::vector<std::size_t>> classes, bool with_denominator) {
    const Field& rationals = field_.field();
    const PrimePowerRing& residues = shared_.embedding().residues();
    Number scale = rationals.Get(image_ + degree());
    if (with_denominator) scale = residues.Multiply(scale, shared_.denominator_image());
    std::vector<Vector> factors;
    for (const std::vector<std::size_t>& indices : classes) {
      const Vector product = Product(indices);
      Vector tail(rationals, product.size() - 1);
      residues.Scale(tail.data(), product.data(), tail.size(), scale);
      std::optional<Vector> coordinates = shared_.lattice().Recognize(shared_.embedding(), tail);
      if (!coordinates) return false;
      factors.push_back(std::move(*coordinates));
    }

    const Vector lead = field_.Copy(multiple_ + degree() * field_.dimension());
    if (!inverse_lead_) inverse_lead_ = field_.Invert(lead.data());
    const Vector inverse =
        with_denominator ? field_.Product(inverse_lead_.value(), shared_.inverse_denominator())
                         : inverse_lead_.value();
    for (Vector& factor : factors) {
      const std::size_t m = field_.Count(factor);
      Scale(field_, factor.data(), factor.data(), m, inverse.data());
      factor = Resize(field_, factor, m + 1);
      rationals.SetOne(factor + m * field_.dimension());
    }
    Vector rest = multiple_;
    if (!factors.empty()) {
      auto [quotient, remainder] =
          Divide(field_, multiple_, ProductTree(field_, factors).product());
      if (!rationals.IsZero(remainder.data(), remainder.size())) return false;
      rest = std::move(quotient);
    }
    Scale(field_, rest.data(), rest.data(), field_.Count(rest), inverse_lead_.value().data());
    factors.push_back(std::move(rest));
    factors_ = std::move(factors);
    return true;
  }

  Workspace& shared_;
  const Ring& field_;
  const Vector& polynomial_;
  Vector multiple_;  // F.
  std::optional<Vector> inverse_lead_;
  std::span<const Vector> modular_;
  // The sizes of the coefficients of F g'/g for any true factor g, from the top.
  std::vector<double> evidence_bits_;
  Knapsack knapsack_;
  std::vector<Vector> factors_;  // The answer, once it is found.

  // At the present precision.
  Vector image_;  // Of F.
  std::vector<Vector> local_;
  Knapsack::Classes tried_;
};

}  // namespace

std::optional<std::vector<std::vector<Vector>>> RecombineAtPlace(const Ring& field,
                                                                 Heights& heights,
                                                                 std::span<const Piece> pieces,
                                                                 const Place& place) {
  Workspace shared(field, heights.UniversalDenominator(field), place);
  std::vector<Recombination> work;
  work.reserve(pieces.size());
  for (std::size_t i = 0; i < pieces.size(); ++i)
    work.emplace_back(shared, heights, pieces[i], place.factors[i]);
  for (double precision = kFirstBits;;) {
    if (!shared.Reach(precision)) return std::nullopt;
    double wanted = HUGE_VAL;
    for (Recombination& piece : work) {
      if (!piece.is_done() && !piece.Advance()) return std::nullopt;
      if (!piece.is_done()) wanted = std::min(wanted, piece.PrecisionForEvidence());
    }
    if (wanted == HUGE_VAL) break;
    precision = std::clamp(wanted, kSlowGrowth * precision, kFastGrowth * precision);
  }
  std::vector<std::vector<Vector>> factors;
  factors.reserve(work.size());
  for (Recombination& piece : work) factors.push_back(piece.Take());
  return factors;
}

}  // namespace belvedere::core::factor
