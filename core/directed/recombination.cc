#include "core/directed/recombination.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "core/factor/factor_tree.h"

namespace belvedere::core {
namespace {

using Levels = std::vector<const Tower*>;

// The levels that were adjoined after the split.
Levels LevelsAbove(const Tower& tower, const SplitRecord& split) {
  Levels levels = tower.Levels();
  levels.erase(levels.begin(), levels.begin() + static_cast<std::ptrdiff_t>(split.whole->height()));
  return levels;
}

// Undoes one split. Levels that were adjoined after it are recombined like the elements, which
// needs them to have the same degrees in all parts.
std::optional<Part> Join(const SplitRecord& split, const std::vector<const Part*>& parts) {
  const Levels above = LevelsAbove(*parts.front()->tower, split);
  std::vector<TowerPtr> siblings;
  std::vector<Vector> images;
  for (const Part* part : parts) {
    const Levels own = LevelsAbove(*part->tower, split);
    const auto alike = [](const Tower* a, const Tower* b) {
      return a->level_degree() == b->level_degree();
    };
    if (!std::equal(own.begin(), own.end(), above.begin(), above.end(), alike)) return std::nullopt;
    siblings.push_back(part->tower->Prefix(split.level));
    images.push_back(TailsAndElements(*part, split.whole->height()));
  }
  Vector joined;
  if (images.front().size() != 0) joined = RecombineLevel(siblings, std::move(images));
  return Rebuild(split.whole, above, joined);
}

}  // namespace

std::optional<Part> Recombine(const History& history, std::vector<Part> parts) {
  // For each tower, the index of the last entry of `parts` that has it as a prefix. Invariant: when
  // a split is undone, all that lay within each of its parts has been joined, and is that entry.
  std::unordered_map<const Tower*, std::size_t> latest;
  std::size_t open = 0;  // The entries that have not been joined into a later one.
  const auto enter = [&](std::size_t index) {
    for (const Tower* level : parts[index].tower->Levels()) latest[level] = index;
    ++open;
  };
  for (std::size_t i = 0; i < parts.size(); ++i) enter(i);
  for (auto split = history.rbegin(); split != history.rend(); ++split) {
    std::vector<const Part*> pieces;
    for (const TowerPtr& tower : split->parts) {
      const auto found = latest.find(tower.get());
      if (found == latest.end()) return std::nullopt;
      pieces.push_back(&parts[found->second]);
    }
    std::optional<Part> joined = Join(*split, pieces);
    if (!joined) return std::nullopt;
    for (const TowerPtr& tower : split->parts) parts[latest[tower.get()]].elements = Vector();
    open -= pieces.size();
    parts.push_back(std::move(*joined));
    enter(parts.size() - 1);
  }
  if (open != 1) return std::nullopt;
  return std::move(parts.back());
}

}  // namespace belvedere::core
