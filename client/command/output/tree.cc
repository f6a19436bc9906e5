#include "client/command/output/tree.h"

#include <utility>

namespace belvedere::command {

void SplitTree::Add(const v1::Case& found) {
  std::size_t node = 0;
  for (const std::string& factor : found.path()) {
    const auto [child, is_new] = children_.try_emplace({node, factor}, nodes_.size());
    if (is_new) {
      nodes_[node].children.push_back(child->second);
      nodes_.push_back({factor + " = 0"});
    }
    node = child->second;
  }
  nodes_[node].label +=
      ": case " + std::to_string(++cases_) + (found.has_undefined() ? ", undefined" : "");
}

void SplitTree::Draw(std::ostream& out) const {
  if (cases_ == 0) return;
  struct Line {
    std::size_t node;
    std::string margin;
    std::string below;  // The margin of its children.
  };
  out << '\n';
  for (std::vector<Line> pending = {{0, "", ""}}; !pending.empty();) {
    const Line line = std::move(pending.back());
    pending.pop_back();
    out << line.margin << nodes_[line.node].label << '\n';
    const std::vector<std::size_t>& children = nodes_[line.node].children;
    for (auto child = children.rbegin(); child != children.rend(); ++child) {
      const bool last = child == children.rbegin();
      pending.push_back(
          {*child, line.below + (last ? "└─ " : "├─ "), line.below + (last ? "   " : "│  ")});
    }
  }
}

}  // namespace belvedere::command
