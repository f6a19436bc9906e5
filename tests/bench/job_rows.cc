// Whole jobs over Q, through the public library: from the text of a program to the text of its
// answer, with the tower and all of its set-up made afresh.
#include <algorithm>
#include <array>
#include <random>
#include <span>
#include <sstream>
#include <string>
#include <vector>

#include "belvedere/program.h"
#include "belvedere/structure.h"
#include "tests/bench/peers/job.h"
#include "tests/bench/peers/peers.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {
namespace {

using JobKind = Job::Kind;

// The standard fixes this generator's output, but not that of its distributions.
Coordinates RandomCoordinates(std::size_t count, int bound, std::mt19937& random) {
  Coordinates coordinates(count);
  for (int& c : coordinates) c = static_cast<int>(random() % (2 * bound + 1)) - bound;
  return coordinates;
}

struct JobField {
  std::string name;
  std::vector<Coordinates> levels;  // As in a Job.
};

constexpr int kLevelBound = 9;  // Of the coefficients of a random level.

JobField CubicField() { return {"cubic field", {{1, 3, 0}}}; }
JobField OcticField() { return {"octic field", {{-1, -1, 0, 0, 0, 0, 0, 0}}}; }

JobField DenseField(const std::string& name, const support::Degrees& degrees) {
  std::mt19937 random(1);
  JobField field{name, {}};
  for (std::size_t d = 1; const std::size_t degree : degrees)
    field.levels.push_back(RandomCoordinates(d *= degree, kLevelBound, random));
  return field;
}

JobField HeightFour() { return DenseField("tower 2^4", {2, 2, 2, 2}); }

// Writes a job in the language. The roots are a1, a2, ...
class JobText {
 public:
  explicit JobText(const Job& job) : job_(job) {
    for (const Coordinates& tail : job.levels) {
      const std::string root = "a" + std::to_string(++height_);
      const std::size_t below = monomials_.size();
      if (job.kind == JobKind::kSquareRoots) {
        AddLevel(root, 2, std::to_string(tail[0]));
        continue;
      }
      for (std::size_t k = below; k < tail.size(); ++k)
        monomials_.push_back(monomials_[k % below] + '*' + root + '^' + std::to_string(k / below));
      AddLevel(root, tail.size() / below, Sum(tail));
    }
  }

  const std::string& tower() const { return tower_; }
  std::size_t degree() const { return monomials_.size(); }

  // The element with these coordinates, which are integers or their text.
  template <class Numbers>
  std::string Sum(const Numbers& coordinates) const {
    std::ostringstream text;
    for (std::size_t k = 0; k < coordinates.size(); ++k)
      text << (k == 0 ? "" : " + ") << coordinates[k] << monomials_[k];
    return text.str();
  }

  // A whole program; or for a minimal polynomial, the element.
  std::string Work() const {
    const std::string start = tower_ + "var X\n";
    switch (job_.kind) {
      case JobKind::kDeterminant:
        return start + "return det(" + Matrix() + ')';
      case JobKind::kSolve:
        return start + "return solve(" + Matrix() + ", " + List(job_.n) + ')';
      case JobKind::kResultant:
        return start + "return resultant(" + InX(0) + ", " + InX(1) + ')';
      case JobKind::kGcd:
        return start + "h = " + InX(2) + "\nreturn gcd(" + InX(0) + "*h, " + InX(1) + "*h)";
      case JobKind::kXgcd:
        return start + "r = xgcd(" + InX(0) + ", " + InX(1) + ")\nreturn [r[1], r[2]]";
      case JobKind::kLoop:
        return start + "x = " + Sum(job_.operands[0]) + "\ns = 0\nfor i in range(" +
               std::to_string(job_.n) + ") { s = s + (x + i)*(x*x - i) }\nreturn s";
      case JobKind::kMinimalPolynomial:
        return Sum(job_.operands[0]);
      case JobKind::kSquareRoots:
        break;
    }
    return Joined(height_, " + ", [](std::size_t k) { return "a" + std::to_string(k + 1); });
  }

 private:
  void AddLevel(const std::string& root, std::size_t degree, const std::string& tail) {
    tower_ += "root " + root + ": " + root + '^' + std::to_string(degree) + " + " + tail + '\n';
  }

