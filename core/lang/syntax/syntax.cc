#include "core/lang/syntax/syntax.h"

#include <cstddef>
#include <utility>

#include "core/base/context.h"

namespace belvedere::core::lang {

void Syntax::Add(const Node& node) {
  constexpr std::size_t kNodesBetweenChecks = 1 << 12;
  nodes.push_back(node);
  if (nodes.size() % kNodesBetweenChecks != 0) return;
  Poll();
  CheckLimit(static_cast<double>(nodes.size() * sizeof(Node)), &Limits::max_memory,
             "the size of the parsed text in bytes");
}

void Syntax::AddConstant(Constant value, Offset offset) {
  Add({NodeKind::kConstant, offset, NextIndex(constants)});
  constants.push_back(std::move(value));
}

std::uint32_t Syntax::Intern(std::string_view name) {
  const auto [entry, added] = numbers_.try_emplace(name, NextIndex(names_));
  if (added) names_.push_back(name);
  return entry->second;
}

}  // namespace belvedere::core::lang
