// Any packed coefficients are refused, or give an element or a level that packs and prints to
// itself. The first four bytes choose the field, the use, the width and the length of the
// denominator.
#include <algorithm>
#include <string>
#include <vector>

#include "belvedere/tower.h"
#include "fuzz.h"

namespace belvedere::fuzz {
namespace {

const Tower& TowerOver(std::size_t choice) {
  static const std::vector<Tower> towers = [] {
    std::vector<Tower> made;
    for (const std::string field :
         {"QQ", "GF(2)", "GF(251)", "GF(2^64 - 59)", "GF(2^64 + 13)", "GF(2^127 - 1)"}) {
      made.push_back(
          Tower::Parse({"", "field " + field + "; root a: a^2 + a + 1; root b: b^2 + b + a"}));
    }
    return made;
  }();
  return towers[choice % towers.size()];
}

void TryElement(const Tower& tower, const Coefficients& packed, Representation representation) {
  std::optional<Element> x;
  if (Bounded([&] { x = tower.Unpack(packed, representation); })) return;
  Require(tower.Unpack(x->Pack(representation), representation) == *x,
          "an element packs to itself");
  Require(tower.Unpack(x->Pack()) == *x, "and so it does in the roots");
  Require(tower.Calculate({"", x->Print()}) == *x, "and it prints to itself");
}

void TryLevel(const Tower& tower, const Coefficients& packed, std::size_t degree) {
  std::optional<Tower> taller;
  if (Bounded([&] { taller = tower.Extend("c", degree, packed); })) return;
  Require(tower.Extend("c", degree, taller->PackLevel(2)).PrintLevel(2) == taller->PrintLevel(2),
          "a level packs to itself");
  Require(taller->Calculate({"", taller->PrintLevel(2)}).Print() == "0", "its root is a root");
}

void TryRun(const Tower& tower, const Coefficients& packed) {
  Bounded([&] { tower.MultiplyPacked(packed, packed); });
}

}  // namespace
}  // namespace belvedere::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace fuzz = belvedere::fuzz;
  if (size < 4) return 0;
  const std::uint8_t* split = data + 4 + std::min<std::size_t>(data[3], size - 4);
  const std::size_t width = data[2] < 250 ? data[2] : SIZE_MAX >> (255 - data[2]) * 8;
  const belvedere::Coefficients packed = {width, {split, data + size}, {data + 4, split}};
  const belvedere::Tower& tower = fuzz::TowerOver(data[0]);
  if (const std::size_t use = data[1] % 8; use < 3) {
    fuzz::TryElement(tower, packed, static_cast<belvedere::Representation>(use));
  } else if (use < 7) {
    fuzz::TryLevel(tower, packed, use - 3);
  } else {
    fuzz::TryRun(tower, packed);
  }
  return 0;
}
