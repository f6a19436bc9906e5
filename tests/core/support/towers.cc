#include "tests/core/support/towers.h"

#include <algorithm>
#include <utility>

#include "core/accel/atlas.h"

namespace belvedere::core::testing {

const std::vector<std::string>& Characteristics() {
  static const std::vector<std::string> list = {
      "2", "3", "101", "2147483647", "998244353", kP60,
      "18446744069414584321",  // Goldilocks.
      "18446744073709551557",  // 2^64 - 59.
      "18446744073709551629",  // 2^64 + 13.
      "115792089237316195423570985008687907853269984665640564039457584007913129639747",  // 2^256 -
                                                                                         // 189.
      "0"};
  return list;
}

FieldPtr FieldOf(const std::string& characteristic) {
  return Field::Create(Number::FromDigits(characteristic));
}

Vector RandomVector(const Field& field, std::size_t size, Random& random) {
  Vector v(field, size);
  field.Randomize(v.data(), size, random);
  return v;
}

Vector ExtremeVector(const Field& field, std::size_t size) {
  Vector v(field, size);
  for (std::size_t i = 0; i < size; ++i) field.Set(v + i, -1);
  return v;
}

Element RandomElement(const TowerPtr& tower, Random& random) {
  const Field& field = tower->field();
  Vector v = RandomVector(field, tower->degree(), random);
  for (std::size_t i = 0; i < v.size() && field.is_rational(); ++i) {
    if (random() % 8 == 0)
      field.Set(v + i, field.Get(v + i) / Number::FromUnsigned(1 + random() % 6));
  }
  return {tower, std::move(v)};
}

Vector RandomMonic(const Ring& ring, std::size_t degree, Random& random) {
  Vector f = ring.Zero(degree + 1);
  ring.field().Randomize(f.data(), degree * ring.dimension(), random);
  ring.field().SetOne(f + degree * ring.dimension());
  return f;
}

TowerPtr RandomTower(const FieldPtr& field, const Degrees& degrees, Random& random, Plan plan,
                     Levels levels) {
  TowerPtr tower = Tower::Over(field, plan);
  for (const std::size_t degree : degrees) {
    const std::size_t d = tower->degree();
    Vector tail(*field, degree * d);
    if (levels == Levels::kDense) {
      for (std::size_t k = 0; k < degree; ++k)
        field->Copy(tail + k * d, RandomElement(tower, random).Triangular().data(), d);
    } else if (levels == Levels::kSparse) {
      field->Set(tail.data(), static_cast<std::int64_t>(random() % 7) - 3);
      field->Set(tail + random() % tail.size(), static_cast<std::int64_t>(random() % 3) - 1);
    } else if (d > 1) {
      // A root of the root below, which is nilpotent in its turn.
      field->Copy(tail.data(), Element::Root(tower).Triangular().data(), d);
    }
    std::string name = "x";
    tower = tower->Extend(name.append(std::to_string(tower->height() + 1)), std::move(tail));
  }
  return tower;
}

TowerPtr ReducibleTower(const FieldPtr& field, const Degrees& degrees, Random& random,
                        bool repeat) {
  TowerPtr tower = Tower::Over(field, Plan::kAuto);
  for (const std::size_t degree : degrees) {
    Polynomial f(Element::Constant(*tower, 1));
    while (f.length() <= degree) {
      const std::size_t room = degree + 1 - f.length();
      const Polynomial factor(tower,
                              RandomMonic(tower->atlas().plain().ring(),
                                          1 + random() % std::min<std::size_t>(2, room), random));
      f = f *
          Power(factor,
                repeat ? Number::FromUnsigned(1 + random() % (room / (factor.length() - 1))) : 1);
    }
    tower = Extend(tower, std::string(1, static_cast<char>('a' + tower->height())), f);
  }
  return tower;
}

TowerPtr WithPlan(const Tower& tower, Plan plan) {
  TowerPtr copy = Tower::Over(Field::Create(tower.field().characteristic()), plan);
  for (const Tower* level : tower.Levels()) copy = copy->Extend(level->name(), level->tail());
  return copy;
}

Vector ReferenceProduct(const Ring& ring, ConstPtr a, ConstPtr b) {
  const Field& field = ring.field();
  if (ring.base() == nullptr) {
    Vector product(field, 1);
    field.Scale(product.data(), a, 1, b);
    return product;
  }
  const Ring& base = *ring.base();
  const std::size_t d = base.dimension();
  const std::size_t e = ring.degree();
  Vector product = ReferencePolynomialProduct(base, ring.Copy(a), ring.Copy(b));
  for (std::size_t top = 2 * e - 2; top >= e; --top) {
    for (std::size_t k = 0; k < e; ++k) {
      const Ptr target = product + (top - e + k) * d;
      field.Subtract(target, target,
                     ReferenceProduct(base, product + top * d, ring.modulus() + k * d).data(), d);
    }
  }
  return ring.Copy(product.data());
}

Vector ReferencePolynomialProduct(const Ring& ring, const Vector& a, const Vector& b) {
  const std::size_t d = ring.dimension();
  Vector product(ring.field(), a.size() + b.size() - d);
  for (std::size_t i = 0; i < a.size(); i += d) {
    for (std::size_t j = 0; j < b.size(); j += d) {
      ring.field().Add(product + (i + j), product + (i + j),
                       ReferenceProduct(ring, a + i, b + j).data(), d);
    }
  }
  return product;
}

std::vector<std::string> Digits(const Field& field, const Vector& v) {
  std::vector<std::string> digits;
  digits.reserve(v.size());
  for (std::size_t i = 0; i < v.size(); ++i) digits.push_back(field.Get(v + i).ToString());
  return digits;
}

std::vector<std::string> Digits(const Element& a) {
  return Digits(a.tower()->field(), a.Triangular());
}

std::vector<std::string> Digits(const Polynomial& f) {
  return Digits(f.tower()->field(), f.coefficients());
}

std::vector<std::string> Digits(const Tower& tower) {
  std::vector<std::string> digits;
  for (const Tower* level : tower.Levels()) {
    digits.push_back(level->name());
    for (std::string& c : Digits(tower.field(), level->tail())) digits.push_back(std::move(c));
  }
  return digits;
}

}  // namespace belvedere::core::testing
