// Number-theoretic transforms modulo a prime q < 2^50, on integers held in doubles.
//
// Arrays are aligned to 64 bytes. The order of the values of a transform depends on the instruction
// set. "Reduced" means an absolute value of at most q/2 + 1.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/kernel/root_table.h"

namespace belvedere::kernel {

// Every size and length is a multiple of this.
inline constexpr std::size_t kGranule = 64;

// Replaces a polynomial of `filled` coefficients, at most q in absolute value, by its reduced
// values at the first `length` roots of x^size - 1. The array has `size` entries, a power of two;
// those from `filled` on need not be set. Time is in proportion to `length` (van der Hoeven's
// truncated transform).
void Forward(double* x, std::size_t size, std::size_t filled, std::size_t length,
             const RootTable& table);

// From `length` values, at most q in absolute value, to `size` times the coefficients of the
// polynomial of that length which has them, again at most q. The array has `size` entries.
void Inverse(double* x, std::size_t size, std::size_t length, const RootTable& table);

// out[i] = the sum over k < count of a[k][offset + i] b[k][offset + i], reduced, for i < length.
// The factors are reduced. With count 1, `out` may be one of them.
void SumOfProducts(double* out, const double* const* a, const double* const* b, std::size_t count,
                   std::size_t offset, std::size_t length, std::uint64_t q);

// The same for `count` granules that lie one after another in each of a and b.
void SumOfGranules(double* out, const double* a, const double* b, std::size_t count,
                   std::uint64_t q);

// out[i] = the sum over k < count of a[k * stride + i] weights[k], reduced, for i < length.
// The weights are reduced, and |a| <= 2^50. With count 1, `out` may be `a`.
void SumOfMultiples(double* out, const double* a, std::size_t stride, const double* weights,
                    std::size_t count, std::size_t length, std::uint64_t q);

}  // namespace belvedere::kernel
