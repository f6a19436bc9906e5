// Fits the constants of the cost model to this machine, and prints core/field/fitted_costs.h.
// With --check it prints instead how well the model, as built, predicts whole charts.
#include <cmath>
#include <iostream>
#include <numeric>
#include <string>
#include <vector>

#include "core/accel/atlas.h"
#include "core/field/transform.h"
#include "core/kernel/ntt.h"
#include "tests/bench/report.h"
#include "tests/bench/timer.h"
#include "tests/core/support/towers.h"

namespace belvedere::bench {
namespace {

namespace support = core::testing;
using core::Vector;

double Real(std::size_t n) { return static_cast<double>(n); }

// A time that is linear in some features, fitted for the least relative error.
class Model {
 public:
  void Observe(std::vector<double> features, const std::function<void()>& work) {
    constexpr int kCalls = 16;  // Keeps the timer's own call out of short samples.
    const double nanoseconds = 1e9 / kCalls * Time([&] {
                                 for (int i = 0; i < kCalls; ++i) work();
                               });
    for (double& feature : features) feature /= nanoseconds;
    rows_.push_back(std::move(features));
  }

  // By coordinate descent, which keeps each constant at zero or more.
  std::vector<double> Solve() const {
    std::vector<double> x(rows_.front().size());
    for (std::size_t step = 0; step < 100'000; ++step) {
      const std::size_t j = step % x.size();
      double slope = 0;
      double curvature = 0;
      for (const std::vector<double>& row : rows_) {
        slope += row[j] * (1 - std::inner_product(row.begin(), row.end(), x.begin(), 0.0));
        curvature += row[j] * row[j];
      }
      x[j] = std::max(0.0, x[j] + slope / curvature);
    }
    return x;
  }

