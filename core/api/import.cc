#include "belvedere/import.h"

#include <utility>

#include "access.h"
#include "core/import/import.h"

namespace belvedere {
namespace {

using core::import::Ground;
using core::import::ShortForm;

ShortForm ShortFormOf(Dialect dialect) {
  if (dialect == Dialect::kAuto) return ShortForm::kIfItFits;
  return dialect == Dialect::kSingular ? ShortForm::kAlways : ShortForm::kNever;
}

Imported Wrap(core::import::TowerFiles towers) {
  return {std::move(towers.files), std::move(towers.notes)};
}

}  // namespace

Imported Import(const Source& text, const Tower& field, Dialect dialect) {
  return Wrap(
      core::import::ImportTowers(text, Ground(core::Access::Unwrap(field)), ShortFormOf(dialect)));
}

Imported ImportCases(const Source& text, const std::optional<Tower>& field, Dialect dialect) {
  std::optional<Ground> ground;
  if (field) ground.emplace(core::Access::Unwrap(*field));
  return Wrap(core::import::ImportCases(text, ground, ShortFormOf(dialect)));
}

}  // namespace belvedere
