#include "belvedere/multipoint.h"

#include <algorithm>
#include <set>
#include <utility>

#include "core/base/context.h"
#include "core/format/multivariate.h"
#include "core/format/printer.h"
#include "core/format/scalars.h"
#include "core/lang/syntax/scanner.h"
#include "core/multipoint/point_set.h"
#include "multipoint_access.h"

namespace belvedere {

namespace mpoly = core::mpoly;
namespace multipoint = core::multipoint;

namespace {

using Passage = core::MultipointAccess;

void CheckRange(std::size_t first, std::size_t count, std::size_t size) {
  if (first > size || count > size - first)
    throw Error(Reason::kIndex,
                "the range passes the end of a list of length " + std::to_string(size));
}

}  // namespace

Scalars Scalars::Parse(const Tower& field, std::span<const std::string_view> numbers) {
  return Passage::Wrap(field, core::format::ReadScalars(Passage::FieldOf(field), numbers));
}

Scalars Scalars::Unpack(const Tower& field, const Coefficients& packed) {
  return Passage::Wrap(field,
                       Passage::FieldOf(field).Unpack(
                           packed, packed.width == 0 ? 0 : packed.data.size() / packed.width));
}

std::size_t Scalars::size() const { return vector_->size(); }

std::string Scalars::Print(std::size_t index, const PrintOptions& options) const {
  CheckRange(index, 1, size());
  return core::format::PrintScalar(Passage::FieldOf(field_), *vector_ + index,
                                   options.signed_residues);
}

Coefficients Scalars::Pack(std::size_t first, std::size_t count) const {
  CheckRange(first, count, size());
  return Passage::FieldOf(field_).Pack(*vector_ + first, count);
}

PolynomialRing::PolynomialRing(const Tower& field, std::vector<std::string> variables)
    : field_(field) {
  Passage::FieldOf(field);
  if (variables.empty()) throw Error(Reason::kInvalidArgument, "there must be a variable");
  core::CheckLimit(static_cast<double>(variables.size()), &Limits::max_height,
                   "the number of variables");
  std::set<std::string_view> seen;
  for (const std::string& name : variables) {
    core::lang::CheckName(name);
    if (!seen.insert(name).second)
      throw Error(Reason::kInvalidArgument, "two variables are called " + core::lang::Quote(name));
  }
  variables_ = std::make_shared<const std::vector<std::string>>(std::move(variables));
}

MultivariatePolynomial MultivariatePolynomial::Parse(const PolynomialRing& ring,
                                                     const Source& expression) {
  return Passage::Wrap(ring, core::format::ReadMultivariate(Passage::FieldOf(ring.field()),
                                                            ring.variables(), expression));
}

MultivariatePolynomial MultivariatePolynomial::FromTerms(const PolynomialRing& ring,
                                                         std::span<const std::uint32_t> exponents,
                                                         std::span<const Scalars> coefficients) {
  const core::Field& field = Passage::FieldOf(ring.field());
  const std::size_t n = ring.variables().size();
  std::vector<core::Vector> runs;
  for (const Scalars& run : coefficients) runs.push_back(Passage::Unwrap(run, ring));
  const core::Vector all = multipoint::Concatenate(field, runs);
  if (exponents.size() != n * all.size()) {
    throw Error(Reason::kInvalidArgument, "each of the " + std::to_string(all.size()) +
                                              " coefficients needs " + std::to_string(n) +
                                              " exponents, and there are " +
                                              std::to_string(exponents.size()));
  }
  if (!exponents.empty()) mpoly::CheckExponent(std::ranges::max(exponents));
  mpoly::Monomials monomials(n);
  for (std::size_t at = 0; at < exponents.size(); at += n) monomials.Add(exponents.subspan(at, n));
  return Passage::Wrap(ring, mpoly::Collect(mpoly::GroundRing(field), monomials, all.data()));
}

std::vector<std::uint32_t> MultivariatePolynomial::exponents() const {
  std::vector<std::uint32_t> all;
  for (std::size_t i = 0; i < terms_->size(); ++i)
    all.insert(all.end(), terms_->monomials[i].begin(), terms_->monomials[i].end());
  return all;
}

Scalars MultivariatePolynomial::coefficients() const {
  return Passage::Wrap(ring_.field(), terms_->coefficients);
}

std::string MultivariatePolynomial::Print(const PrintOptions& options) const {
  return core::format::Print(Passage::FieldOf(ring_.field()), *terms_, ring_.variables(),
                             options.signed_residues);
}

PointSet::PointSet(const PolynomialRing& ring, std::span<const Scalars> runs) : ring_(ring) {
  const core::TowerPtr& ground = core::Access::Unwrap(ring.field());
  const core::Field& field = ground->field();
  const std::size_t n = ring.variables().size();
  std::size_t count = 0;
  for (const Scalars& run : runs) {
    if (run.size() % n != 0) {
      throw Error(Reason::kInvalidArgument,
                  std::to_string(run.size()) + " coordinates are not a whole number of points in " +
                      std::to_string(n) + " variables");
    }
    count += run.size() / n;
  }
  multipoint::Points points;
  for (std::size_t v = 0; v < n; ++v) {
    core::Ptr next = points.columns.emplace_back(core::Vector::Unset(field, count)).data();
    for (const Scalars& run : runs) {
      core::Poll();
      const core::Vector& coordinates = Passage::Unwrap(run, ring);
      for (std::size_t at = v; at < coordinates.size(); at += n, next = next + 1)
        field.Copy(next, coordinates + at, 1);
    }
  }
  const core::FieldPtr shared(ground, &field);
  set_ = field.is_rational() ? multipoint::NewRationalSet(shared, std::move(points))
                             : multipoint::NewFiniteSet(shared, std::move(points));
}

std::size_t PointSet::size() const { return set_->points().size(); }

Scalars PointSet::Coordinates(std::size_t first, std::size_t count) const {
  CheckRange(first, count, size());
  const core::Field& field = Passage::FieldOf(ring_.field());
  const std::size_t n = ring_.variables().size();
  core::Vector rows = core::Vector::Unset(field, count * n);
  for (std::size_t i = 0; i < rows.size(); ++i)
    field.Copy(rows + i, set_->points().columns[i % n] + (first + i / n), 1);
  return Passage::Wrap(ring_.field(), std::move(rows));
}

Scalars PointSet::Evaluate(const MultivariatePolynomial& f, MultipointMethod method) const {
  return Passage::Wrap(ring_.field(), set_->Evaluate(Passage::Unwrap(f, ring_), method));
}

void PointSet::Prepare(std::size_t degree, MultipointMethod method) const {
  const core::Field& field = Passage::FieldOf(ring_.field());
  const mpoly::Monomials dense = mpoly::Simplex(ring_.variables().size(), degree);
  core::Vector coefficients(field, dense.size());
  core::Random random;
  for (std::size_t i = 0; i < dense.size(); ++i) {
    while (field.IsZero(coefficients + i, 1)) field.Randomize(coefficients + i, 1, random);
  }
  set_->Prepare({dense, std::move(coefficients)}, method);
}

MultivariatePolynomial PointSet::VanishingPolynomial(std::span<const std::uint32_t> weights) const {
  const std::size_t n = ring_.variables().size();
  mpoly::WeightedOrder order = {{weights.begin(), weights.end()}};
  if (weights.empty()) order.weights.assign(n, 1);
  if (order.weights.size() != n || std::ranges::max(order.weights) == 0) {
    throw Error(Reason::kInvalidArgument, "give a weight for each of the " + std::to_string(n) +
                                              " variables, and not 0 for all");
  }
  return Passage::Wrap(ring_, set_->Simplest(order).polynomial);
}

}  // namespace belvedere
