// Chosen roots as levels of a tower, for sessions, and for where they meet roots that are not
// chosen.
//
// Invariant: the chosen levels of a tower are its lowest, and make a field. So no test splits them,
// and the ring reading is exact there. A root that is not chosen must lie above them: whether a,
// with a^2 = 2, is sqrt(2) then splits the level of a, into two cases.
//
// To keep that, the polynomial of a new level is factored, and balls find the factor of the root.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/chosen/expression.h"
#include "core/chosen/polynomial.h"
#include "core/tower/polynomial.h"

namespace belvedere::core {

// What a chosen level stands for.
struct Choice {
  chosen::Algebraic value;
  // Whether it is there only because a run needed it. Text then shows its value, not its name.
  bool is_implicit;
  chosen::Names hidden = {};  // For that text: what the names of the run hide.
};

namespace chosen {

// Those of the chosen levels of the tower, from the lowest.
std::vector<Algebraic> ChosenRoots(const Tower& tower);

// Adds a chosen level to a tower of such. The polynomial is monic and irreducible.
TowerPtr ExtendField(const TowerPtr& field, std::string name, const core::Polynomial& polynomial,
                     Choice choice);

// Nothing if the argument depends on a root that is not chosen. The field is Q.
std::optional<Algebraic> ValueOf(const Element& a);
std::optional<Polynomial> ValueOf(const core::Polynomial& f);

// A tower of chosen levels, which grows to hold the numbers that it is given. The new levels are
// implicit, and have no names yet (levels.h).
class Embedding {
 public:
  explicit Embedding(TowerPtr field);

  const TowerPtr& field() const { return field_; }

  // In a prefix of the field, as the call leaves it.
  Element Express(const Algebraic& a);
  core::Polynomial Express(const Polynomial& f);

  // Makes a level of a root of f, though it be of degree 1.
  void Adjoin(const Algebraic& root, const Polynomial& f);

 private:
  Element ExpressMonomial(const Monomial& monomial);
  // The generator to the power 1 / denominator.
  Element ExpressGenerator(const Generator& generator, std::uint64_t denominator);
  // Of one term, which is a root of what `annihilator` gives.
  Element ExpressRoot(const Algebraic& root, const std::function<core::Polynomial()>& annihilator);
  core::Polynomial IrreducibleFactorAt(const Algebraic& root, const core::Polynomial& f) const;
  Element AddLevel(const core::Polynomial& irreducible, const Algebraic& root);
  void Remember(const Algebraic& value, const Element& element);

  TowerPtr field_;
  std::map<Monomial, Element> known_;
};

}  // namespace chosen
}  // namespace belvedere::core