 private:
  std::vector<std::vector<double>> rows_;
};

void Print(const std::string& name, double value) {
  std::cout << "  double " << name << " = " << Rounded(value) << ";\n";
}

void FitTransforms(const core::Field& field, core::Random& random) {
  Model transform;
  Model pointwise;
  Model residue;
  Model remainder;
  for (std::size_t n = 64; n <= 16384; n *= 2) {
    const core::Transform& t = field.TransformFor(n, n);
    const kernel::RootTable& table = *t.tables().front();
    Vector a = support::RandomVector(field, n, random);
    const core::Buffer buffer((t.tables().size() * n + kernel::kGranule) * sizeof(double));
    auto* x = buffer.as<double>();
    std::fill_n(x, buffer.bytes() / sizeof(double), 0.0);
    residue.Observe({Real(n)}, [&] { t.ToResidues(x, a.data(), n); });
    remainder.Observe({Real(n)}, [&] { t.FromResidues(a.data(), x, 0, n); });
    transform.Observe({2, Real(n) * std::log2(Real(n))}, [&] {
      kernel::Inverse(x, n, n, table);
      kernel::Forward(x, n, n, n, table);
    });
    const double* y = x;
    pointwise.Observe({Real(n)},
                      [&] { kernel::SumOfProducts(x + n, &y, &y, 1, 0, n, table.prime); });
  }
  Print("transform_call", transform.Solve()[0]);
  Print("butterfly", transform.Solve()[1]);
  Print("pointwise", pointwise.Solve()[0]);
  Print("residue", residue.Solve()[0]);
  Print("remainder", remainder.Solve()[0]);
}

void FitVectors(const core::Field& field, core::Random& random) {
  const Vector a = support::RandomVector(field, 4096, random);
  Vector out(field, 4096);
  Model add;
  Model scale;
  Model direct;
  for (const std::size_t n : {8U, 16U, 32U, 64U, 256U, 1024U}) {
    add.Observe({1, Real(n)}, [&] { field.Add(out.data(), a.data(), a + n, n); });
    scale.Observe({1, Real(n)}, [&] { field.AddScaled(out.data(), a.data(), n, a + n); });
  }
  for (const std::size_t n : {4U, 6U, 8U, 12U, 16U, 24U, 32U}) {
    direct.Observe({Real(n * n), Real(2 * n - 1)},
                   [&] { field.MultiplyDirectly(out.data(), a.data(), n, a + n, n); });
  }
  Model invert;
  std::size_t next = 0;
  invert.Observe({60}, [&] { field.Invert(out.data(), a + next++ % a.size()); });
  Print("call", add.Solve()[0]);
  Print("add", add.Solve()[1]);
  Print("scale", scale.Solve()[1]);
  Print("term", direct.Solve()[0]);
  Print("sum", direct.Solve()[1]);
  Print("invert_bit", invert.Solve()[0]);
}

void FitMatrices(const core::Field& field, core::Random& random) {
  constexpr double kPlanes = 6;
  Model model;
  for (const std::size_t n : {16U, 32U, 64U, 128U, 256U, 512U}) {
    const Vector a = support::RandomVector(field, 64 * n + n * n, random);
    Vector out(field, 64 * n);
    for (const std::size_t rows : {1U, 4U, 16U, 64U}) {
      model.Observe(
          {kPlanes * Real(rows * n * n), kPlanes * Real(n * n), (kPlanes + 2) * Real(rows * n)},
          [&] { field.MultiplyMatrices(out.data(), a.data(), a + 64 * n, rows, n, n); });
    }
  }
  const std::vector<double> x = model.Solve();
  Print("plane_term", x[0]);
  Print("plane_sum", x[2]);
  Print("matrix_split", x[1] / x[0]);
}

void Fit() {
  const core::FieldPtr field = support::FieldOf(support::kP60);
  core::Random random(1);
  std::cout << "// The constants of the cost model, in nanoseconds. This file is the output of "
               "belvedere-fit.\n"
            << "#pragma once\n\nnamespace belvedere::core {\n\ninline constexpr struct {\n";
  FitTransforms(*field, random);
  FitVectors(*field, random);
  FitMatrices(*field, random);
  std::cout << "} kFitted;\n\n}  // namespace belvedere::core\n";
}

// Each figure is a measured time, and in brackets its ratio to the prediction.
void CheckCharts() {
  struct Case {
    support::Degrees degrees;
    std::vector<core::Cuts> charts;
  };
  const std::vector<Case> cases = {
      {support::Degrees(4, 2), {0b1111, 1}},
      {support::Degrees(6, 2), {0b111111, 0b110001, 0b100001, 0b1001, 1}},
      {support::Degrees(8, 2), {0xff, 0xe1, 0xc1, 0x41, 0x21, 0x11, 1}},
      {support::Degrees(10, 2), {0x3c1, 0x381, 0x141, 0x101, 0x81, 0x41, 0x21, 1}},
      {support::Degrees(12, 2), {0xf81, 0xa81, 0x241, 0x401, 0x201, 0x101, 0x81, 1}},
      {support::Degrees(6, 4), {0b1001, 0b10001}},
      {support::Degrees(14, 2), {0x2101, 0x101, 0x201, 0x401}},
      {support::Degrees(7, 3), {0x71, 0x61, 0x41, 0x21, 0x11, 1}},
      {{64, 64}, {0b11, 1}}};
  std::cout
      << "| degree | blocks | product | conversion | set-up |\n| --- | --- | --- | --- | --- |\n";
  for (const auto& [degrees, charts] : cases) {
    core::Random random(2);
    const core::TowerPtr levels =
        support::RandomTower(support::FieldOf(support::kP60), degrees, random);
    const Vector a = support::RandomVector(levels->field(), levels->degree(), random);
    const Vector b = support::RandomVector(levels->field(), levels->degree(), random);
    for (const core::Cuts cuts : charts) {
      core::TowerPtr tower;
      const double setup = Time([&] {
        tower = support::WithPlan(*levels, Plan::kAuto);
        tower->atlas().Get(cuts);
      });
      const core::Chart& chart = *tower->atlas().Get(cuts);
      const core::Estimate& estimate = tower->atlas().planner().EstimateOf(cuts);
      const auto cell = [](double seconds, double predicted) {
        return Seconds(seconds) +
               (predicted > 0 ? " (" + Rounded(seconds * 1e9 / predicted) + ") | " : " | ");
      };
      std::string blocks;
      for (const core::Ring* ring = &chart.ring(); ring->base() != nullptr; ring = ring->base()) {
        blocks.insert(0, std::to_string(ring->degree()).append(" "));
      }
      std::cout << "| " << levels->degree() << " | " << blocks << "| "
                << cell(Time([&] { chart.ring().Product(a, b); }), estimate.ring.product)
                << cell(Time([&] { chart.ToTriangular(chart.FromTriangular(a)); }) / 2,
                        estimate.conversion)
                << cell(setup, tower->atlas().planner().Setup(cuts, true)) << "\n"
                << std::flush;
    }
  }
}

}  // namespace
}  // namespace belvedere::bench

int main(int argc, char** argv) {
  const bool check = argc == 2 && std::string(argv[1]) == "--check";
  if (argc > 1 && !check) {
    std::cerr << "usage: belvedere-fit [--check]\n";
    return 2;
  }
  try {
    belvedere::bench::ConfigureTimer(belvedere::bench::Clock::kWall, 0.01);
    check ? belvedere::bench::CheckCharts() : belvedere::bench::Fit();
  } catch (const std::exception& error) {
    std::cerr << "belvedere-fit: " << error.what() << "\n";
    return 1;
  }
  return 0;
}
