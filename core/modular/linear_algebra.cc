// Each image runs the ring's own elimination.
//
// A determinant is lifted by Hadamard's bound, and the solution of a regular system by Cramer's
// rule. The rank has a proof in two halves. One image finds a minor that is a unit there, and so is
// one over Q: the rank is no less at any solution of the tower. That minor then expresses the other
// columns by its own, and an exact product shows that this holds in the other rows too: the rank is
// no more. If the product fails, the image was unlucky, and the next is tried.
#include "core/modular/linear_algebra.h"

#include <algorithm>
#include <functional>
#include <mutex>
#include <numeric>
#include <utility>
#include <variant>

#include "core/modular/driver.h"
#include "core/modular/quotients.h"

namespace belvedere::core::modular {
namespace {

// Direct elimination wins over Q itself up to this many rows or columns, where nothing has time to
// swell, and in any ring for a single one.
bool Declines(const Model& model, const RingMatrix& a) {
  constexpr std::size_t kMostOverQ = 4;
  return std::min(a.rows, a.columns) <= (model.base() == nullptr ? kMostOverQ : 1) ||
         !model.has_form();
}

double SumOfSizes(std::span<const double> bits) {
  double sum = 0;
  for (const double size : bits) sum += std::max(size, 0.0);
  return sum;
}

bool AreEqual(const Ring& ring, const Vector& a, const Vector& b) {
  return a.size() == b.size() && ring.field().Equal(a.data(), b.data(), a.size());
}

// Thrown by the image of a matrix that is singular there, and may be so over Q.
struct SingularImage {};
enum class Known { kRegular, kNothing };

// As Solve, by rows. One image in which `a` is regular proves it so. An image in which it is not is
// unlucky if that is known already, and otherwise ends the work with SingularImage.
std::optional<Quotients> SolveByCramer(const Model& model, const RingMatrix& a, const RingMatrix* b,
                                       const PivotTest& test, Known known) {
  const Ring& ring = model.ring();
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  const std::size_t n = a.rows;
  const std::size_t columns = b != nullptr ? b->columns : n;
  const ClearedRows left(model, a);
  CramerTask cramer{{.inputs = {&left.integers.entries},
                     .products = 2 * EliminationWork(n, n),
                     .compute = {},
                     .test = &test},
                    left.MinorBits(model),
                    {},
                    {}};

  // The rows of b get the factors of those of `a`. What denominators it has then are cleared at
  // once, so that they do not lengthen `a`.
  std::optional<Cleared> right;
  if (b != nullptr) {
    Vector scaled = b->entries;
    for (std::size_t i = 0; i < n; ++i)
      ScaleByNumber(field, scaled + i * columns * d, columns * d, left.denominators[i]);
    right = model.form().Clear(scaled);
    cramer.task.inputs.push_back(&right->integers);
    // A numerator is the sum of a column of b times minors of `a`.
    cramer.bits += std::max(std::ranges::max(model.form().LogNorms(right->integers)), 0.0) +
                   std::log2(static_cast<double>(n));
  }

  cramer.task.compute = [&](const Ring& image, std::span<Vector> inputs) {
    RingMatrix matrix{n, n, std::move(inputs[0])};
    const PivotTest strict = StrictPivots(image);
    const std::optional<Solution> solution =
        b != nullptr ? core::Solve(image, matrix, {n, columns, std::move(inputs[1])}, strict)
                     : Invert(image, std::move(matrix), strict);
    if (!solution && known == Known::kRegular) throw UnluckyPrime();
    if (!solution) throw SingularImage();
    Vector result = Resize(image, solution->x.entries, n * columns + 1);
    image.field().Copy(result + n * columns * d, solution->determinant.data(), d);
    return result;
  };
  cramer.restore = [&](Vector& x) {
    if (right) return ScaleByNumber(field, x.data(), x.size(), 1 / right->denominator);
    for (std::size_t i = 0; i < n * n; ++i)
      ScaleByNumber(field, x + i * d, d, left.denominators[i % n]);
  };
  cramer.check = [&](const Vector& x) {
    const Vector product = Multiply(ring, a, {n, columns, x}).entries;
    return AreEqual(ring, product, b != nullptr ? b->entries : Identity(ring, n).entries);
  };
  return LiftQuotients(model, cramer);
}

// The rank profiles of a matrix in one image after another.
class Profiles {
 public:
  Profiles(const Model& model, const RingMatrix& a, const PivotTest& test)
      : cleared_(model, a),
        lifting_(model, {.inputs = {&cleared_.integers.entries},
                         .products = EliminationWork(a.rows, a.columns),
                         .compute =
                             [this, &a](const Ring& image, std::span<Vector> inputs) {
                               RankProfile profile =
                                   FindRankProfile(image, {a.rows, a.columns, std::move(inputs[0])},
                                                   StrictPivots(image));
                               const std::lock_guard lock(mutex_);
                               profile_ = std::move(profile);
                               return Vector();
                             },
                         .test = &test}) {}

