#include "core/tower/tower.h"

#include <utility>

#include "core/accel/atlas.h"
#include "core/base/context.h"
#include "core/modular/rings.h"

namespace belvedere::core {

TowerPtr Tower::Over(FieldPtr field, Plan plan) {
  std::shared_ptr<Tower> tower(new Tower);
  tower->atlas_ = std::make_shared<const Atlas>(modular::NewGround(field, plan), plan);
  tower->field_ = std::move(field);
  tower->plan_ = plan;
  tower->is_known_field_ = true;
  return tower;
}

TowerPtr Tower::Extend(std::string name, Vector tail, std::shared_ptr<const Choice> choice) const {
  BELVEDERE_ASSERT(choice == nullptr || chosen_height_ == height_);
  BELVEDERE_ASSERT(tail.size() != 0 && tail.size() % degree_ == 0);
  CheckLimit(static_cast<double>(tail.size()), &Limits::max_degree, "the degree of the tower");
  CheckLimit(static_cast<double>(height_ + 1), &Limits::max_height, "the number of roots");
  std::shared_ptr<Tower> tower(new Tower);
  tower->field_ = field_;
  tower->plan_ = plan_;
  tower->height_ = height_ + 1;
  tower->degree_ = tail.size();
  tower->parent_ = shared_from_this();
  tower->name_ = std::move(name);
  tower->chosen_height_ = chosen_height_ + (choice != nullptr ? 1 : 0);
  tower->choice_ = std::move(choice);
  tower->atlas_ = atlas_;
  // A level of degree 1 adds nothing to the ring, and keeps its parent's atlas.
  if (tail.size() > degree_) {
    Vector modulus(*field_, tail.size() + degree_);
    field_->Copy(modulus.data(), tail.data(), tail.size());
    field_->SetOne(modulus + tail.size());
    tower->atlas_ = std::make_shared<const Atlas>(atlas_, modulus);
  } else {
    tower->is_known_field_ = is_known_field();
  }
  tower->tail_ = std::move(tail);
  return tower;
}

void Tower::NoteField() const {
  for (const Tower* level = this; !level->is_known_field(); level = level->parent_.get())
    level->is_known_field_.store(true, std::memory_order_relaxed);
}

TowerPtr Tower::Prefix(std::size_t height) const {
  const Tower* prefix = this;
  while (prefix->height_ > height) prefix = prefix->parent_.get();
  return prefix->shared_from_this();
}

bool Tower::Contains(const Tower& other) const {
  const Tower* prefix = this;
  while (prefix->height_ > other.height_) prefix = prefix->parent_.get();
  return prefix == &other;
}

std::vector<const Tower*> Tower::Levels() const {
  std::vector<const Tower*> levels(height_);
  for (const Tower* level = this; level->height_ > 0; level = level->parent_.get())
    levels[level->height_ - 1] = level;
  return levels;
}

}  // namespace belvedere::core
