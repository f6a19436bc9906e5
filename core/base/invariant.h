// Assertions of the invariants that algorithms rely on.
//
// They are compiled into every build, and run in a debug build or where the environment has
// BELVEDERE_ASSERTIONS=1, as it does for the tests. Otherwise one costs a load and a branch, so a
// condition may be slow to evaluate. It must have no effect, and must hold whatever the input: a
// user's mistake is an Error, never an assertion.
#pragma once

namespace belvedere::core {

extern const bool kAssertionsRun;

// Names the condition on standard error, and aborts.
[[noreturn, gnu::cold]] void FailAssertion(const char* condition, const char* file, int line);

}  // namespace belvedere::core

#define BELVEDERE_ASSERT(...)                                               \
  (__builtin_expect(::belvedere::core::kAssertionsRun, 0) && !(__VA_ARGS__) \
       ? ::belvedere::core::FailAssertion(#__VA_ARGS__, __FILE__, __LINE__) \
       : void())
