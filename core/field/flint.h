// FLINT, for this folder and core/chosen/ball alone, with the differences between its releases
// from 2.9 on. Include it last: FLINT 2.9 defines `ulong` and `slong` as macros.
#pragma once

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_vec.h>
#include <flint/fq.h>
#include <flint/nmod.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

#include <cstddef>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/field/number.h"
#include "core/field/vector.h"

namespace belvedere::core {

static_assert(sizeof(fmpq) == 2 * sizeof(Word) && sizeof(mp_limb_t) == sizeof(Word));

inline fmpq* Fmpq(Number& a) { return reinterpret_cast<fmpq*>(a.words()); }
inline const fmpq* Fmpq(const Number& a) { return reinterpret_cast<const fmpq*>(a.words()); }
inline fmpq* Fmpq(Ptr a) { return reinterpret_cast<fmpq*>(a.words); }
inline const fmpq* Fmpq(ConstPtr a) { return reinterpret_cast<const fmpq*>(a.words); }

// The numerator; an integer is a Number whose numerator alone is written.
inline fmpz* Fmpz(Number& a) { return fmpq_numref(Fmpq(a)); }
inline const fmpz* Fmpz(const Number& a) { return fmpq_numref(Fmpq(a)); }

inline mp_limb_t* Limbs(Word* words) { return reinterpret_cast<mp_limb_t*>(words); }
inline const mp_limb_t* Limbs(const Word* words) {
  return reinterpret_cast<const mp_limb_t*>(words);
}

inline slong Length(std::size_t n) { return static_cast<slong>(n); }

// To be called after each step of a loop over coefficients, with the largest number that it met. A
// step on a large number always polls. Those on small ones are quick and allocate nothing, so few
// of them do.
inline void PollAfter(const fmpz* a) { COEFF_IS_MPZ(*a) ? Poll() : CountStep(); }
inline void PollAfter(const fmpq* a) {
  COEFF_IS_MPZ(*fmpq_denref(a)) ? Poll() : PollAfter(fmpq_numref(a));
}

// The limbs of the absolute value of an integer, which must outlive it. Zero has none.
class Magnitude {
 public:
  explicit Magnitude(const fmpz* a) {
    if (COEFF_IS_MPZ(*a)) {
      large_ = COEFF_TO_PTR(*a)->_mp_d;
      size_ = mpz_size(COEFF_TO_PTR(*a));
    } else {
      small_ = static_cast<mp_limb_t>(*a < 0 ? -*a : *a);
      size_ = small_ == 0 ? 0 : 1;
    }
  }

  const mp_limb_t* data() const { return large_ != nullptr ? large_ : &small_; }
  std::size_t size() const { return size_; }

 private:
  const mp_limb_t* large_ = nullptr;
  mp_limb_t small_ = 0;
  std::size_t size_;
};

// Owns a FLINT object, and converts to the pointer that FLINT's functions take.
template <typename T, auto kClear>
class Owned {
 public:
  template <typename Init, typename... Arguments>
  explicit Owned(Init init, Arguments... arguments) {
    init(&object_, arguments...);
  }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { kClear(&object_); }

  operator T*() { return &object_; }              // NOLINT(google-explicit-constructor)
  operator const T*() const { return &object_; }  // NOLINT(google-explicit-constructor)
  T* operator->() { return &object_; }

 private:
  T object_;
};

}  // namespace belvedere::core
