// Random programs over a small prime field, each with a model that runs it one solution at a time.
// Every `root` polynomial is a product of linear factors, so all solutions lie in the field itself.
#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace belvedere {

using Residue = std::uint64_t;

// One solution, and how far the program has come there.
struct Thread {
  enum class Status { kRunning, kReturned, kUndefined };

  Status status = Status::kRunning;
  std::vector<Residue> roots;
  std::vector<Residue> variables;
  std::vector<Residue> values;
};

// Writes a program piece by piece, and runs each piece on all threads at once.
class RandomProgram {
 public:
  RandomProgram(Residue p, std::uint64_t seed) : p_(p), random_(seed) {}

  const std::vector<Thread>& threads() const { return threads_; }
  // The product of the degrees of the `root` polynomials.
  std::size_t degree() const { return degree_; }

  // A monic `root` statement that does not divide, as a ring needs.
  std::string MonicRoot() { return Root(/*monic=*/true); }
  std::string AnyRoot() { return Root(Below(2) == 0); }

  // The first value of the next variable.
  std::string Initializer(bool divides) {
    divides_ = divides;
    const Expression value = NewExpression(2);
    divides_ = true;
    Run([&](Thread& thread) { thread.variables.push_back(value.at(thread)); });
    ++variables_;
    return value.text;
  }

  std::string Statements(std::size_t count) {
    const Statement block = NewBlock(count, 2);
    Run(block.run);
    return block.text;
  }

  std::string Return() {
    const Statement last = NewReturn();
    Run(last.run);
    return last.text;
  }

 private:
  // A division by zero marks the thread, and gives a value that no longer matters.
  struct Expression {
    std::string text;
    std::function<Residue(Thread&)> at;
  };
  struct Statement {
    std::string text;
    std::function<void(Thread&)> run;
  };

  static bool Runs(const Thread& thread) { return thread.status == Thread::Status::kRunning; }
  static std::string Name(char letter, std::size_t i) {
    return std::string(1, letter) += std::to_string(i);
  }
  std::uint64_t Below(std::uint64_t bound) { return random_() % bound; }

  void Run(const std::function<void(Thread&)>& step) {
    for (Thread& thread : threads_) {
      if (Runs(thread)) step(thread);
    }
  }

  Residue Divide(Residue a, Residue b, Thread& thread) const {
    if (b == 0) thread.status = Thread::Status::kUndefined;
    for (Residue i = 2; i < p_; ++i) a = a * b % p_;
    return a;
  }

  Expression NewAtom() {
    const std::size_t i = Below(roots_ + variables_ + 1);
    if (i < roots_) return {Name('r', i), [i](Thread& t) { return t.roots[i]; }};
    if (const std::size_t k = i - roots_; k < variables_) {
      return {Name('v', k), [k](Thread& t) { return t.variables[k]; }};
    }
    const Residue c = Below(p_);
    return {"element(" + std::to_string(c) + ")", [c](Thread&) { return c; }};
  }

  Expression NewExpression(int depth) {
    if (depth == 0 || Below(5) == 0) return NewAtom();
    const Expression a = NewExpression(depth - 1);
    if (Below(6) == 0) {
      return {"(" + a.text + "^3 + 1)", [this, a](Thread& t) {
                const Residue x = a.at(t);
                return (x * x * x + 1) % p_;
              }};
    }
    const Expression b = NewExpression(depth - 1);
    const char sign = "+-*+-*+-*/"[Below(divides_ ? 10 : 9)];
    return {"(" + a.text + sign + b.text + ")", [this, a, b, sign](Thread& t) {
              const Residue x = a.at(t);
              const Residue y = b.at(t);
              if (sign == '/') return Divide(x, y, t);
              return (sign == '+' ? x + y : sign == '-' ? x + p_ - y : x * y) % p_;
            }};
  }

