// Arb, for this folder alone. It is a library of its own beside FLINT 2, and part of FLINT 3.
#pragma once

#include "core/chosen/ball/ball.h"
#include "core/field/flint.h"

#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#else
#include <acb.h>
#endif

namespace belvedere::core::chosen {

static_assert(sizeof(acb_struct) == Ball::kWords * sizeof(std::uint64_t));

inline acb_ptr Acb(Ball& z) { return reinterpret_cast<acb_ptr>(z.words()); }
inline acb_srcptr Acb(const Ball& z) { return reinterpret_cast<acb_srcptr>(z.words()); }

}  // namespace belvedere::core::chosen
