#include "core/chosen/levels.h"

#include <algorithm>
#include <set>
#include <utility>

#include "core/chosen/coordinates.h"
#include "core/factor/factor.h"
#include "core/tower/projection.h"

namespace belvedere::core::chosen {
namespace {

// Such as I, sqrt2 or zeta5. Empty if the number has no such name.
std::string TellingName(const Algebraic& root) {
  if (root.terms().size() != 1 || root.terms().front().coefficient != 1) return "";
  const std::span<const GeneratorPower> factors = root.terms().front().monomial.factors();
  if (factors.size() == 1 && factors.front().generator.is_unity()) {
    const std::uint64_t order = factors.front().exponent.denominator();
    return order == 4 ? "I" : "zeta" + std::to_string(order);
  }
  const auto is_square_root = [](const GeneratorPower& factor) {
    return factor.generator.is_prime() && factor.exponent == Exponent(1, 2);
  };
  if (!std::ranges::all_of(factors, is_square_root)) return "";
  return "sqrt" + (root * root).rational().value().ToString();
}

// The polynomial of a level, over another tower with the same coordinates as its parent.
core::Polynomial PolynomialOver(const TowerPtr& parent, const Tower& level) {
  return {parent, DefiningPolynomial(level).coefficients()};
}

// The levels that are not chosen, over another field that has the coordinates of the chosen ones.
TowerPtr Transplant(const TowerPtr& tower, const TowerPtr& field) {
  const std::vector<const Tower*> levels = tower->Levels();
  const Part whole{tower, Vector(tower->field(), 0)};
  return Rebuild(field, std::span(levels).subspan(field->height()),
                 TailsAndElements(whole, field->height()))
      .tower;
}

// Its own statement, and all that follow, would read `near` as a factor.
void CheckNameOfKeptLevel(const std::string& name) {
  if (name == "near")
    throw Error(Reason::kInvalidTower, "a chosen root of a tower cannot be named `near`");
}

bool IsImplicit(const Tower* level) { return level->choice() && level->choice()->is_implicit; }

}  // namespace

TowerPtr NameLevels(const TowerPtr& tower, std::span<const NamedRoot> roots,
                    const NameTest& is_taken) {
  const std::vector<const Tower*> levels = tower->Levels();
  const auto first = std::ranges::find_if(levels, IsImplicit);
  if (first == levels.end()) return tower;
  std::set<std::string> used;
  for (const Tower* level : levels) {
    if (!IsImplicit(level)) used.insert(level->name());
  }
  const auto is_free = [&](const std::string& name) {
    return !name.empty() && !used.contains(name) && !is_taken(name) &&
           std::ranges::count(roots, name, &NamedRoot::name) == 0;
  };

  const Names hidden = HiddenNames([&](const std::string& name) { return !is_free(name); });

  TowerPtr field = (*first)->parent();
  for (auto level = first; level != levels.end() && (*level)->choice(); ++level) {
    Choice choice = *(*level)->choice();
    std::string name = (*level)->name();
    if (choice.is_implicit) {
      const auto root = std::ranges::find_if(roots, [&](const NamedRoot& named) {
        return named.value.HasFormOf(choice.value) && !used.contains(named.name);
      });
      choice.is_implicit = root == roots.end();
      name = choice.is_implicit ? TellingName(choice.value) : root->name;
      for (std::size_t k = 1; choice.is_implicit && !is_free(name); ++k)
        name = std::string("c").append(std::to_string(k));
      if (choice.is_implicit) choice.hidden = hidden;
      used.insert(name);
    }
    field = ExtendField(field, std::move(name), PolynomialOver(field, **level), std::move(choice));
  }
  return Transplant(tower, field);
}

TowerPtr KeepRoots(const TowerPtr& tower, std::span<const NamedRoot> roots,
                   const NameTest& is_taken) {
  const std::vector<const Tower*> given = tower->Levels();
  if (roots.empty() && std::ranges::none_of(given, IsImplicit)) return tower;
  const TowerPtr named = NameLevels(tower, roots, is_taken);
  const std::vector<const Tower*> levels = named->Levels();
  Embedding embedding(named->Prefix(named->chosen_height()));
  for (const NamedRoot& root : roots) {
    if (std::ranges::count(levels, root.name, &Tower::name) == 0)
      embedding.Adjoin(root.value, root.polynomial);
  }
  const Part part{named, Vector(named->field(), 0)};
  const TowerPtr whole =
      NameLevels(Rebase(part, named->chosen_height(), embedding.field()).tower, roots, is_taken);

  TowerPtr field = whole->Prefix(0);
  for (const Tower* level : whole->Prefix(whole->chosen_height())->Levels()) {
    CheckNameOfKeptLevel(level->name());
    const core::Polynomial f = PolynomialOver(field, *level);
    Algebraic value = SameRoot(ValueAt(f, ChosenRoots(*field)), level->choice()->value);
    field = ExtendField(field, level->name(), f, {std::move(value), /*is_implicit=*/false});
  }
  return Transplant(whole, field);
}

TowerPtr ExtendNear(const TowerPtr& field, std::string name, const core::Polynomial& monic,
                    const Algebraic& target) {
  if (!field->field().is_rational() || field->chosen_height() < field->height()) {
    throw Error(Reason::kInvalidTower,
                "chosen roots are the lowest levels of a tower, and its field is Q");
  }
  CheckNameOfKeptLevel(name);
  const std::vector<PolynomialFactor> factors = Factor(field, monic);
  if (factors.size() != 1 || factors.front().multiplicity != 1) {
    throw Error(Reason::kInvalidTower,
                "the polynomial of a chosen level must be irreducible; in text, any will do");
  }
  const std::vector<Algebraic> roots = RootsOfSquarefree(ValueAt(monic, ChosenRoots(*field)));
  return ExtendField(field, std::move(name), monic,
                     {roots[Nearest(roots, target)], /*is_implicit=*/false});
}

Location Locate(const Tower& level) {
  return Locate(ValueAt(DefiningPolynomial(level), ChosenRoots(*level.parent())),
                level.choice()->value);
}

}  // namespace belvedere::core::chosen
