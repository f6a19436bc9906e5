// A tower K[x_1]...[x_t], where x_i is a root of a monic polynomial over the levels below it.
#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "core/base/ledger.h"
#include "core/base/vocabulary.h"
#include "core/field/field.h"

namespace belvedere::core {

class Atlas;
class Tower;
struct Choice;  // See core/chosen/embedding.h.
using TowerPtr = std::shared_ptr<const Tower>;

// Immutable, and shares its lower levels, with all that is precomputed for them, with its parent. A
// *prefix* is the tower of its lowest levels. A Tower also stands for its top level, as in
// Levels().
//
// In triangular coordinates x_1 varies fastest, so an element of a prefix is a prefix of the
// vector, and x_i^k, for k below the degree of level i, has the index k * Prefix(i - 1)->degree().
class Tower : public std::enable_shared_from_this<Tower> {
 public:
  static TowerPtr Over(FieldPtr field, Plan plan);
  // `tail` holds the coefficients of the monic polynomial but the leading one: one or more
  // triangular elements of this tower. Checks the limits on degree and height. With a choice, the
  // level stands for one complex root; those below must too.
  TowerPtr Extend(std::string name, Vector tail,
                  std::shared_ptr<const Choice> choice = nullptr) const;

  const Field& field() const { return *field_; }
  Plan plan() const { return plan_; }
  std::size_t height() const { return height_; }  // The number of levels.
  std::size_t degree() const { return degree_; }  // The dimension over K.

  // Of the top level, where the height is not 0.
  const TowerPtr& parent() const { return parent_; }
  const std::string& name() const { return name_; }
  std::size_t level_degree() const { return degree_ / parent_->degree_; }
  const Vector& tail() const { return tail_; }
  const std::shared_ptr<const Choice>& choice() const { return choice_; }  // Null if it has none.
  // The number of levels that have a choice. They are the lowest.
  std::size_t chosen_height() const { return chosen_height_; }

  // The first `height` levels.
  TowerPtr Prefix(std::size_t height) const;
  // Whether `other` is this very tower or one of its prefixes.
  bool Contains(const Tower& other) const;
  // The prefixes of height 1 to t.
  std::vector<const Tower*> Levels() const;

  // Whether it has been proved a field, which core/factor notes here as it finds out. False says
  // nothing. It changes what an operation costs, and never its result.
  bool is_known_field() const { return is_known_field_.load(std::memory_order_relaxed); }
  // For a tower that is a field. So are its prefixes.
  void NoteField() const;

  // The arithmetic. Levels of degree 1 share that of their parent.
  const Atlas& atlas() const { return *atlas_; }

 private:
  Tower() = default;

  FieldPtr field_;
  Plan plan_ = Plan::kAuto;
  std::size_t height_ = 0;
  std::size_t degree_ = 1;
  TowerPtr parent_;
  std::string name_;
  Vector tail_;
  std::shared_ptr<const Choice> choice_;
  std::size_t chosen_height_ = 0;
  std::shared_ptr<const Atlas> atlas_;
  mutable std::atomic<bool> is_known_field_ = false;
  MemoryCharge memory_{sizeof(Tower)};
};

}  // namespace belvedere::core
