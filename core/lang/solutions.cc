// Runs a program once at each real or complex solution, with all its roots chosen.
//
// The solutions form a tree: the polynomial of a root depends on the choices before it, and may
// have any number of roots. It is walked depth first. A pass repeats the choices of the one before,
// but for the last that has a next root, so each polynomial is solved once.
#include <utility>

#include "core/base/context.h"
#include "core/chosen/coordinates.h"
#include "core/lang/passes.h"

namespace belvedere::core::lang {
namespace {

class SolutionTree {
 public:
  explicit SolutionTree(Solutions wanted) : wanted_(wanted) {}

  // The root for the next statement of this pass. Nothing if it has none that is wanted.
  std::optional<chosen::NamedRoot> Pick(const chosen::Polynomial& f) {
    if (depth_ == path_.size()) Descend(f);
    const Fork& fork = path_[depth_++];
    if (fork.set.roots.empty()) return std::nullopt;
    return chosen::NamedRoot{"", fork.set.roots[fork.taken], fork.set.polynomial};
  }

  // Between passes. False if that was the last.
  bool Advance() {
    depth_ = 0;
    while (!path_.empty() && ++path_.back().taken >= path_.back().set.roots.size())
      path_.pop_back();
    return !path_.empty();
  }

 private:
  struct Fork {
    chosen::RootSet set;  // With the roots that are wanted, in order.
    std::size_t taken = 0;
  };

  void Descend(const chosen::Polynomial& f) {
    chosen::RootSet set = chosen::FindRootSet(f);
    set.roots =
        wanted_ == Solutions::kReal ? chosen::RealOnes(set.roots) : chosen::InOrder(set.roots);
    path_.push_back({std::move(set)});
    double degree = 1;
    for (const Fork& fork : path_) degree *= static_cast<double>(fork.set.polynomial.size() - 1);
    CheckLimit(degree, &Limits::max_degree, "the degree of the tower");
  }

  Solutions wanted_;
  std::vector<Fork> path_;
  std::size_t depth_ = 0;  // The forks that this pass has reached.
};

// Chooses the roots of the starting tower, and evaluates its elements there. False if it cannot.
bool EnterSolution(const Start& start, Choices& choices) {
  std::vector<chosen::Algebraic> values = chosen::ChosenRoots(*start.tower);
  for (const Tower* level : start.tower->Levels()) {
    if (level->choice()) continue;
    std::optional<chosen::NamedRoot> root =
        choices.pick(chosen::ValueAt(DefiningPolynomial(*level), values));
    if (!root) return false;
    root->name = level->name();
    values.push_back(root->value);
    choices.roots.push_back(*std::move(root));
  }
  for (const Element& input : start.carried)
    choices.inputs.push_back(Value::Algebraic(chosen::ValueAt(input, values)));
  return true;
}

}  // namespace

Statistics RunAtEachSolution(const Program& program, const Start& start) {
  const RunOptions& options = program.options;
  if (!start.tower->field().is_rational())
    throw Error(Reason::kInvalidArgument,
                "GF(p) has no real or complex roots, and so no such solutions");
  if (options.combine || options.paths || !options.conditions.empty()) {
    throw Error(
        Reason::kInvalidArgument,
        "real or complex solutions are taken one by one: they are not combined, and have no "
        "paths or conditions");
  }
  Statistics statistics{.passes = 0, .depth = 1};
  SolutionTree tree(options.solutions);
  do {
    Poll();
    Choices choices;
    choices.pick = [&](const chosen::Polynomial& f) { return tree.Pick(f); };
    if (!EnterSolution(start, choices)) continue;
    Branch branch({start.tower->Prefix(start.tower->chosen_height()), {}});
    std::optional<Case> found = RunPass(program, branch, choices);
    ++statistics.passes;
    if (found && options.on_case) options.on_case(*std::move(found));
    if (options.on_progress) options.on_progress(statistics);
  } while (tree.Advance());
  return statistics;
}

}  // namespace belvedere::core::lang
