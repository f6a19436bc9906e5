// Runs a tree once, in a tower read as a ring.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "core/lang/compile/compiler.h"
#include "core/lang/run/interpreter.h"

namespace belvedere::core::lang {

// The values of a tree that holds `count` expressions, one after another, and no statement.
inline std::vector<Value> ValuesInRing(Syntax syntax, std::uint32_t count, const Texts& texts,
                                       const TowerPtr& tower, const Lookup& lookup = {}) {
  syntax.nodes.push_back({NodeKind::kReturn, syntax.nodes.back().offset, 0, count});
  RingReading reading(tower);
  const Executable program(Compile(std::move(syntax), texts, *tower, lookup));
  return Interpret(program, texts, reading).values;
}

// The tower that a tree of `root` statements makes of the given one.
inline TowerPtr TowerInRing(Syntax roots, const Texts& texts, const TowerPtr& tower) {
  RingReading reading(tower);
  Interpret(Executable(Compile(std::move(roots), texts, *tower)), texts, reading);
  return reading.ambient();
}

}  // namespace belvedere::core::lang
