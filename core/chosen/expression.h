// Prints algebraic numbers as expressions that read back as the same numbers.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>

#include "core/chosen/polynomial.h"

namespace belvedere::core::chosen {

using NameTest = std::function<bool(const std::string& name)>;
using Names = std::set<std::string>;

// Of the names that printing uses, such as `sqrt` and `I`, those that mean something else to the
// user.
Names HiddenNames(const NameTest& is_taken);

struct Spelling {
  std::map<Generator, std::string> names;  // Of roots. Any other is a call of `root_of`.
  std::string indeterminate = "X";
  Names hidden;  // These are avoided, by powers such as (-1)^(1/2).

  // Tells that the name is that of the value. It is used if that is a root that has no name yet.
  void Name(const Algebraic& value, const std::string& name);
};

std::string Print(const Algebraic& a, const Spelling& spelling);

// Adds a product to a sum. The coefficient is a printed sum, and the monomial is empty for 1.
void AppendTerm(std::string& sum, std::string coefficient, const std::string& monomial);

// From the leading term down, in the variable. Each coefficient is printed by `print`, as a sum.
std::string Print(const Polynomial& f, const std::string& variable,
                  const std::function<std::string(const Algebraic&)>& print);

}  // namespace belvedere::core::chosen
