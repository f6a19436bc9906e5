#include "core/import/tower_files.h"

#include <utility>

#include "core/chosen/decimal.h"
#include "core/chosen/levels.h"
#include "core/format/printer.h"
#include "core/lang/ground_field.h"

namespace belvedere::core::import {

Ground::Ground(TowerPtr field) : tower(std::move(field)), name(lang::NameOfField(*tower)) {}

std::string Ground::FileOf(const Tower& extension) const {
  std::string file = FieldStatement();
  for (const Tower* level : extension.Levels()) {
    if (level->height() <= tower->height()) continue;
    file += "root " + level->name() + ": " + format::PrintLevel(*level, /*signed_residues=*/true);
    if (level->choice()) {
      const chosen::Location at = chosen::Locate(*level);
      file += " near " + chosen::PrintExactDecimal(at.real, at.imaginary);
    }
    file += '\n';
  }
  return file;
}

void TowerFiles::Add(std::string file) {
  memory.Set(bytes += file.size());
  files.push_back(std::move(file));
}

}  // namespace belvedere::core::import
