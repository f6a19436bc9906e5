#include "core/modular/model.h"

#include <cmath>
#include <memory>

namespace belvedere::core::modular {
namespace {

// A ring keeps its images modulo the first primes, since every computation starts with them.
bool IsWorthKeeping(const Ring& ring, PrimeRun primes) {
  constexpr double kMostBytes = 256e6;
  // For each prime, with the charts that it may come to have.
  const double bytes = 4e3 + 60 * std::pow(static_cast<double>(ring.dimension()), 1.6);
  return primes.first < kBundleSize ||
         (primes.first < kMostKeptPrimes &&
          static_cast<double>(primes.first + primes.count) * bytes <= kMostBytes);
}

AtlasPtr GroundAtlas(FieldPtr field, Plan plan) {
  return std::make_shared<const Atlas>(std::make_shared<const Ring>(std::move(field)), plan);
}

}  // namespace

Model::Model(const Ring& ring, const Model* base, Plan plan)
    : ring_(ring),
      base_(base),
      plan_(plan),
      is_integral_(base == nullptr ||
                   (base->is_integral_ &&
                    CommonDenominator(ring.modulus().data(), ring.modulus().size()) == 1)) {}

const std::optional<IntegralForm>& Model::Form() const {
  return form_.Get([&]() -> std::optional<IntegralForm> {
    if (base_ != nullptr && !base_->has_form()) return std::nullopt;
    return IntegralForm::Of(ring_, base_ != nullptr ? &base_->form() : nullptr);
  });
}

AtlasPtr Model::ImageOver(AtlasPtr below, Variables variables) const {
  const Field& field = below->field();
  const std::optional<Vector> modulus =
      variables == Variables::kScaled && !is_integral_
          ? core::Image(field, form().modulus().data(), form().modulus().size())
          : cleared_modulus_.Get([&] { return Cleared(ring_.field(), ring_.modulus()); })
                .Image(field);
  if (!modulus) throw UnluckyPrime();
  return std::make_shared<const Atlas>(std::move(below), *modulus);
}

AtlasPtr Model::PrivateImage(PrimeRun primes, Variables variables) const {
  return base_ == nullptr ? GroundAtlas(NewImageField(primes), plan_)
                          : ImageOver(base_->PrivateImage(primes, variables), variables);
}

AtlasPtr Model::ImageForReuse(PrimeRun primes, Variables variables) const {
  bool is_shared = primes.first < kBundleSize;
  if (!is_shared && IsWorthKeeping(ring_, primes)) {
    const std::lock_guard lock(mutex_);
    is_shared = asked_[primes.first];
    asked_[primes.first] = true;
  }
  return is_shared ? Image(primes, variables) : PrivateImage(primes, variables);
}

AtlasPtr Model::Image(PrimeRun primes, Variables variables) const {
  if (is_integral_) variables = Variables::kOwn;
  const std::pair key(primes, variables);
  {
    const std::lock_guard lock(mutex_);
    if (const auto kept = images_.find(key); kept != images_.end()) return kept->second;
  }
  AtlasPtr image = base_ == nullptr ? GroundAtlas(ImageField(primes), plan_)
                                    : ImageOver(base_->Image(primes, variables), variables);
  if (!IsWorthKeeping(ring_, primes)) return image;
  const std::lock_guard lock(mutex_);
  return images_.try_emplace(key, std::move(image)).first->second;
}

}  // namespace belvedere::core::modular
