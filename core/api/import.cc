#include "belvedere/import.h"

#include <utility>

#include "core/import/import.h"
#include "multipoint_access.h"

namespace belvedere {

Imported Import(const Source& text, const Tower& field, Dialect dialect) {
  using core::import::ShortForm;
  const ShortForm short_form = dialect == Dialect::kAuto       ? ShortForm::kIfItFits
                               : dialect == Dialect::kSingular ? ShortForm::kAlways
                                                               : ShortForm::kNever;
  auto [files, notes] =
      core::import::ImportTowers(text, core::MultipointAccess::FieldOf(field), short_form);
  return {std::move(files), std::move(notes)};
}

}  // namespace belvedere
