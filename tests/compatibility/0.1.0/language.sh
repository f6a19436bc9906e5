#!/usr/bin/env bash
# Runs programs with each statement, operator and built-in of the language of release 0.1.0.
set -uo pipefail

# run TITLE [OPTION...]: of an undefined case, it shows only the place.
run() {
  echo "# $1"
  belvedere run - "${@:2}" 2>/dev/null | sed 's/\(undefined ([^ ]*\) .*/\1 ...)/' || echo "status $?"
}

run 'numbers and operators' <<'END'
Field Q  # Keywords have any letter case.
return 12 - 3/4, 0.25, -7 // 2, -7 % 2, 2^3^2, 2**-2, -2^2, 10^30 + 1,
  [1 < 2, 2 <= 1, 1 > 2, 2 >= 2, 1 != 1, [1, [2]] == [1, [2]]],
  true or 1/0 == 1, not true and false, [1] + [2, 3], 6 ÷ 3 × 2² − 1 ≠ 7
END

run 'elements and juxtaposition' <<'END'
field GF(2^61 - 1)
root a: a^2 = -1; root b: 2b^3 - a
x = a + 1
return 3a^2 b, 1/2a, x(x + 1), (a + 1)(a - 1), b^-1, b^(10^30), element(1/2), element(2) == 2, 2 == 0
END

run 'statements' --input x=s+1 --input y=2 <<'END'
field QQ
root s: s^2 - 2
input x, y
m = [[1, 2],
     [3, 4]]
copy = m
m[1][0] = x
total = 0
for i in range(10) {
  if i == 1 { continue } else if i == 4 { break } else { total = total + i }
}
for item in [x, y] { total = total +
  item }
n = 0
while n < 3 { n = n + 1 }
return m, copy, total, n, factorial(20), pair(s), range(2, 5), len(m)
fn factorial(n) { if n == 0 { return 1 }; return n*factorial(n - 1) }
fn pair(n) { return n, x*n }
END

run 'polynomials' <<'END'
field QQ; root a: a^2 - 2; var X
f = (X - a)^2*(X + 1); g = X^2 - 2
root b: X^2 - a
return f, f // g, f % g, f/a, degree(f), degree(0*X), coefficient(f, 1), derivative(f), evaluate(f, b),
  evaluate(g, X + 1), gcd(f, g), xgcd(f, g), resultant(g, X^3 + a), squarefree(f)
END

run 'matrices' <<'END'
field QQ; root a: a^3 - 2
m = [[a, 1], [1/2, a^2]]
return matmul(m, m), matmul(m, [1, a]), det(m), rank([[1, a], [a, a^2]]), inverse(m), solve(m, [1, 0]), solve(m, m)
END

run 'cases' <<'END'
field GF(101)
root s: s^2 - 5
root t: t^2 - 45
fn ratio(x, y) {
  if x == y { return 1 }
  return (x + y)/(x - y)
}
return ratio(t, 3s)
END
run 'repeated roots, and a leading coefficient that vanishes' <<<'field QQ; root a: a^3 - a^2; root b: a*b^2 + b - 1; return b'
run 'an undefined case' <<<'field QQ; root a: a^2 - a; return 1/a'
run 'a gcd with a parameter' --combine <<<'field QQ; root t: t^3 - t; var X; return gcd(X^2 - t, X - 1)'

# Later releases have built-ins and constants of these names, which a program's own must hide.
run 'names that were free' <<'END'
field QQ
root I: I^2 - 2; root pi: pi^2 - 3; root zeta: zeta - 5; root near: near^2 - 7
var sqrt
fn trace(x) { return x + 1 }
fn factor(x) { return 2x }
fn charpoly(kernel, norm) { return kernel - norm }
roots = [1, 2]; minpoly = 3; floor = 4; abs = 5; det = 6; eval = 7; x = 8; x10 = 9
return I^2, pi^2, zeta(2), 2 near, sqrt(2), trace(1), factor(2), charpoly(5, 1), roots[1], minpoly(2), floor(1/2),
  abs(-1), det(2), eval, 0 x10, 2x
END

for program in 'return 1 + * 2' 'return unheard_of' 'return [1][1]' 'return 1 + true' 'if 1 { }'; do
  run "refused: $program" <<<"field QQ; $program"
done