  std::optional<RankProfile> Next() {
    lifting_.Forget();
    if (!lifting_.Reach(1)) return std::nullopt;
    return profile_;
  }

 private:
  ClearedRows cleared_;
  Lifting lifting_;
  std::mutex mutex_;
  RankProfile profile_;
};

// What the columns without a pivot are in terms of those with one, if the profile's rank is right.
enum class Failure { kUnluckyProfile, kGaveUp };
std::variant<Quotients, Failure> Dependencies(const Model& model, const RingMatrix& a,
                                              const RankProfile& profile, const PivotTest& test) {
  const Ring& ring = model.ring();
  const std::size_t rank = profile.rows.size();
  const std::vector<std::size_t> free = Complement(profile.columns, a.columns);
  const std::vector<std::size_t> other_rows = Complement(profile.rows, a.rows);
  std::optional<Quotients> x = Quotients{Vector(), ring.One()};
  if (rank != 0 && !free.empty()) {
    const RingMatrix b = Submatrix(ring, a, profile.rows, free);
    x = SolveByCramer(model, Submatrix(ring, a, profile.rows, profile.columns), &b, test,
                      Known::kRegular);
    if (!x) return Failure::kGaveUp;
  }
  const RingMatrix combined = Multiply(ring, Submatrix(ring, a, other_rows, profile.columns),
                                       {rank, free.size(), x->numerators});
  const RingMatrix wanted = Multiply(
      ring, {other_rows.size() * free.size(), 1, Submatrix(ring, a, other_rows, free).entries},
      {1, 1, x->denominator});
  if (!AreEqual(ring, combined.entries, wanted.entries)) return Failure::kUnluckyProfile;
  return std::move(*x);
}

// Whether each column without a pivot depends only on the pivots before it. An unlucky prime may
// have the right rank, and yet put a pivot too late.
bool IsEchelon(const Ring& ring, const RankProfile& profile, std::size_t columns, const Vector& x) {
  const std::vector<std::size_t> free = Complement(profile.columns, columns);
  for (std::size_t i = 0; i < profile.columns.size(); ++i) {
    for (std::size_t j = 0; j < free.size() && free[j] < profile.columns[i]; ++j) {
      if (!ring.field().IsZero(x + (i * free.size() + j) * ring.dimension(), ring.dimension()))
        return false;
    }
  }
  return true;
}

}  // namespace

ClearedRows::ClearedRows(const Model& model, const RingMatrix& a)
    : integers{a.rows, a.columns, model.ring().Scratch(a.rows * a.columns)} {
  const std::size_t row_size = a.columns * model.ring().dimension();
  for (std::size_t i = 0; i < a.rows; ++i) {
    Cleared row = model.form().Clear(a.entries + i * row_size, a.columns);
    model.field().Copy(integers.entries + i * row_size, row.integers.data(), row_size);
    denominators.push_back(std::move(row.denominator));
  }
  const std::vector<double> norms = model.form().LogNorms(integers.entries);
  for (std::size_t i = 0; i < a.rows; ++i)
    row_bits.push_back(LogLength(std::span(norms).subspan(i * a.columns, a.columns)));
  std::vector<double> column(a.rows);
  for (std::size_t j = 0; j < a.columns; ++j) {
    for (std::size_t i = 0; i < a.rows; ++i) column[i] = norms[i * a.columns + j];
    column_bits.push_back(LogLength(column));
  }
}

double ClearedRows::MinorBits(const Model& model) const {
  return std::min(SumOfSizes(row_bits), SumOfSizes(column_bits)) +
         model.form().HadamardExcess(integers.rows);
}

std::optional<Vector> Determinant(const Model& model, const RingMatrix& a, const PivotTest& test) {
  if (Declines(model, a)) return std::nullopt;
  const Ring& ring = model.ring();
  ClearedRows cleared(model, a);
  // Denominators that go with the columns would lengthen every row.
  if (std::ranges::any_of(cleared.denominators, [](const Number& x) { return x != 1; })) {
    ClearedRows by_columns(model, Transpose(ring, a));
    if (2 * by_columns.MinorBits(model) < cleared.MinorBits(model)) cleared = std::move(by_columns);
  }
  const auto compute = [&](const Ring& image, std::span<Vector> inputs) {
    return core::Determinant(image, {a.rows, a.rows, std::move(inputs[0])}, StrictPivots(image));
  };
  Lifting lifting(model, {.inputs = {&cleared.integers.entries},
                          .products = EliminationWork(a.rows, a.rows),
                          .compute = compute,
                          .test = &test});
  const double bits = cleared.MinorBits(model);
  // A short relation among the columns proves a zero sooner than the bound does.
  if (lifting.SuggestsZero(bits) && Rank(model, a, test).value_or(a.rows) < a.rows)
    return ring.Zero();
  std::optional<Vector> integers = lifting.ByBound(bits);
  if (!integers) return std::nullopt;
  return model.form().Restore(std::move(*integers), std::accumulate(cleared.denominators.begin(),
                                                                    cleared.denominators.end(),
                                                                    Number(1), std::multiplies()));
}

std::optional<std::size_t> Rank(const Model& model, const RingMatrix& a, const PivotTest& test) {
  if (Declines(model, a)) return std::nullopt;
  for (Profiles profiles(model, a, test); std::optional<RankProfile> profile = profiles.Next();) {
    const std::size_t rank = profile->rows.size();
    if (rank == std::min(a.rows, a.columns)) return rank;
    // A wide matrix has fewer relations among its rows.
    const auto proof = a.columns <= a.rows ? Dependencies(model, a, *profile, test)
                                           : Dependencies(model, Transpose(model.ring(), a),
                                                          {profile->columns, profile->rows}, test);
    if (std::holds_alternative<Quotients>(proof)) return rank;
    if (std::get<Failure>(proof) == Failure::kGaveUp) break;
  }
  return std::nullopt;
}

std::optional<RingMatrix> Kernel(const Model& model, const RingMatrix& a, const PivotTest& test) {
  if (Declines(model, a)) return std::nullopt;
  const Ring& ring = model.ring();
  for (Profiles profiles(model, a, test); std::optional<RankProfile> profile = profiles.Next();) {
    auto proof = Dependencies(model, a, *profile, test);
    Quotients* x = std::get_if<Quotients>(&proof);
    if (x == nullptr && std::get<Failure>(proof) == Failure::kGaveUp) break;
    if (x != nullptr && IsEchelon(ring, *profile, a.columns, x->numerators))
      return KernelBasis(ring, profile->columns, a.columns, DivideOut(ring, std::move(*x)));
  }
  return std::nullopt;
}

std::optional<Solved> Solve(const Model& model, const RingMatrix& a, const RingMatrix* b,
                            const PivotTest& test) {
  if (Declines(model, a) || (b != nullptr && b->columns == 0)) return std::nullopt;
  std::optional<Quotients> x;
  try {
    x = SolveByCramer(model, a, b, test, Known::kNothing);
  } catch (const SingularImage&) {
    const std::optional<std::size_t> rank = Rank(model, a, test);
    if (!rank) return std::nullopt;
    if (*rank < a.rows) return Solved{};
    x = SolveByCramer(model, a, b, test, Known::kRegular);
  }
  if (!x) return std::nullopt;
  return Solved{RingMatrix{a.rows, b != nullptr ? b->columns : a.rows,
                           DivideOut(model.ring(), std::move(*x))}};
}

}  // namespace belvedere::core::modular
