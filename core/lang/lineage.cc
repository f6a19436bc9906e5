// The splits of a run form a tree: each cuts one tower into parts at one level, and a part may be
// extended by further roots before it is cut again. The splits are visited in the order in which
// they were made, so that the path to each whole is known before its parts are given theirs. The
// cost is the total length of the paths, plus the height of the tower for each split and case.
#include "core/lang/lineage.h"

#include <unordered_map>
#include <vector>

#include "core/base/context.h"

namespace belvedere::core::lang {

void TracePaths(std::span<Case> cases, const History& splits) {
  constexpr std::size_t kBytesPerStep = 2 * sizeof(TowerPtr);     // With room for a vector's slack.
  std::unordered_map<const Tower*, std::vector<TowerPtr>> paths;  // To each part of a split.
  MemoryCharge memory;
  // A tower has the path of its longest prefix that is a part. If none is, it was never split off.
  const auto path_to = [&](const Tower* tower) {
    Poll();
    while (tower != nullptr && !paths.contains(tower)) tower = tower->parent().get();
    return tower == nullptr ? std::vector<TowerPtr>() : paths[tower];
  };
  for (std::size_t steps = 0; const SplitRecord& split : splits) {
    std::vector<TowerPtr> path = path_to(split.whole.get());
    // A split at the level of the last step refines that step, and adds none.
    if (path.empty() || path.back()->height() != split.level) path.emplace_back();
    steps += path.size() * split.parts.size();
    memory.Set(kBytesPerStep * steps);
    for (const TowerPtr& part : split.parts) {
      path.back() = part->Prefix(split.level);
      paths[part.get()] = path;
    }
  }
  for (Case& found : cases) found.path = path_to(found.tower.get());
}

}  // namespace belvedere::core::lang
