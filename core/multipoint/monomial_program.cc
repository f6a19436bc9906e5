#include "core/multipoint/monomial_program.h"

#include <bit>
#include <optional>

namespace belvedere::core::multipoint {

std::vector<std::size_t> MonomialProgram::Add(const Monomials& monomials) {
  std::vector<std::size_t> steps(monomials.size());
  for (const std::size_t i : monomials.Order()) steps[i] = StepFor(monomials[i]);
  return steps;
}

std::size_t MonomialProgram::StepFor(Monomial monomial) {
  if (const auto known = results_.Find(monomial)) return *known;
  std::vector<Exponent> part(monomial.size());  // Its factors in the variables from v up,
  std::optional<std::size_t> product;           // and the step for them, once there is one.
  for (std::size_t v = monomial.size(); v-- > 0;) {
    if (monomial[v] == 0) continue;
    const std::size_t power = StepForPower(v, monomial[v]);
    part[v] = monomial[v];
    product = product ? AddStep(part, {Step::Kind::kProduct, *product, power}) : power;
  }
  return product ? *product : AddStep(part, {Step::Kind::kOne, 0, 0});
}

// A power of two is a square, and any other exponent sheds its lowest bit. Among the multiples of
// 2^k, which is what a Cut asks for, both factors are then earlier multiples.
std::size_t MonomialProgram::StepForPower(std::size_t variable, Exponent exponent) {
  std::vector<Exponent> monomial(results_.list().variables());
  monomial[variable] = exponent;
  if (const auto known = results_.Find(monomial)) return *known;
  if (exponent == 1) return AddStep(monomial, {Step::Kind::kVariable, variable, 0});
  const Exponent low = std::has_single_bit(exponent) ? exponent / 2 : exponent & -exponent;
  const std::size_t left = StepForPower(variable, exponent - low);
  return AddStep(monomial, {Step::Kind::kProduct, left, StepForPower(variable, low)});
}

std::size_t MonomialProgram::AddStep(Monomial result, const Step& step) {
  const std::size_t number = results_.Add(result);
  if (number == steps_.size()) steps_.push_back(step);
  return number;
}

}  // namespace belvedere::core::multipoint
