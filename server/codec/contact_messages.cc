#include "server/codec/contact_messages.h"

#include <string>
#include <vector>

#include "server/codec/errors.h"

namespace belvedere::server {

ContactTower DecodeContactTower(const v1::ContactTower& tower, Plan plan) {
  const std::string path = "session.contact_tower";
  return At({path}, [&] {
    if (tower.has_text() !=
        (tower.field().empty() && tower.series().empty() && tower.levels().empty()))
      throw Refusal::Invalid(
          "give a contact tower either as text, or as a field, a series and levels");
    if (tower.has_text()) return ContactTower::Parse({.name = "", .text = tower.text()}, plan);

    std::vector<std::string> names = {tower.series()};
    std::vector<std::string> slopes;
    for (const v1::ContactLevel& level : tower.levels()) {
      names.push_back(level.coordinate());
      slopes.push_back(level.slope());
    }
    const PolynomialRing ring(DecodePrimeField(tower.field(), {path, {}, "field"}), names);
    std::vector<MultivariatePolynomial> polynomials;
    for (int i = 0; i < tower.levels_size(); ++i) {
      if (i + 1 == tower.levels_size() && !tower.levels(i).has_polynomial()) break;
      polynomials.push_back(DecodePolynomial(tower.levels(i).polynomial(), ring,
                                             Field{path + ".levels", i, "polynomial"}.Path()));
    }
    return ContactTower(ring, slopes, polynomials, plan);
  });
}

ContactElement DecodeContactElement(const v1::ContactElement& element, const ContactTower& tower,
                                    const std::string& precision, const std::string& path) {
  return At({path}, [&] {
    const v1::MultivariatePolynomial& f = element.polynomial();
    if (!f.text().empty() &&
        (element.shift() != 0 || !f.exponents().empty() || !f.coefficients().empty()))
      throw Refusal::Invalid("give an element either as text, or as terms and a shift");
    const ContactElement known =
        f.text().empty() ? tower.FromPolynomial(DecodeTerms(f, tower.ring(), path + ".polynomial"),
                                                element.shift(), precision)
                         : tower.Read(JoinText(f), precision);
    return element.order().empty() ? known
                                   : known.WithOrder(element.order(), element.plain_degree());
  });
}

v1::ContactTower Outline(const ContactTower& tower) {
  v1::ContactTower out;
  out.set_field(FieldName(tower.ring().field()));
  out.set_series(tower.ring().variables()[0]);
  out.set_degree(tower.degree());
  for (std::size_t i = 0; i <= tower.height(); ++i) {
    v1::ContactLevel& level = *out.add_levels();
    level.set_coordinate(tower.ring().variables()[i + 1]);
    level.set_slope(tower.slope(i));
    level.set_degree(i < tower.height() ? tower.degree(i) : 0);
    level.set_ramification(tower.ramification(i));
  }
  return out;
}

v1::ContactTower Encode(const ContactTower& tower, Encoder& encoder) {
  v1::ContactTower out = Outline(tower);
  for (std::size_t i = 0; i < tower.height(); ++i)
    *out.mutable_levels(static_cast<int>(i))->mutable_polynomial() =
        encoder.Encode(tower.polynomial(i));
  return out;
}

v1::ContactElement Encode(const ContactElement& element, Encoder& encoder) {
  v1::ContactElement out;
  if (encoder.format().packed) {
    const auto [polynomial, shift] = element.terms();
    *out.mutable_polynomial() = encoder.Encode(polynomial);
    out.set_shift(shift);
  } else {
    out.mutable_polynomial()->add_text(encoder.Count(element.Print(encoder.format().print)));
  }
  out.set_order(encoder.Count(element.order().value_or("")));
  out.set_plain_degree(element.plain_degree());
  out.set_valuation(encoder.Count(element.valuation().value_or("")));
  return out;
}

v1::ContactBlock Encode(const Flattening::Block& block) {
  v1::ContactBlock out;
  out.mutable_coordinates()->Assign(block.coordinates.begin(), block.coordinates.end());
  out.set_type(block.type == FlatteningType::kTrivial ? v1::FLATTENING_TYPE_TRIVIAL
               : block.type == FlatteningType::kFirst ? v1::FLATTENING_TYPE_FIRST
                                                      : v1::FLATTENING_TYPE_SECOND);
  out.set_degree(block.degree);
  out.set_defect(block.defect);
  return out;
}

}  // namespace belvedere::server
