// What the fuzz targets share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <iostream>
#include <optional>

#include "belvedere/error.h"
#include "belvedere/scope.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace belvedere::fuzz {

inline void Require(bool truth, const char* claim) {
  if (truth) return;
  std::cerr << "false: " << claim << '\n';
  std::abort();
}

// Runs the work under small limits. Any exception but an Error is a finding, and so is work that
// goes on without polling.
inline std::optional<Error> Bounded(const std::function<void()>& work) {
  int polls = 0;
  const Scope scope({.limits = {.max_degree = 64,
                                .max_height = 8,
                                .max_prime_bits = 130,
                                .max_coefficient_bits = 2000,
                                .max_nesting = 40,
                                .max_call_depth = 20,
                                .max_steps = 20'000,
                                .max_memory = 1 << 24},
                     .cancelled = [&] { return ++polls > 5000; }});
  try {
    work();
  } catch (const Error& error) {
    return error;
  }
  return std::nullopt;
}

// Whether the work was cut short, which says nothing of its input.
inline bool Stopped(const std::optional<Error>& error) {
  return error && (error->reason() == Reason::kLimit || error->reason() == Reason::kCancelled);
}

}  // namespace belvedere::fuzz
