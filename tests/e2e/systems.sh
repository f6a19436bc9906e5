#!/usr/bin/env bash
# Real output of Singular, PARI/GP and SymPy goes in, and what comes out goes back to each.
#
# usage: tests/e2e/systems.sh BIN
set -euo pipefail
PATH=$(realpath "$1"):$PATH
unset BELVEDERE_SERVER
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

singular() { Singular -q --no-warn -c "$1; quit;"; }
pari() { gp -q -f <<<"$1"; }
# Debian's own, which sees its packages.
sympy() { /usr/bin/python3 -c "from sympy import *; from sympy.abc import a, b; $1"; }
expect() {
  [[ $1 == "$2" ]] || {
    printf 'expected %s\nfound    %s\n' "$2" "$1" >&2
    return 1
  }
}

# decomposition CHARACTERISTIC VARIABLES SYSTEM METHOD SOLUTIONS: the system vanishes in each triangular
# set, and together they have all its solutions.
decomposition() {
  local field=QQ script total=0 count k equations
  (($1 == 0)) || field="GF($1)"
  script="LIB \"triang.lib\"; ring r = $1,($2),lp; ideal i = $3"
  singular "$script; $4(stdfglm(i))" >sets
  mapfile -t equations < <(singular "$script; short = 0; print(i)" | sed -E 's/,$//; s/\(([0-9])\)/\1/g')
  count=$(belvedere import --field "$field" sets --json 2>/dev/null | jq '.files | length')
  for ((k = 1; k <= count; ++k)); do
    belvedere import --field "$field" --component "$k" sets >set.tower 2>/dev/null
    expect "$(belvedere calc -t set.tower -- "${equations[@]}" | sort -u)" 0
    total=$((total + $(belvedere run set.tower --json | jq '[.cases[].degree] | add')))
  done
  expect "$total" "$5"
}
for characteristic in 0 32003; do
  decomposition $characteristic a,b,c,d,e 'cyclic(5)' triangMH 70
  decomposition $characteristic 'x(0..4)' 'katsura(5)' triangL 16
done

# round_trip FIELD MODULUS: each system prints a tower, and checks an inverse in it.
round_trip() {
  local one=1 modulus='' inverse text
  (($2 == 0)) || one="Mod(1, $2)" modulus=", modulus=$2"
  local tower='b^3 - 3*a*b - 1, a^2 - 2' element='(5*b^2 - a + 123456789012345678901234567890)'
  singular "ring r = $2,(b,a),lp; ideal i = $tower; i" >singular.txt
  pari "b; a; print([$tower]~ * $one)" >vector.txt
  pari "b; a; A = Mod(a, $one * (a^2 - 2)); print(Mod(b, b^3 - 3*A*b - 1))" >nested.txt
  sympy "print(groebner(sympify('[$tower]'), b, a, order='lex'$modulus))" >groebner.txt
  sympy "print([Poly(f, b, a$modulus) for f in sympify('[$tower]')])" >polys.txt
  inverse=$(belvedere calc -t singular.txt --field "$1" "1/$element")
  for text in vector nested groebner polys; do
    expect "$(belvedere calc -t $text.txt --field "$1" "1/$element")" "$inverse"
  done
  for text in "$inverse" "$(belvedere calc -t singular.txt --field "$1" --signed "1/$element")"; do
    expect "$(singular "ring r = $2,(b,a),lp; ideal i = $tower; reduce(($text) * $element, std(i))")" 1
    expect "$(pari "b; a; print(Mod(Mod(($text) * $element * $one, b^3 - 3*a*b - 1), a^2 - 2) == 1)")" 1
    expect "$(sympy "print(reduced(sympify('($text) * $element').expand(), sympify('[$tower]'), b, a$modulus)[1])")" 1
  done
}
round_trip QQ 0
round_trip 'GF(32003)' 32003

# refused WORDS TEXT: over Q, the text is refused with these words.
refused() {
  local message
  if message=$(belvedere import --field QQ - <<<"$2" 2>&1) || [[ $message != *"$1"* ]]; then
    printf 'expected a refusal with %s\nfound    %s\n' "$1" "$message" >&2
    return 1
  fi
}
refused 'real or complex' "$(singular 'ring r = (real, 20),a,lp; r; ideal i = a2 - 2; i')"
refused 'is modulo' "$(singular 'ring r = (integer, 7),a,lp; r; ideal i = a2 - 2; i')"
refused 'local' "$(singular 'ring r = 0,a,ds; r; std(a2 - a3)')"
refused 'quotient ring' "$(singular 'ring r = 0,(b,a),lp; qring q = std(a2); q; ideal i = b; i')"
refused 'p-adic' "$(pari 'print(a + O(7^3))')"
refused 'real or complex' "$(sympy "print(groebner([a**2 - 2], a, domain='RR'))")"
for unicode in True False; do
  refused 'two-dimensional' "$(PYTHONUTF8=1 sympy "pprint([a**2 - 2, b - a/2], use_unicode=$unicode)")"
done

# Whole sessions, with their banners.
expect "$(Singular -c 'ring r = 0,a,lp; r; short = 0; ideal i = a2 - 2; i; quit;' |
  belvedere import --field QQ -)" $'field QQ\nroot a: a^2 - 2'
expect "$(gp -f <<<'[a^2 - 2]' | belvedere import --field QQ -)" $'field QQ\nroot a: a^2 - 2'

# Constants, and a leading minus, are where readers differ.
echo 'field QQ; root a: a^3 - 2' >t.tower
for text in '-a^2 - 1/2' '-1/2' '1/3*a^2 + 5/2*a'; do
  expect "$(belvedere calc -t t.tower -- "$text")" "$text"
  for printed in "$(singular "ring r = 0,a,lp; short = 0; poly f = $text; f")" "$(pari "print($text)")" \
    "$(sympy "print(sympify('$text'))")"; do
    expect "$(belvedere calc -t t.tower -- "$printed")" "$text"
  done
done
