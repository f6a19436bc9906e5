#include "belvedere/import.h"

#include "core/lang/triangular.h"
#include "multipoint_access.h"

namespace belvedere {

Imported Import(const Source& text, const Tower& field, Dialect dialect) {
  return core::lang::ImportTowers(text, core::MultipointAccess::FieldOf(field), dialect);
}

}  // namespace belvedere
