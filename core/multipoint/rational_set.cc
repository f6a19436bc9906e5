// Point sets over Q, which evaluate modulo word primes.
//
// Let the coefficients be integers over D, and a coordinate a_v/b_v have degree d_v. Then the
// value, times D and each b_v^d_v, is an integer. In it, a term with exponents e_v is its
// coefficient times each a_v^e_v b_v^(d_v - e_v). That bound fixes the number of primes, and so
// proves the result. Modulo each prime the points are a set over a finite field, which chooses its
// own method and may keep its own set-up. So the cost is that of one such evaluation, times a
// number of primes that grows with the degree and with the height of the points.
#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <mutex>
#include <utility>

#include "core/base/context.h"
#include "core/base/lazy.h"
#include "core/field/image_basis.h"
#include "core/field/multimodular.h"
#include "core/mpoly/monomial_index.h"
#include "core/multipoint/direct.h"
#include "core/multipoint/point_set.h"
#include "core/ring/product.h"

namespace belvedere::core::multipoint {
namespace {

using Method = MultipointMethod;

// Added to the bound in bits: one for the sign, and one for the rounding of its logarithms.
constexpr double kSpareBits = 2;
// At most half the image fields are planned for, since some may divide a denominator.
constexpr double kMostPrimes = kImageFieldCount / 2.0;
// With no more terms than the first, or more primes for each term than the second, arithmetic on
// the fractions themselves is estimated to cost less than taking them apart.
constexpr std::size_t kMostTermsOnFractions = 16;
constexpr double kMostPrimesPerTerm = 30;
// The sets modulo primes are kept while they take this part of Limits::max_memory, by an estimate
// of their bytes.
constexpr double kImagesShareOfMemory = 1.0 / 16;
constexpr double kBytesPerImage = 4e3;
constexpr double kBytesPerImageCoordinate = 32;
// The points of up to so many bits are one class, and each further class has twice the bits.
constexpr std::size_t kLeastClassBits = 16;

std::uint64_t PrimeOf(const Field& image) {
  return static_cast<std::uint64_t>(image.characteristic().ToInt64().value());
}

// An upper bound on log2 of each of some integers, and 0 at least. Tight for small ones.
double Height(const Field& field, const Vector& integers) {
  constexpr std::size_t kTightToBits = 32;  // Beyond, the fraction of a bit hardly counts.
  const std::size_t bits = Bits(integers.data(), integers.size());
  if (bits > kTightToBits) return static_cast<double>(bits);
  std::int64_t most = 1;
  for (std::size_t i = 0; i < integers.size(); ++i)
    most = std::max(most, std::abs(field.Get(integers + i).ToInt64().value()));
  return std::log2(static_cast<double>(most));
}

// Points of about one height, so that none pays for the primes of a far larger one.
class HeightClass {
 public:
  HeightClass(const Field& field, Points points, double share)
      : field_(field), points_(std::move(points)), share_(share) {
    for (const Vector& column : points_.columns) {
      Vector& denominators = denominators_.columns.emplace_back(field, column.size());
      for (std::size_t i = 0; i < column.size(); ++i)
        field.Set(denominators + i, CommonDenominator(column + i, 1));
      numerators_.columns.push_back(column);
      field.MultiplyEach(numerators_.columns.back().data(), column.data(), denominators.data(),
                         column.size());
      heights_.push_back({Height(field, numerators_.columns.back()), Height(field, denominators)});
    }
  }

  // The points modulo a prime; nothing if it divides a denominator.
  std::optional<Points> Reduce(const FieldPtr& prime_field) const {
    const Ring ground(prime_field);
    const Field& image = *prime_field;
    Points reduced;
    for (std::size_t v = 0; v < points_.variables(); ++v) {
      Vector inverses = Image(image, denominators_.columns[v].data(), points_.size());
      if (!InvertEach(ground, inverses)) return std::nullopt;
      Vector& column =
          reduced.columns.emplace_back(Image(image, numerators_.columns[v].data(), points_.size()));
      image.MultiplyEach(column.data(), column.data(), inverses.data(), column.size());
    }
    return reduced;
  }

  // `cleared` has the coefficients of f, as integers over D.
  Vector Evaluate(const SparsePolynomial& f, const Cleared& cleared, Method method) const {
    const std::optional<std::size_t> wanted = CountPrimes(f, cleared, method);
    if (!wanted) return EvaluateDirectly(field_, f, points_);
    const std::size_t count = points_.size();
    // At each point, the product of the b_v^d_v.
    const Vector scales = EvaluateDirectly(
        field_, mpoly::FromMonomial(mpoly::GroundRing(field_), f.monomials.Degrees()),
        denominators_);
    std::vector<std::uint64_t> primes;
    const Buffer residues(*wanted * count *
                          sizeof(Word));  // Of the integers, for each prime in turn.
    ForEachImage(f, cleared, *wanted,
                 [&](const Field& image, const PointSet& set, const SparsePolynomial& g) {
                   image.MultiplyEach({residues.as<Word>() + primes.size() * count, 1},
                                      set.Evaluate(g, method).data(),
                                      Image(image, scales.data(), count).data(), count);
                   primes.push_back(PrimeOf(image));
                 });
    if (primes.size() < *wanted) return EvaluateDirectly(field_, f, points_);
    Vector values(field_, count);
    ImageBasis(primes).Lift(values.data(), residues.as<Word>(), count);
    DivideEntries(values.data(), values.data(), scales.data(), count);
    ScaleByNumber(field_, values.data(), count, 1 / cleared.denominator);
    return values;
  }

