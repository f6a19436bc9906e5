// The field that some elements of a field generate, as a tower of its own.
//
// Each element in turn is a root of its minimal polynomial over K. That is factored over the
// subfield so far, and the factor that vanishes at the element is its level.
#pragma once

#include <span>
#include <vector>

#include "core/tower/polynomial.h"

namespace belvedere::core {

class Subfield {
 public:
  // It begins as K. The tower is a field.
  explicit Subfield(TowerPtr field) : field_(std::move(field)), tower_(field_->Prefix(0)) {}

  const TowerPtr& tower() const { return tower_; }

  // The element of the field, as one of the subfield, which grows if it must.
  Element Include(const Element& a);
  // The converse.
  Element Image(const Element& a) const;
  Polynomial Image(const Polynomial& f) const;

 private:
  Element ValueAt(const Polynomial& f, const Element& point) const;

  TowerPtr field_;
  TowerPtr tower_;
  std::vector<Element> roots_;  // Of its levels, in the field.
};

}  // namespace belvedere::core
