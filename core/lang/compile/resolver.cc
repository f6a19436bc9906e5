// Two passes over the nodes. The first declares the names of the top level, so that a function can
// be called above its definition. The second rewrites each use of a name as a slot, a level or a
// function, and declares the variables of a function as it enters it.
#include "core/lang/compile/resolver.h"

#include <unordered_map>
#include <utility>

#include "core/lang/syntax/signatures.h"
#include "core/lang/syntax/suggestion.h"

namespace belvedere::core::lang {
namespace {

enum class Role : std::uint8_t {
  kNone,
  kVariable,
  kInput,
  kRoot,
  kChosenRoot,
  kIndeterminate,
  kFunction,
  kGiven,     // An element that the Lookup has supplied.
  kConstant,  // A built-in one.
};

std::string Describe(Role role) {
  switch (role) {
    case Role::kInput:
      return "an input";
    case Role::kRoot:
    case Role::kChosenRoot:
      return "a root";
    case Role::kIndeterminate:
      return "the indeterminate";
    case Role::kFunction:
      return "a function";
    default:
      return "a variable";
  }
}

void CheckArguments(std::string_view name, std::uint32_t count, std::uint32_t least,
                    std::uint32_t most) {
  if (count >= least && count <= most) return;
  const std::string wanted =
      (least == most ? "" : std::to_string(least) + " to ") + std::to_string(most);
  throw Error(Reason::kType, Quote(name) + " takes " + wanted +
                                 (most == 1 ? " argument, not " : " arguments, not ") +
                                 std::to_string(count));
}

class Resolver {
 public:
  Resolver(Syntax& syntax, const Tower& tower, const Lookup& lookup, Choosing choosing)
      : syntax_(syntax), nodes_(syntax.nodes), lookup_(lookup), choosing_(choosing) {
    declarations_.functions.emplace_back();
    for (const Tower* level : tower.Levels()) {
      const bool is_chosen = choosing == Choosing::kAll && !level->choice();
      Global(syntax.Intern(level->name())) = AddRoot(level->name(), is_chosen);
    }
    declarations_.given_roots = declarations_.roots.size();
    declarations_.given_chosen_roots = tower.chosen_height();
  }

  Declarations Resolve() {
    for (at_ = 0; at_ < nodes_.size(); ++at_) DeclareGlobal(nodes_[at_]);
    for (at_ = 0; at_ < nodes_.size(); ++at_) ResolveNode(nodes_[at_]);
    return std::move(declarations_);
  }

  Offset offset() const { return nodes_[at_].offset; }

 private:
  // What a name means at top level.
  struct Meaning {
    Role role = Role::kNone;
    std::uint32_t index = 0;      // A slot, a level, a function or a constant, as the role says.
    std::size_t declared_at = 0;  // The node from which the top level may use it.
  };

  // The `root` statement that is being resolved.
  struct Equation {
    std::uint32_t root = 0;  // Its name.
    // What its polynomial has done so far.
    bool names_root = false;
    bool names_indeterminate = false;
    bool calls = false;
  };

  Meaning& Global(std::uint32_t name) {
    globals_.resize(syntax_.names().size());
    return globals_[name];
  }

  std::string_view NameOf(const Node& node) const { return syntax_.names()[node.index]; }

  Meaning AddRoot(std::string_view name, bool is_chosen) {
    if (is_chosen) {
      declarations_.chosen_roots.push_back({name, declarations_.roots.size()});
      return {Role::kChosenRoot, NextIndex(declarations_.chosen_roots) - 1};
    }
    declarations_.roots.push_back(name);
    return {Role::kRoot, NextIndex(declarations_.roots)};
  }

  void DeclareGlobal(const Node& node) {
    switch (node.kind) {
      case NodeKind::kBeginRoot: {
        const Meaning root = AddRoot(NameOf(node), node.count == 1 || choosing_ == Choosing::kAll);
        return Declare(node, root.role, root.index);
      }
      case NodeKind::kVar:
        if (!declarations_.indeterminate.empty()) {
          throw Error(Reason::kSyntax, "a program has one indeterminate, and it is already " +
                                           Quote(declarations_.indeterminate));
        }
        declarations_.indeterminate = NameOf(node);
        return Declare(node, Role::kIndeterminate, 0);
      case NodeKind::kFunction:
        Declare(node, Role::kFunction, NextIndex(declarations_.functions));
        declarations_.functions.push_back({NameOf(node), node.count, {}});
        while (nodes_[at_].kind != NodeKind::kEndFunction) ++at_;
        return;
      case NodeKind::kAssign:
      case NodeKind::kFor:
        return DeclareVariable(node);
      default:
        return;
    }
  }

