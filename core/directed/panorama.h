// Panoramic evaluation: passes over ever smaller residual branches, until every solution is covered
// ("Directed evaluation", algorithm 3.2).
//
// The passes go in rounds. The first round has the given starts, and each later one the residual
// branches of the round before. Invariant: the starts of a round are disjoint, and with the
// principal branches of the passes so far they cover all solutions.
//
// A residual branch has at most half the degree of the tower that it was split from. So for a fixed
// tower of degree d there are at most log2(d) + 1 rounds, each of total degree at most d, and the
// whole costs O(log d) times one pass (theorem 5.5).
#pragma once

#include <functional>
#include <vector>

#include "core/base/vocabulary.h"
#include "core/directed/branch.h"

namespace belvedere::core {

// Hands the outcome of a pass to its consumer. May be empty.
using Report = std::function<void()>;
// Runs a program on a branch. Passes run side by side on the Scope's threads; their reports run one
// at a time, in an order that does not depend on timing. A pass must not catch exceptions that it
// does not know, such as Abandoned.
using Pass = std::function<Report(Branch&)>;

struct ExploreOptions {
  std::function<void(const Statistics&)> on_progress = nullptr;
  Strategy strategy = Strategy::kDirected;
  History* history = nullptr;  // Receives the splits, which keep all their towers alive.
};

// Runs the pass on the starts, which are disjoint, and on all residual branches that it leaves.
Statistics Explore(std::vector<Start> starts, const Pass& pass, const ExploreOptions& options = {});

// Disjoint separable towers with the solutions of any tower, and the images of `carried` in each. A
// tower that is separable already is returned itself, with what is precomputed for it.
std::vector<Start> Separate(const TowerPtr& tower, const std::vector<Element>& carried,
                            History* history = nullptr);

// A separable factor of the tower of `a` on which it vanishes. `a` is not a unit.
TowerPtr VanishingFactor(const Element& a);

}  // namespace belvedere::core