  Expression NewCondition(int depth) {
    const bool joins = depth > 0 && Below(3) == 0;
    const Expression a = joins ? NewCondition(depth - 1) : NewExpression(2);
    const Expression b = joins ? NewCondition(depth - 1) : NewExpression(1);
    const bool first = Below(2) == 0;
    const char* sign = joins ? (first ? " and " : " or ") : (first ? " == " : " != ");
    return {"(" + a.text + sign + b.text + ")", [=](Thread& t) -> Residue {
              const Residue x = a.at(t);
              if (joins) return (x != 0) == first ? b.at(t) : x;
              return (x == b.at(t)) == first ? 1 : 0;
            }};
  }

  Statement NewReturn() {
    const Expression a = NewExpression(2);
    const Expression b = NewAtom();
    return {"return " + a.text + ", " + b.text + "\n", [a, b](Thread& t) {
              t.values = {a.at(t), b.at(t)};
              if (Runs(t)) t.status = Thread::Status::kReturned;
            }};
  }

  Statement NewStatement(int depth) {
    const std::uint64_t choice = depth == 0 ? 0 : Below(6);
    if (choice < 2) {
      const std::size_t k = Below(variables_);
      const Expression value = NewExpression(2);
      return {Name('v', k) + " = " + value.text + "\n",
              [k, value](Thread& t) { t.variables[k] = value.at(t); }};
    }
    const Statement body = NewBlock(2, depth - 1);
    if (choice == 2) {
      return {"for i in range(3) {\n" + body.text + "}\n", [body](Thread& t) {
                for (int i = 0; i < 3; ++i) body.run(t);
              }};
    }
    const Expression test = NewCondition(1);
    const Statement other = Below(5) == 0 ? NewReturn() : NewBlock(1, depth - 1);
    return {"if " + test.text + " {\n" + body.text + "} else {\n" + other.text + "}\n",
            [test, body, other](Thread& t) { (test.at(t) != 0 ? body : other).run(t); }};
  }

  Statement NewBlock(std::size_t count, int depth) {
    std::string text;
    std::vector<Statement> statements;
    for (std::size_t i = 0; i < count; ++i)
      text += statements.emplace_back(NewStatement(depth)).text;
    return {text, [statements](Thread& t) {
              for (const Statement& statement : statements) {
                if (Runs(t)) statement.run(t);
              }
            }};
  }

  // The product of factors c*r - g, where c is 1 in all but the first.
  std::string Root(bool monic) {
    const std::string name = Name('r', roots_);
    divides_ = !monic;
    const Expression lead = monic ? Expression{"1", [](Thread&) { return 1; }} : NewExpression(1);
    std::vector<Expression> shifts(1 + Below(4));
    std::string text = "root " + name + ": ";
    for (Expression& shift : shifts) {
      shift = NewExpression(1);
      const Residue c = Below(p_);
      text += &shift == shifts.data() ? "(" + lead.text + "*" : "(";
      text += name + " - " + shift.text + " - " + std::to_string(c) + ")";
      shift.at = [this, c, at = shift.at](Thread& t) { return (at(t) + c) % p_; };
    }
    divides_ = true;
    std::vector<Thread> next;
    for (Thread& thread : threads_) Fork(thread, lead, shifts, next);
    threads_ = std::move(next);
    ++roots_;
    degree_ *= shifts.size();
    return text + "\n";
  }

  void Fork(Thread& thread, const Expression& lead, const std::vector<Expression>& shifts,
            std::vector<Thread>& next) const {
    std::set<Residue> roots;
    if (Runs(thread)) {
      const Residue c = lead.at(thread);
      const Residue g = shifts[0].at(thread);
      if (c != 0 || g == 0) roots.insert(Divide(g, c, thread));
      for (std::size_t i = 1; i < shifts.size(); ++i) roots.insert(shifts[i].at(thread));
    }
    if (!Runs(thread)) return next.push_back(thread);
    for (const Residue root : roots) next.emplace_back(thread).roots.push_back(root);
  }

  Residue p_;
  std::mt19937_64 random_;
  std::vector<Thread> threads_{1};
  std::size_t roots_ = 0;
  std::size_t variables_ = 0;
  std::size_t degree_ = 1;
  bool divides_ = true;
};

}  // namespace belvedere