  void DeclareVariable(const Node& node) {
    const bool input = nodes_[at_ - 1].kind == NodeKind::kEndInput;
    const Role role = Global(node.index).role;
    if (!input && (role == Role::kVariable || role == Role::kInput)) return;
    std::vector<std::string_view>& slots = declarations_.functions[0].slots;
    Declare(node, input ? Role::kInput : Role::kVariable, NextIndex(slots));
    slots.push_back(NameOf(node));
  }

  void Declare(const Node& node, Role role, std::uint32_t index) {
    Meaning& meaning = Global(node.index);
    if (meaning.role != Role::kNone) {
      const bool is_root = role == Role::kRoot || role == Role::kChosenRoot;
      throw Error(is_root ? Reason::kInvalidTower : Reason::kSyntax,
                  Quote(NameOf(node)) + " is already " + Describe(meaning.role));
    }
    // A loop can assign a variable below a use of it, so only a pass can tell that it is too early.
    meaning = {role, index, role == Role::kVariable ? 0 : at_};
  }

  void ResolveNode(Node& node) {
    switch (node.kind) {
      case NodeKind::kName:
        return ResolveName(node);
      case NodeKind::kCall:
        return ResolveCall(node);
      case NodeKind::kAssign:
      case NodeKind::kFor:
        node.index = function_ != 0 ? locals_.at(node.index) : Global(node.index).index;
        return;
      case NodeKind::kFunction:
        function_ = node.index = Global(node.index).index;
        return DeclareLocals();
      case NodeKind::kEndFunction:
        function_ = 0;
        locals_ = decltype(locals_)();
        return;
      case NodeKind::kBeginRoot:
        equation_ = Equation{node.index};
        return ResolveRootStatement(node, NodeKind::kBeginChoice);
      case NodeKind::kEndRoot:
        CloseEquation(node);
        return ResolveRootStatement(node, NodeKind::kEndChoice);
      default:
        return;
    }
  }

  void ResolveRootStatement(Node& node, NodeKind if_chosen) {
    const Meaning& root = Global(node.index);
    if (root.role == Role::kChosenRoot) node.kind = if_chosen;
    node.index = root.index;
  }

  // Looks ahead, from the header of a function to its end.
  void DeclareLocals() {
    const std::size_t header = at_;
    std::vector<std::string_view>& slots = declarations_.functions[function_].slots;
    for (; nodes_[at_].kind != NodeKind::kEndFunction; ++at_) {
      const Node& node = nodes_[at_];
      const bool parameter = node.kind == NodeKind::kParameter;
      if (!parameter && node.kind != NodeKind::kAssign && node.kind != NodeKind::kFor) continue;
      if (locals_.try_emplace(node.index, NextIndex(slots)).second) {
        slots.push_back(NameOf(node));
      } else if (parameter) {
        throw Error(Reason::kSyntax, Quote(NameOf(node)) + " is already a parameter");
      }
    }
    at_ = header;
  }

  void ResolveName(Node& node) {
    const auto become = [&](NodeKind kind, std::uint32_t index) {
      node = {kind, node.offset, index};
    };
    if (const auto local = locals_.find(node.index); local != locals_.end()) {
      return become(NodeKind::kLocal, local->second);
    }
    if (equation_ && equation_->root == node.index) {
      equation_->names_root = true;
      return become(NodeKind::kIndeterminate, 0);
    }
    const Meaning& meaning = VisibleMeaning(node);
    switch (meaning.role) {
      case Role::kRoot:
        return become(NodeKind::kRoot, meaning.index);
      case Role::kChosenRoot:
        return become(NodeKind::kChosenRoot, meaning.index);
      case Role::kConstant:
        return become(NodeKind::kBuiltin, meaning.index);
      case Role::kIndeterminate:
        if (equation_) equation_->names_indeterminate = true;
        return become(NodeKind::kIndeterminate, 0);
      case Role::kGiven:
        return become(NodeKind::kConstant, meaning.index);
      default:
        return become(NodeKind::kGlobal, meaning.index);
    }
  }

