// What an import starts from, and what it gives.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/base/ledger.h"
#include "core/tower/tower.h"

namespace belvedere::core::import {

// The field that the towers of a text lie over.
struct Ground {
  // Throws Reason::kInvalidArgument unless it is the tower of `QQ`, `GF(p)` or `GF(p^n, a)`.
  explicit Ground(TowerPtr field);

  std::string FieldStatement() const { return "field " + name + '\n'; }
  // For a tower that begins with the levels of this one.
  std::string FileOf(const Tower& extension) const;

  TowerPtr tower;
  std::string name;
};

struct TowerFiles {
  // Counts the file against the limit on memory.
  void Add(std::string file);

  std::vector<std::string> files;  // One for each list or case.
  std::vector<std::string> notes;  // Sentences on what was renamed or assumed.
  std::size_t bytes = 0;           // Of the files.
  MemoryCharge memory;
};

}  // namespace belvedere::core::import