  void Prepare(const SparsePolynomial& model, const Cleared& cleared, Method method) const {
    ForEachImage(model, cleared, CountPrimes(model, cleared, method).value_or(0),
                 [&](const Field& /*image*/, const PointSet& set, const SparsePolynomial& g) {
                   set.Prepare(g, method);
                 });
  }

 private:
  // Bounds on log2 of the |a_v| and of the b_v, for one variable.
  struct Heights {
    double numerator;
    double denominator;
  };

  // The primes that the bound needs, or nothing if f is to be evaluated on the fractions.
  std::optional<std::size_t> CountPrimes(const SparsePolynomial& f, const Cleared& cleared,
                                         Method method) const {
    const auto terms = static_cast<double>(f.size());
    const double bits = static_cast<double>(Bits(cleared.integers.data(), f.size())) +
                        std::log2(terms) + MonomialBits(f.monomials) + kSpareBits;
    const double primes = std::ceil(bits / kImageFieldBits);
    const bool may_be_direct = method == Method::kAuto || method == Method::kDirect;
    const bool is_better_direct =
        f.size() <= kMostTermsOnFractions || primes > kMostPrimesPerTerm * terms;
    if (primes > kMostPrimes || (may_be_direct && is_better_direct)) return std::nullopt;
    CheckVectorBits(bits, 2 * points_.size());  // For the values and their scales.
    return static_cast<std::size_t>(primes);
  }

  // Calls visit(field, points, D f), all modulo a prime, for the first `wanted` primes that divide
  // no denominator of the points; or for fewer, if the image fields run out.
  template <typename Visit>
  void ForEachImage(const SparsePolynomial& f, const Cleared& cleared, std::size_t wanted,
                    const Visit& visit) const {
    for (std::size_t k = 0, done = 0; done < wanted && k < kImageFieldCount; ++k) {
      Poll();
      const std::shared_ptr<const PointSet> set = ImageSet(k, wanted);
      if (set == nullptr) continue;
      const FieldPtr image = ImageField(k);
      const Vector coefficients = Image(*image, cleared.integers.data(), f.size());
      visit(*image, *set, Collect(Ring(image), f.monomials, coefficients.data()));
      ++done;
    }
  }

  // A bound on log2 of the product of the |a_v|^e_v b_v^(d_v - e_v), for any of the monomials.
  double MonomialBits(const Monomials& monomials) const {
    const std::vector<Exponent> degrees = monomials.Degrees();
    double most = 0;
    for (std::size_t i = 0; i < monomials.size(); ++i) {
      double bits = 0;
      for (std::size_t v = 0; v < degrees.size(); ++v) {
        bits += heights_[v].numerator * monomials[i][v] +
                heights_[v].denominator * (degrees[v] - monomials[i][v]);
      }
      most = std::max(most, bits);
    }
    return most;
  }

  // The points over ImageField(index), as one of `count` such sets that share the memory for
  // set-ups. Null for a prime that divides a denominator.
  std::shared_ptr<const PointSet> ImageSet(std::size_t index, std::size_t count) const {
    if (const std::scoped_lock lock(mutex_); images_.contains(index)) return images_[index];
    const FieldPtr image = ImageField(index);
    std::optional<Points> reduced = Reduce(image);
    if (!reduced) return nullptr;
    const double share = share_ / static_cast<double>(count);
    std::shared_ptr<const PointSet> set = NewFiniteSet(image, *std::move(reduced), share);
    const double bytes =
        kBytesPerImage +
        kBytesPerImageCoordinate * static_cast<double>(points_.size() * points_.variables());
    if (bytes * static_cast<double>(index + 1) >
        static_cast<double>(CurrentLimits().max_memory) * kImagesShareOfMemory)
      return set;
    const std::scoped_lock lock(mutex_);
    return images_.emplace(index, std::move(set)).first->second;
  }

  const Field& field_;
  const Points points_;
  const double share_;            // Of the memory for set-ups.
  Points numerators_;             // The a_v,
  Points denominators_;           // and the b_v.
  std::vector<Heights> heights_;  // For each variable.
  mutable std::mutex mutex_;      // Guards images_.
  mutable std::map<std::size_t, std::shared_ptr<const PointSet>>
      images_;  // By the index of the field.
};

class RationalSet final : public PointSet {
 public:
  RationalSet(FieldPtr field, Points points)
      : field_(std::move(field)), points_(std::move(points)) {}

