// Multi-point evaluation: beside nested Horner, and where each method overtakes the direct one.
#include <string>
#include <vector>

#include "core/multipoint/direct.h"
#include "core/multipoint/point_set.h"
#include "tests/bench/peers/peers.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {
namespace {

namespace mp = core::multipoint;
using Method = MultipointMethod;

// A dense polynomial of some total degree, and random points.
class Problem {
 public:
  Problem(const std::string& characteristic, std::size_t variables, std::size_t degree,
          std::size_t count)
      : field_(support::FieldOf(characteristic)),
        f_{core::mpoly::Simplex(variables, degree), {}},
        name_("n = " + std::to_string(variables) + ", degree " + std::to_string(degree) + ", " +
              std::to_string(count) + " points") {
    core::Random random(17);
    const core::Vector coefficients = support::RandomVector(*field_, f_.size(), random);
    f_ = core::mpoly::Collect(core::Ring(field_), f_.monomials, coefficients.data());
    while (points_.columns.size() < variables)
      points_.columns.push_back(support::RandomVector(*field_, count, random));
  }

  const std::string& name() const { return name_; }

  // Half of the points go to each axis, so that no coordinate separates them.
  void MoveToAxes() {
    for (std::size_t i = 0; i < points_.size(); ++i) field_->Zero(points_.columns[i % 2] + i, 1);
  }

  double Once(Method method, int count = 2) {
    // In one variable a set would go over to subproduct trees.
    if (method == Method::kDirect && points_.variables() == 1)
      return TimeOnce([&] { Verify(mp::EvaluateDirectly(*field_, f_, points_)); }, count);
    return TimeOnce([&] { Verify(NewSet()->Evaluate(f_, method)); }, count);
  }

  struct Prepared {
    double setup;
    double bytes;
    double each;
  };
  Prepared InSession(Method method) {
    const auto set = NewSet();
    Prepared figures{};
    figures.bytes =
        MeasureMemory([&] { figures.setup = TimeOnce([&] { set->Prepare(f_, method); }); }).kept;
    figures.each = TimeOnce([&] { Verify(set->Evaluate(f_, method)); }, 3);
    return figures;
  }

  // From a sample of the points.
  double ByHorner() const {
    constexpr std::size_t kSample = 64;
    const Timed timed = HornerValues(*field_, f_, mp::Slice(*field_, points_, 0, kSample));
    Check(field_->Equal(timed.result.data(), values_.data(), kSample), "Horner's values");
    return timed.seconds / kSample * static_cast<double>(points_.size());
  }

 private:
  std::unique_ptr<const mp::PointSet> NewSet() const {
    return field_->is_rational() ? mp::NewRationalSet(field_, points_)
                                 : mp::NewFiniteSet(field_, points_);
  }

  // The first method to run is the direct one.
  void Verify(core::Vector values) {
    Check(values_.size() == 0 || Same(*field_, values, values_), name_);
    values_ = std::move(values);
  }

  core::FieldPtr field_;
  core::mpoly::SparsePolynomial f_;
  mp::Points points_;
  core::Vector values_;
  std::string name_;
};

std::string Describe(const Problem::Prepared& prepared) {
  return " (set-up " + Seconds(prepared.setup) + ", " + Rounded(prepared.bytes / 1e6) + " MB)";
}

}  // namespace

void MultipointRows(Run& run) {
  Problem problem(support::kP60, 2, 1024, run.quick ? 1 << 14 : 1 << 17);
  const double direct = problem.Once(Method::kDirect, 1);
  const double once = problem.Once(Method::kAuto, 3);
  Compare(Row::kManyPoints, problem.name(), once, "nested Horner", problem.ByHorner(),
          Target::Faster(100));
  Compare(Row::kManyPoints, "the same", once, "our direct method", direct, Target::Faster(3));
  const Problem::Prepared prepared = problem.InSession(Method::kAuto);
  Compare(Row::kPreparedPoints, problem.name() + Describe(prepared), prepared.each, "unprepared",
          once, Target::Faster(2));
  problem = Problem(support::kP60, 2, 1024, 1 << 14);
  problem.MoveToAxes();
  const double on_axes = problem.Once(Method::kDirect, 1);
  Compare(Row::kManyPoints, problem.name() + " on the axes, which need a change of variables",
          problem.Once(Method::kAuto), "our direct method", on_axes, Target::NoneFaster());
}

void CrossoverRows(Run& /*run*/) {
  struct Size {
    const char* characteristic;
    std::size_t variables;
    std::size_t degree;
    std::size_t points;
  };
  const char* word = support::kP60;
  const char* big = "170141183460469231731687303715884105727";
  for (const auto& [characteristic, variables, degree, points] :
       std::vector<Size>{{word, 1, 500, 8192},
                         {word, 1, 2000, 8192},
                         {word, 1, 8000, 8192},
                         {word, 1, 100'000, 100'000},
                         {word, 2, 64, 8192},
                         {word, 2, 128, 8192},
                         {word, 2, 256, 8192},
                         {word, 2, 1024, 256},
                         {word, 2, 1024, 1024},
                         {word, 3, 32, 8192},
                         {word, 3, 64, 8192},
                         {word, 3, 128, 8192},
                         {word, 4, 48, 4096},
                         {"65537", 2, 512, 8192},
                         {big, 2, 256, 2048},
                         {"0", 2, 128, 1024}}) {
    Problem problem(characteristic, variables, degree, points);
    const double direct = problem.Once(Method::kDirect);
    const double once = problem.Once(Method::kNuskenZiegler);
    const double prepared = problem.InSession(Method::kNuskenZiegler).each;
    const std::string field = characteristic == word ? ""
                              : characteristic == big
                                  ? ", 127 bits"
                                  : std::string(", characteristic ") + characteristic;
    Cells(Row::kPointMethods,
          {problem.name() + field, Seconds(direct), Seconds(once), Seconds(prepared),
           Rounded(problem.Once(Method::kAuto) / std::min(direct, once))});
  }
}

void AmortizedRows(Run& run) {
  for (const std::size_t points : {512, 2048, 8192}) {
    if (run.quick && points > 2048) break;
    for (const std::size_t variables : {2, 3}) {
      if (variables == 3 && points > 512) continue;
      // Eight terms for each point suit it better than fewer.
      std::size_t degree = 0;
      while (core::mpoly::SimplexSize(variables, static_cast<double>(degree)) <
             8 * static_cast<double>(points))
        ++degree;
      Problem problem(support::kP60, variables, degree, points);
      const double direct = problem.Once(Method::kDirect);
      const Problem::Prepared amortized = problem.InSession(Method::kAmortized);
      Compare(Row::kAmortized, problem.name() + Describe(amortized), amortized.each,
              "our direct method", direct, Target::None());
    }
  }
}

}  // namespace belvedere::bench