  // That of a name which is no local variable. Throws unless it is a value that may be used here.
  const Meaning& VisibleMeaning(const Node& node) {
    const std::string_view name = NameOf(node);
    Meaning& meaning = Global(node.index);
    if (meaning.role == Role::kNone && lookup_) {
      if (std::optional<Element> value = lookup_(name)) {
        meaning = {Role::kGiven, NextIndex(syntax_.constants)};
        syntax_.constants.emplace_back(*std::move(value));
      }
    }
    if (const auto constant = FindConstant(name); constant && meaning.role == Role::kNone)
      meaning = {Role::kConstant, *constant};
    if (meaning.role == Role::kFunction || (meaning.role == Role::kNone && FindBuiltin(name))) {
      throw Error(Reason::kType, Quote(name) + " is a function, and needs arguments in `( )`");
    }
    if (meaning.role == Role::kNone) {
      throw Error(Reason::kUnknownName, "unknown name " + Quote(name) + SuggestionFor(name));
    }
    if (function_ != 0 && meaning.role == Role::kVariable) {
      throw Error(Reason::kUnknownName, "a function does not see the variable " + Quote(name) +
                                            ": pass it as an argument");
    }
    if (function_ == 0 && meaning.declared_at > at_) {
      throw Error(Reason::kUnknownName, Quote(name) + " is used before it is declared");
    }
    return meaning;
  }

  std::string SuggestionFor(std::string_view name) {
    std::vector<std::string_view> values;
    std::vector<std::string_view> functions = BuiltinNames();
    for (std::uint32_t k = 0; k < syntax_.names().size(); ++k) {
      if (Global(k).role == Role::kFunction) {
        functions.push_back(syntax_.names()[k]);
      } else if (Global(k).role != Role::kNone || locals_.contains(k)) {
        values.push_back(syntax_.names()[k]);
      }
    }
    return Suggestion(name, values, functions);
  }

  void ResolveCall(Node& node) {
    if (equation_) equation_->calls = true;
    const std::string_view name = NameOf(node);
    const Meaning& meaning = Global(node.index);
    if (meaning.role == Role::kFunction) {
      const std::uint32_t parameters = declarations_.functions[meaning.index].parameters;
      CheckArguments(name, node.count, parameters, parameters);
      node.index = meaning.index;
    } else if (const std::optional<std::uint32_t> index = FindBuiltin(name)) {
      CheckArguments(name, node.count, kBuiltinSignatures[*index].least,
                     kBuiltinSignatures[*index].most);
      if (kBuiltinSignatures[*index].takes_root && node.count == 2) PassRootNumber(name);
      node = {NodeKind::kBuiltin, node.offset, *index, node.count};
    } else {
      throw Error(Reason::kUnknownName, Quote(name) + " is not a function");
    }
  }

  // Replaces the last argument of a call by the number of the root that it names, counting all
  // roots from 1. The value of a root would not do, since several may be equal.
  void PassRootNumber(std::string_view builtin) {
    Node& root = nodes_[at_ - 1];
    const std::vector<ChosenDeclaration>& chosen = declarations_.chosen_roots;
    std::size_t number = root.index;
    if (root.kind == NodeKind::kChosenRoot) {
      number += chosen[root.index].levels_before + 1;
    } else if (root.kind == NodeKind::kRoot) {
      for (const ChosenDeclaration& other : chosen)
        number += other.levels_before < root.index ? 1 : 0;
    } else {
      throw Error(Reason::kType, "the second argument of " + Quote(builtin) +
                                     " must be the name of a root that is declared before");
    }
    syntax_.constants.emplace_back(Number::FromUnsigned(number));
    root = {NodeKind::kConstant, root.offset, NextIndex(syntax_.constants) - 1};
  }

  // The root and the indeterminate stand for one variable here, so b^2 - X would not mean what it
  // says. Through a call they may well meet, as when one is substituted for the other.
  void CloseEquation(const Node& node) {
    const Equation equation = std::exchange(equation_, std::nullopt).value_or(Equation{});
    if (equation.names_root && equation.names_indeterminate && !equation.calls) {
      throw Error(Reason::kType, "the coefficients of the polynomial of " + Quote(NameOf(node)) +
                                     " cannot involve " + Quote(declarations_.indeterminate));
    }
  }

  Syntax& syntax_;
  std::vector<Node>& nodes_;
  const Lookup& lookup_;
  const Choosing choosing_;
  Declarations declarations_;
  std::vector<Meaning> globals_;                             // By name.
  std::unordered_map<std::uint32_t, std::uint32_t> locals_;  // From names to slots.
  std::size_t at_ = 0;                                       // The node in hand.
  std::uint32_t function_ = 0;                               // That contains it; 0 at top level.
  std::optional<Equation> equation_;
};

}  // namespace

Declarations Resolve(Syntax& syntax, const Texts& texts, const Tower& tower, const Lookup& lookup,
                     Choosing choosing) {
  Resolver resolver(syntax, tower, lookup, choosing);
  return texts.Locating([&] { return resolver.Resolve(); }, [&] { return resolver.offset(); });
}

}  // namespace belvedere::core::lang
