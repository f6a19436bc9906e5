#include <belvedere/program.h>
#include <belvedere/structure.h>
#include <belvedere/thread_pool.h>

#include <iostream>

int main() {
  belvedere::ThreadPool pool(2, 0);
  const belvedere::Scope scope({.limits = {}, .cancelled = {}, .executor = &pool});
  const auto tower =
      belvedere::Tower::Parse({"tower", "field QQ; root s: s^2 - 2; root t: t^2 - 3"});
  std::cout << belvedere::MinimalPolynomial(tower.Calculate({"x", "s + t"})).Print() << '\n';
}
