// Decides whether one element generates a tower, where trying candidates has failed.
#pragma once

#include <optional>

#include "core/tower/element.h"

namespace belvedere::core {

// A generator over K in triangular coordinates, or nothing if there is none. It factors the tower.
std::optional<Vector> ConstructGenerator(const TowerPtr& tower);

}  // namespace belvedere::core
