#include "core/lang/lineage.h"

#include <unordered_map>
#include <vector>

#include "core/base/context.h"

namespace belvedere::core::lang {

void TracePaths(std::span<Case> cases, const History& splits) {
  std::unordered_map<const Tower*, std::vector<TowerPtr>> paths;
  MemoryCharge memory;
  // A tower is a part of the last split, or extends one.
  const auto path_to = [&](const Tower* tower) {
    Poll();
    while (tower != nullptr && !paths.contains(tower)) tower = tower->parent().get();
    return tower == nullptr ? std::vector<TowerPtr>() : paths[tower];
  };
  for (std::size_t steps = 0; const SplitRecord& split : splits) {
    std::vector<TowerPtr> path = path_to(split.whole.get());
    if (path.empty() || path.back()->height() != split.level) path.emplace_back();
    memory.Set(2 * sizeof(TowerPtr) * (steps += path.size() * split.parts.size()));
    for (const TowerPtr& part : split.parts) {
      path.back() = part->Prefix(split.level);
      paths[part.get()] = path;
    }
  }
  for (Case& found : cases) found.path = path_to(found.tower.get());
}

}  // namespace belvedere::core::lang