  const Points& points() const override { return points_; }

  Vector Evaluate(const SparsePolynomial& f, Method method) const override {
    Vector values(*field_, points_.size());
    if (f.size() == 0) return values;
    const Cleared cleared(*field_, f.coefficients);
    for (const auto& [indices, members] : classes()) {
      Scatter(*field_, values, members->Evaluate(f, cleared, method).data(), indices);
    }
    return values;
  }

  void Prepare(const SparsePolynomial& model, Method method) const override {
    const Cleared cleared(*field_, model.coefficients);
    for (const auto& [indices, members] : classes()) members->Prepare(model, cleared, method);
  }

  // Modulo a prime the leading monomial can only fall. So the greatest that an image has is a lower
  // bound, and a polynomial that has it and vanishes is the simplest. The images with that monomial
  // are lifted to a guess each time that their number has grown by a quarter, until one vanishes.
  Vanishing Simplest(const WeightedOrder& order) const override {
    const HeightClass whole(*field_, points_, 0);
    std::vector<std::uint64_t> primes;
    std::vector<Vanishing> images;
    for (std::size_t k = 0, guess_at = 1;; ++k) {
      if (k == kImageFieldCount) CheckVectorBits(HUGE_VAL, 1);  // Throws Reason::kLimit.
      const FieldPtr image = ImageField(k);
      const std::optional<Points> reduced = whole.Reduce(image);
      if (!reduced) continue;
      Vanishing found = SimplestVanishing(Ring(image), *reduced, order);
      if (!images.empty() && order.Less(found.leading, images[0].leading)) continue;
      if (!images.empty() && found.leading != images[0].leading) {
        images.clear();
        primes.clear();
      }
      images.push_back(std::move(found));
      primes.push_back(PrimeOf(*image));
      if (primes.size() < guess_at) continue;
      guess_at = primes.size() + primes.size() / 4 + 1;
      std::optional<SparsePolynomial> guess = Guess(images, primes);
      if (guess && field_->IsZero(Evaluate(*guess, Method::kAuto).data(), points_.size()))
        return {*std::move(guess), images[0].leading};
    }
  }

 private:
  // Each with the indices of its points.
  using Classes =
      std::vector<std::pair<std::vector<std::size_t>, std::unique_ptr<const HeightClass>>>;

  const Classes& classes() const {
    return classes_.Get([&] {
      std::map<std::size_t, std::vector<std::size_t>> by_height;
      for (std::size_t i = 0; i < points_.size(); ++i) {
        std::size_t bits = kLeastClassBits;
        for (const Vector& column : points_.columns) bits = std::max(bits, Bits(column + i, 1));
        by_height[std::bit_ceil(bits)].push_back(i);
      }
      Classes made;
      for (auto& [bits, indices] : by_height) {
        const double share =
            static_cast<double>(indices.size()) / static_cast<double>(points_.size());
        auto members =
            std::make_unique<const HeightClass>(*field_, Gather(*field_, points_, indices), share);
        made.emplace_back(std::move(indices), std::move(members));
      }
      return made;
    });
  }

  // A monic polynomial over Q with these images, by rational reconstruction, if that finds one.
  std::optional<SparsePolynomial> Guess(const std::vector<Vanishing>& images,
                                        const std::vector<std::uint64_t>& primes) const {
    mpoly::MonomialIndex support(points_.variables());
    for (const Vanishing& image : images) {
      for (std::size_t i = 0; i < image.polynomial.size(); ++i)
        support.Add(image.polynomial.monomials[i]);
    }
    CheckVectorBits(static_cast<double>(primes.size()) * kImageFieldBits / 2, 4 * support.size());
    std::vector<Word> residues(primes.size() * support.size());
    for (std::size_t k = 0; k < primes.size(); ++k) {
      const SparsePolynomial& image = images[k].polynomial;
      for (std::size_t i = 0; i < image.size(); ++i)
        residues[k * support.size() + support.Add(image.monomials[i])] =
            *(image.coefficients + i).words;
    }
    Vector fractions(*field_, support.size());
    if (!ImageBasis(primes).Guess(fractions.data(), residues.data(), support.size()))
      return std::nullopt;
    if (field_->Get(fractions + support.Add(images[0].leading)) != 1) return std::nullopt;
    return Collect(Ring(field_), support.list(), fractions.data());
  }

  const FieldPtr field_;
  const Points points_;
  Lazy<Classes> classes_;
};

}  // namespace

std::unique_ptr<const PointSet> NewRationalSet(FieldPtr field, Points points) {
  return std::make_unique<const RationalSet>(std::move(field), std::move(points));
}

}  // namespace belvedere::core::multipoint
