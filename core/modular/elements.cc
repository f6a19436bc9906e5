#include "core/modular/elements.h"

#include <utility>

#include "core/modular/driver.h"

namespace belvedere::core::modular {
namespace {

Task InversionTask(const Model& model, const Cleared& a) {
  // In products. A quadratic level is inverted by its norm, which needs no chart.
  constexpr double kWork = 16;
  return {.variables = Variables::kOwn,
          .inputs = {&a.integers},
          .products = model.ring().degree() == 2 ? 1 : kWork,
          .compute = [](const Ring& ring, std::span<Vector> inputs) {
            std::optional<Vector> inverse = ring.Invert(inputs[0].data());
            if (!inverse) throw NonUnitPivot{std::move(inputs[0])};
            return std::move(*inverse);
          }};
}

}  // namespace

bool ProvesUnit(const Model& model, ConstPtr a) {
  const Cleared cleared(model.field(), model.ring().Copy(a));
  return Lifting(model, InversionTask(model, cleared)).Reach(1);
}

std::optional<Vector> GuessInverse(const Model& model, ConstPtr a) {
  const Ring& ring = model.ring();
  const Cleared cleared(ring.field(), ring.Copy(a));
  Lifting lifting(model, InversionTask(model, cleared));
  // An inverse is mostly d times as long as the element, so one prime would seldom do.
  if (!lifting.Reach(std::min(ring.dimension(), kBundleSize))) return std::nullopt;
  std::optional<Vector> inverse = lifting.ByCheck([&](const Vector& guess) {
    return ring.field().Equal(ring.Product(guess, cleared.integers).data(), ring.One().data(),
                              ring.dimension());
  });
  if (inverse) ScaleByNumber(ring.field(), inverse->data(), inverse->size(), cleared.denominator);
  return inverse;
}

}  // namespace belvedere::core::modular
