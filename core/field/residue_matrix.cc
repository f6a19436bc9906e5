#include "core/field/residue_matrix.h"

#include <algorithm>

#include "core/base/context.h"
#include "core/field/fitted_costs.h"
#include "core/field/transform.h"
#include "core/kernel/ntt.h"

namespace belvedere::core {
namespace {

// Residues come and go a granule at a time, through the transforms of that size.
constexpr std::size_t kStrip = kernel::kGranule;
// No matrix is kept in this form if it would take more.
constexpr double kMostBytes = 256e6;

std::size_t Strips(std::size_t n) { return (n + kStrip - 1) / kStrip; }

}  // namespace

ResidueMatrix::Costs ResidueMatrix::CostsFor(const Field& field, std::size_t inner,
                                             std::size_t columns) {
  const auto entries = static_cast<double>(inner * Strips(columns) * kStrip);
  const double residues = entries * static_cast<double>(field.TransformPrimes(kStrip, inner));
  return {entries * field.costs().residue + residues * kFitted.pointwise,
          residues * kFitted.pointwise +
              static_cast<double>(Strips(inner) * kStrip) * field.costs().residue +
              static_cast<double>(columns) * field.costs().remainder,
          residues * sizeof(double)};
}

bool ResidueMatrix::Pays(const Field& field, double rows, std::size_t inner, std::size_t columns) {
  if (field.width() == 1 || field.is_rational()) return false;
  const Costs costs = CostsFor(field, inner, columns);
  const double direct = static_cast<double>(columns) *
                        (static_cast<double>(inner) * field.costs().term + field.costs().sum);
  return costs.bytes < kMostBytes && costs.setup + rows * costs.row < rows * direct;
}

ResidueMatrix::ResidueMatrix(const Field& field, ConstPtr entries, std::size_t inner,
                             std::size_t columns)
    : transform_(&field.TransformFor(kStrip, inner)),
      inner_(inner),
      columns_(columns),
      residues_(Strips(columns) * inner * transform_->tables().size() * kStrip * sizeof(double)) {
  const std::size_t primes = transform_->tables().size();
  const Buffer row(primes * kStrip * sizeof(double));
  // FromResidues divides by the size of a transform, so the entries are multiplied by it.
  const auto scale = static_cast<double>(kStrip);
  for (std::size_t strip = 0; strip < Strips(columns); ++strip) {
    for (std::size_t k = 0; k < inner; ++k) {
      Poll();
      transform_->ToResidues(row.as<double>(), entries + (k * columns + strip * kStrip),
                             std::min(kStrip, columns - strip * kStrip));
      for (std::size_t j = 0; j < primes; ++j) {
        kernel::SumOfMultiples(residues_.as<double>() + ((strip * primes + j) * inner + k) * kStrip,
                               row.as<double>() + j * kStrip, 0, &scale, 1, kStrip,
                               transform_->tables()[j]->prime);
      }
    }
  }
}

void ResidueMatrix::Multiply(Ptr out, ConstPtr a, std::size_t rows) const {
  const std::size_t primes = transform_->tables().size();
  const std::size_t stride = Strips(inner_) * kStrip;
  const Buffer buffer((primes + 1) * kStrip * sizeof(double));
  // The residues of one row of `a`: an array of `stride` for each prime.
  const Buffer weights(primes * stride * sizeof(double));
  auto* residues = buffer.as<double>();
  std::fill_n(residues + primes * kStrip, kStrip, 0.0);
  for (std::size_t i = 0; i < rows; ++i) {
    Poll();
    for (std::size_t k = 0; k < inner_; k += kStrip) {
      transform_->ToResidues(residues, a + (i * inner_ + k), std::min(kStrip, inner_ - k));
      for (std::size_t j = 0; j < primes; ++j)
        std::copy_n(residues + j * kStrip, kStrip, weights.as<double>() + j * stride + k);
    }
    for (std::size_t strip = 0; strip < Strips(columns_); ++strip) {
      for (std::size_t j = 0; j < primes; ++j) {
        kernel::SumOfMultiples(residues + j * kStrip,
                               residues_.as<double>() + (strip * primes + j) * inner_ * kStrip,
                               kStrip, weights.as<double>() + j * stride, inner_, kStrip,
                               transform_->tables()[j]->prime);
      }
      transform_->FromResidues(out + (i * columns_ + strip * kStrip), residues, 0,
                               std::min(kStrip, columns_ - strip * kStrip));
    }
  }
}

}  // namespace belvedere::core
