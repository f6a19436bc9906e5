#include "core/directed/factorization.h"

#include <utility>

#include "core/directed/panorama.h"
#include "core/directed/radical.h"

namespace belvedere::core {

TowerFactorization::TowerFactorization(TowerPtr tower) : tower_(std::move(tower)) {
  for (const Start& part : Separate(tower_, {})) {
    parts_.push_back(part.tower);
    const std::vector<TowerPtr>& found = trees_.emplace_back(part.tower).fields();
    fields_.insert(fields_.end(), found.begin(), found.end());
  }
}

std::vector<Element> TowerFactorization::Reduce(const Element& a) const {
  const Element x = a.Embed(tower_);
  std::vector<Element> images;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    for (Vector& image : trees_[i].Reduce(Transfer(x.Triangular(), *tower_, *parts_[i]))) {
      images.emplace_back(fields_[images.size()], std::move(image));
    }
  }
  return images;
}

Element TowerFactorization::Recombine(std::span<const Element> images) const {
  // A separable tower is its own only part.
  if (parts_.front()->degree() != tower_->degree()) {
    throw Error(Reason::kInvalidArgument,
                "the tower has repeated roots, so its fields do not determine an element");
  }
  std::vector<Vector> coordinates;
  coordinates.reserve(images.size());
  for (std::size_t i = 0; i < images.size(); ++i)
    coordinates.push_back(images[i].Embed(fields_[i]).Triangular());
  return {tower_, trees_.front().Recombine(std::move(coordinates))};
}

LevelAtPoint FactorOut(const Tower& level, const Tower& point) {
  LevelAtPoint result{0, Transfer(DefiningPolynomial(level), point)};
  // The multiplicity is found bit by bit, from the top. powers[k] is the point's level to the 2^k.
  std::vector<Polynomial> powers{DefiningPolynomial(*point.Prefix(level.height()))};
  while (2 * powers.back().length() - 1 <= result.cofactor.length() &&
         Divide(result.cofactor, powers.back()).remainder.length() == 0) {
    powers.push_back(powers.back() * powers.back());
  }
  for (std::size_t bit = powers.size(); bit-- > 0;) {
    Division division = Divide(result.cofactor, powers[bit]);
    if (division.remainder.length() != 0) continue;
    result.multiplicity += std::size_t{1} << bit;
    result.cofactor = std::move(division.quotient);
  }
  return result;
}

std::size_t Multiplicity(const Tower& tower, const Tower& point) {
  std::size_t multiplicity = 1;
  for (const Tower* level : tower.Levels()) {
    if (!ProvesSeparable(*level)) multiplicity *= FactorOut(*level, point).multiplicity;
  }
  return multiplicity;
}

}  // namespace belvedere::core