  static std::string Joined(std::size_t count, const char* separator,
                            const std::function<std::string(std::size_t)>& item) {
    std::string text;
    for (std::size_t k = 0; k < count; ++k) text.append(k == 0 ? "" : separator).append(item(k));
    return text;
  }

  // These take the operands in runs of n.
  std::string Operand(std::size_t run, std::size_t k) const {
    return Sum(job_.operands[run * job_.n + k]);
  }
  std::string List(std::size_t run) const {
    return '[' + Joined(job_.n, ", ", [&](std::size_t k) { return Operand(run, k); }) + ']';
  }
  std::string Matrix() const {
    return '[' + Joined(job_.n, ",\n", [&](std::size_t run) { return List(run); }) + ']';
  }
  std::string InX(std::size_t run) const {
    const auto term = [&](std::size_t k) {
      return '(' + Operand(run, k) + ")*X^" + std::to_string(k);
    };
    return '(' + Joined(job_.n, " + ", term) + ')';
  }

  const Job& job_;
  std::size_t height_ = 0;
  std::vector<std::string> monomials_ = {""};  // Each as a factor: "*a1^1*a2^1".
  std::string tower_ = "field QQ\n";
};

void AppendElements(const belvedere::Value& value, std::vector<belvedere::Element>& elements) {
  if (value.kind() == belvedere::Value::Kind::kList) {
    for (const belvedere::Value& item : value.items()) AppendElements(item, elements);
  } else if (value.kind() == belvedere::Value::Kind::kPolynomial) {
    std::ranges::copy(value.coefficients(), std::back_inserter(elements));
  } else {
    elements.push_back(value.element());
  }
}

struct OurAnswer {
  double seconds;
  std::function<bool(std::span<const std::string>)> agrees;  // With the numbers of a peer's Answer.
};

OurAnswer ByProgram(const JobText& text) {
  const Source program = {"job", text.Work()};
  std::vector<Case> cases;
  EvaluateOptions options;
  options.on_case = [&](Case found) {
    cases.push_back(std::move(found));
    cases.back().values.at(0).Print();
  };
  const double seconds = TimeJob([&] {
    cases.clear();
    Evaluate(program, Plan::kAuto, options);
  });
  Check(cases.size() == 1, "a field has one case");
  std::vector<belvedere::Element> elements;
  AppendElements(cases[0].values[0], elements);
  return {seconds, [&text, elements](std::span<const std::string> numbers) {
            const std::size_t d = text.degree();
            bool same = numbers.size() == elements.size() * d;
            for (std::size_t k = 0; same && k < elements.size(); ++k) {
              const Source theirs = {"peer", text.Sum(numbers.subspan(k * d, d))};
              same = elements[k].tower().Calculate(theirs) == elements[k];
            }
            return same;
          }};
}

OurAnswer ByMinimalPolynomial(const JobText& text) {
  const Source element = {"job", text.Work()};
  std::string printed;
  const double seconds = TimeJob([&] {
    const belvedere::Tower tower = belvedere::Tower::Parse({"tower", text.tower()});
    printed = belvedere::MinimalPolynomial(tower.Calculate(element)).Print();
  });
  // The level of a tower prints as a minimal polynomial does.
  return {seconds, [printed](std::span<const std::string> numbers) {
            std::string theirs = "field QQ; root T: 0";
            for (std::size_t k = 0; k < numbers.size(); ++k)
              theirs += " + " + numbers[k] + "*T^" + std::to_string(k);
            return belvedere::Tower::Parse({"peer", theirs}).PrintLevel(0) == printed;
          }};
}

void Race(Row row, const std::string& work, const Job& job) {
  const JobText text(job);
  const OurAnswer ours =
      row == Row::kMinimalPolynomialJob ? ByMinimalPolynomial(text) : ByProgram(text);
  const auto beside = [&](const std::string& name, const std::string& peer, const Answer& theirs) {
    Check(ours.agrees(theirs.numbers), work + ", beside " + peer);
    Compare(row, name, ours.seconds, peer + ", " + theirs.method + ',', theirs.seconds,
            Target::Faster(1));
  };
  beside(work, "PARI/GP", Installed(PariAnswer(job), "PARI/GP"));
  if (const std::optional<Answer> flint = FlintAnswer(job)) beside("the same", FlintName(), *flint);
}

// The smaller size and the larger, which a quick run leaves out.
using TwoSizes = std::array<std::size_t, 2>;

std::span<const std::size_t> SizesFor(const Run& run, const TwoSizes& sizes) {
  return std::span(sizes).first(run.quick ? 1 : 2);
}

// The job of some size over a field, and the words for that size.
std::pair<Job, std::string> RandomJob(JobKind kind, const JobField& field, std::size_t size) {
  constexpr int kEntryBound = 100;
  constexpr int kCoefficientBound = 50;
  constexpr int kGcdBound = 1'000'000;
  std::mt19937 random(size);
  const auto job = [&](std::size_t n, std::size_t count, int bound) {
    Job made{kind, n, field.levels, {}};
    while (made.operands.size() < count)
      made.operands.push_back(RandomCoordinates(field.levels.back().size(), bound, random));
    return made;
  };
  const std::string n = std::to_string(size);
  switch (kind) {
    case JobKind::kDeterminant:
      return {job(size, size * size, kEntryBound), n + " × " + n};
    case JobKind::kSolve:
      return {job(size, size * (size + 1), kEntryBound), n + " × " + n};
    case JobKind::kGcd:
      return {job(size / 2 + 1, 3 * (size / 2 + 1), kGcdBound), "degree " + n};
    case JobKind::kLoop:
      return {job(size, 1, kLevelBound), n + " steps"};
    case JobKind::kMinimalPolynomial:
      return {job(1, 1, kLevelBound), "a dense element"};
    default:
      return {job(size + 1, 2 * (size + 1), kCoefficientBound), "degree " + n};
  }
}

Group OverFieldAndTower(Row row, JobKind kind, const JobField& field, TwoSizes in_field,
                        TwoSizes in_tower) {
  const auto measure = [=](Run& run) {
    for (const auto& [over, sizes] :
         {std::pair(field, in_field), std::pair(HeightFour(), in_tower)}) {
      for (const std::size_t size : SizesFor(run, sizes)) {
        const auto [job, words] = RandomJob(kind, over, size);
        Race(row, words + ", " + over.name, job);
      }
    }
  };
  return {measure, {row}};
}

void MinimalPolynomialRows(Run& run) {
  constexpr TwoSizes kDegrees = {50, 100};
  constexpr TwoSizes kHeights = {8, 10};
  for (const std::size_t degree : SizesFor(run, kDegrees)) {
    const JobField field = DenseField("field of degree " + std::to_string(degree), {degree});
    const auto [job, words] = RandomJob(JobKind::kMinimalPolynomial, field, degree);
    Race(Row::kMinimalPolynomialJob, words + ", " + field.name, job);
  }
  for (const std::size_t height : SizesFor(run, kHeights)) {
    Job job{JobKind::kSquareRoots, 0, {}, {}};
    for (const int prime : {2, 3, 5, 7, 11, 13, 17, 19, 23, 29}) job.levels.push_back({-prime});
    job.levels.resize(height);
    Race(Row::kMinimalPolynomialJob, "the sum of " + std::to_string(height) + " square roots", job);
  }
}

}  // namespace

std::vector<Group> JobGroups() {
  using enum Job::Kind;
  return {OverFieldAndTower(Row::kDeterminantJob, kDeterminant, CubicField(), {40, 80}, {8, 16}),
          OverFieldAndTower(Row::kSolveJob, kSolve, CubicField(), {30, 60}, {8, 16}),
          OverFieldAndTower(Row::kResultantJob, kResultant, OcticField(), {20, 60}, {6, 12}),
          OverFieldAndTower(Row::kGcdJob, kGcd, OcticField(), {100, 400}, {20, 80}),
          OverFieldAndTower(Row::kXgcdJob, kXgcd, OcticField(), {15, 30}, {6, 12}),
          {MinimalPolynomialRows, {Row::kMinimalPolynomialJob}},
          OverFieldAndTower(Row::kLoopJob, kLoop, CubicField(), {100'000, 1'000'000},
                            {10'000, 100'000})};
}

}  // namespace belvedere::bench
