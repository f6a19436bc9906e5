#include "core/factor/factor_tree.h"

#include <numeric>
#include <utility>

#include "core/accel/atlas.h"
#include "core/base/context.h"
#include "core/ring/division.h"

namespace belvedere::core {
namespace {

// Estimates for the planner, in products in the base. Recombining takes this many for each sibling
// and element, and its weights count as more elements.
constexpr std::size_t kProductsOfRecombining = 4;
constexpr std::size_t kElementsOfWeights = 4;

// Of the top levels of the siblings, in a chart of their parent.
ProductTree TreeOf(const Chart& chart, std::span<const TowerPtr> siblings) {
  std::vector<Vector> factors;
  for (const TowerPtr& tower : siblings) {
    factors.push_back(chart.FromTriangular(DefiningPolynomial(*tower).coefficients()));
  }
  return {chart.ring(), std::move(factors)};
}

}  // namespace

FactorTree::FactorTree(const TowerPtr& separable) : layers_{{1, {separable->Prefix(0)}, {}}} {
  for (const Tower* level : separable->Levels()) {
    std::vector<Vector> tails = Reduce(level->tail());
    const std::vector<TowerPtr>& parents = fields();
    std::vector<std::vector<TowerPtr>> children(parents.size());
    ParallelFor(parents.size(), [&](std::size_t i) {
      // While nothing has split, the tower's own levels serve, with what is precomputed for them.
      const TowerPtr whole = parents[i] == level->parent()
                                 ? level->shared_from_this()
                                 : parents[i]->Extend(level->name(), std::move(tails[i]));
      const std::vector<Polynomial> factors = FactorLevel(whole);
      for (const Polynomial& f : factors) {
        children[i].push_back(factors.size() == 1 ? whole : Extend(parents[i], level->name(), f));
        children[i].back()->NoteField();
      }
    });
    Layer layer{level->level_degree(), {}, {0}};
    for (const std::vector<TowerPtr>& run : children) {
      layer.fields.insert(layer.fields.end(), run.begin(), run.end());
      layer.first_child.push_back(layer.fields.size());
    }
    BELVEDERE_ASSERT(std::accumulate(layer.fields.begin(), layer.fields.end(), std::size_t{0},
                                     [](std::size_t sum, const TowerPtr& field) {
                                       return sum + field->degree();
                                     }) == level->degree());
    layers_.push_back(std::move(layer));
  }
}

std::span<const TowerPtr> FactorTree::Children(std::size_t height, std::size_t parent) const {
  const Layer& layer = layers_[height];
  return std::span(layer.fields)
      .subspan(layer.first_child[parent],
               layer.first_child[parent + 1] - layer.first_child[parent]);
}

std::vector<Vector> FactorTree::Reduce(const Vector& elements) const {
  // The paper's recursion, unrolled from the bottom. Invariant: images[i] has all coefficients over
  // the prefix below `height`, reduced to its field i. They are polynomials in the next root.
  std::vector<Vector> images{elements};
  for (std::size_t height = 1; height < layers_.size(); ++height) {
    std::vector<Vector> next;
    for (std::size_t i = 0; i < images.size(); ++i) {
      const std::span children = Children(height, i);
      if (children.size() == 1) {
        next.push_back(std::move(images[i]));
        continue;
      }
      const Tower& base = *children.front()->parent();
      const Chart& chart =
          base.atlas().ChartFor(Use::kOneShot, static_cast<double>(images[i].size()) /
                                                   static_cast<double>(base.degree()));
      for (Vector& remainder : TreeOf(chart, children)
                                   .Remainders(chart.FromTriangular(std::move(images[i])),
                                               layers_[height].level_degree)) {
        next.push_back(chart.ToTriangular(std::move(remainder)));
      }
    }
    images = std::move(next);
  }
  return images;
}

Vector FactorTree::Recombine(std::vector<Vector> images) const {
  for (std::size_t height = layers_.size() - 1; height > 0; --height) {
    std::vector<Vector> below;
    auto next = std::make_move_iterator(images.begin());
    for (std::size_t i = 0; i < layers_[height - 1].fields.size(); ++i) {
      const std::span children = Children(height, i);
      const auto end = next + static_cast<std::ptrdiff_t>(children.size());
      below.push_back(RecombineLevel(children, {next, end}));
      next = end;
    }
    images = std::move(below);
  }
  return std::move(images.front());
}

Vector RecombineLevel(std::span<const TowerPtr> siblings, std::vector<Vector> images) {
  BELVEDERE_ASSERT(!siblings.empty() && siblings.size() == images.size());
  if (siblings.size() == 1) return std::move(images.front());
  const Tower& base = *siblings.front()->parent();
  const std::size_t count = images.front().size() / siblings.front()->degree();
  const Chart& chart = base.atlas().ChartFor(
      Use::kOneShot,
      static_cast<double>(kProductsOfRecombining * (count + kElementsOfWeights) * siblings.size()));
  const Ring& ring = chart.ring();
  const ProductTree tree = TreeOf(chart, siblings);
  const std::size_t degree = ring.Count(tree.product()) - 1;

  // Formula 5.5. With m the product, the result is the sum over its factors f of (image / (m/f)
  // modulo f) m/f. Modulo f the cofactor m/f is m'/f', so each image is weighted by f'/m'.
  const std::vector<Vector> derivatives = tree.Remainders(Derivative(ring, tree.product()), degree);
  for (std::size_t i = 0; i < siblings.size(); ++i) {
    const TowerPtr& tower = siblings[i];
    const Element own(tower, Resize(tower->atlas().plain().ring(),
                                    DefiningPolynomial(*tower).Derivative().coefficients(), 1));
    const Element weight =
        own * TryInvert(Element(tower, chart.ToTriangular(derivatives[i]))).value();
    images[i] =
        chart.FromTriangular((Polynomial(tower, images[i]) * Polynomial(weight)).coefficients());
    images[i] = Resize(ring, images[i], count * tower->level_degree());
  }
  Vector combined = ring.Scratch(count * degree);
  for (std::size_t k = 0; k < count; ++k) {
    std::vector<Vector> numerators;
    numerators.reserve(siblings.size());
    for (std::size_t i = 0; i < siblings.size(); ++i) {
      numerators.emplace_back(base.field(), images[i] + k * siblings[i]->degree(),
                              siblings[i]->degree());
    }
    base.field().Copy(combined + k * degree * base.degree(),
                      tree.Combine(std::move(numerators)).data(), degree * base.degree());
  }
  return chart.ToTriangular(std::move(combined));
}

}  // namespace belvedere::core
