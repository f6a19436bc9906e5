// The roots of unity that a number-theoretic transform needs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/base/ledger.h"

namespace belvedere::kernel {

inline constexpr std::uint64_t kTransformPrimeBound = std::uint64_t{1} << 50;

// A prime q < 2^50, with the roots of unity for transforms up to some size.
//
// Block j of a transform is a polynomial modulo x^m - roots[j]^2. Its halves are the blocks 2j and
// 2j + 1, modulo x^(m/2) - roots[j] and x^(m/2) + roots[j]. Roots lie in (-q/2, q/2).
struct RootTable {
  // `size` is a power of two that divides q - 1. Tables are shared while anyone holds them.
  static std::shared_ptr<const RootTable> For(std::uint64_t q, std::size_t size);

  std::uint64_t prime = 0;
  std::vector<double> roots;
  std::vector<double> inverse_roots;
  core::MemoryCharge memory;
};

// The representative of a residue in (-q/2, q/2].
inline double Centered(std::uint64_t a, std::uint64_t q) {
  return a > q / 2 ? -static_cast<double>(q - a) : static_cast<double>(a);
}

}  // namespace belvedere::kernel
