#!/usr/bin/env bash
# Uses each command and each flag of the three programs of release 0.1.0. It shows standard output and
# the exit status, and of JSON the keys of that release. The wording on standard error may change.
set -uo pipefail

# show WORD...: with KEYS set, adds --json, and passes the output through that filter of jq.
show() {
  echo "\$ belvedere $*${KEYS:+ --json}"
  if [[ -n ${KEYS:-} ]]; then
    belvedere "$@" --json 2>/dev/null | jq --compact-output "$KEYS"
  else
    belvedere "$@" 2>/dev/null
  fi || echo "status $?"
}

echo 'field QQ; root a: a^2 - 2; root b: b^3 - a - 1' >cubic.tower
echo 'field GF(101); root a: a^2 - 2; root b: b^2 - 8' >split.tower
echo 'input x; return 1/(b - x), a' >divide.tower
echo 'if b == 2a { return a }; return 1' >test.tower
echo '(a + b)^2' >expression.txt
printf '[1]:\n   _[1]=b2-2\n   _[2]=a2-3ab\n[2]:\n   _[1]=b-1\n   _[2]=a\n' >sets.txt
printf 'x,y\n1,0\n0,1\n-1,0\n3/5,4/5\n0,-1\n' >points.csv
echo '(x + y)^3 - 1/2' >f.txt

echo '# Towers'
for program in belvedere belvedere-server belvedere-load; do
  $program --version | cut -d ' ' -f 1
  $program --help >/dev/null || echo "status $?"
done
show calc -t cubic.tower 'b^4' '-1/b' @expression.txt
show calc --tower - --signed -- -a <split.tower
KEYS=.values show calc -t cubic.tower 1/2
for plan in auto plain accelerated primitive; do show calc -t cubic.tower --plan $plan '(a + b)^7'; done
show run divide.tower -t split.tower --input x=2a --signed | sed 's/\(undefined ([^ ]*\) .*/\1 ...)/'
show run test.tower -t split.tower --tree
show run test.tower -t split.tower --combine
KEYS='(.cases[] | [.degree, .roots, .tower, .status, .values, has("why"), .path]), [.stats.passes, .stats.depth]' \
  show run divide.tower -t split.tower --input x=2a --tree
printf '%s\n' 'b == 2a' ':case 1' 'x = b/a' 'x, x^2' ':undo' 'field Q' '1/3' ':quit' |
  show repl -t split.tower --signed
{ printf '%s\n' 'root c: c^2 - a' ':show' | belvedere repl -t cubic.tower; echo 'return c^2'; } | show run -
echo '1/2' | KEYS='.cases[].values' show repl --field 'GF(7)'
show primitive -t cubic.tower --var Y
KEYS='[.element, .minpoly, .generators]' show primitive -t split.tower --signed
KEYS='.blocks[] | [.variable, .roots, .element, .minpoly]' show primitive -t cubic.tower --accelerated
show convert -t cubic.tower --from triangular --to primitive --var Y 'a*b'
show convert -t cubic.tower --from primitive --to accelerated 'T^7'
show convert -t cubic.tower --from accelerated --to triangular 'T1^4'
show convert -t split.tower --to factors --signed 'b + 1'
show convert -t split.tower --from factors 1 0
for invariant in trace norm charpoly minpoly; do show $invariant -t split.tower --signed 'a + 3' b; done
KEYS=.values show charpoly -t cubic.tower --var X a
show minpoly -t cubic.tower --var X a
show factor -t split.tower --signed
KEYS='.cases[] | [.degree, .roots, .tower]' show factor --field 'GF(7)' -t sets.txt --component 2
KEYS='[.blocks, .memory_bytes, .setup_seconds, .product_seconds, .conversion_seconds] | map(type)' \
  show plan -t cubic.tower --one-shot-products 5 --stored-products 1000

echo '# Other systems'
show import --field QQ sets.txt
for dialect in auto plain singular; do echo 'a2-2' | KEYS=.files show import --field QQ --dialect $dialect -; done
while IFS= read -r paste; do printf '%b\n' "$paste" | show import --field 'GF(7)' -; done <<'END'
%4 = [b^3 - 3*a*b - 1/2, a^2 - 2]~
[Mod(1, 7)*x^2 + Mod(4, 7)]
[\n    $.1^2 - $.2,\n    $.2^2 + 1\n]
Ideal (y^2 - x, x^2 + 1) of Multivariate Polynomial Ring in y, x over Finite Field of size 7
GroebnerBasis([y**2 - x, x**2 + 1], y, x, domain='ZZ', order='lex')
{x[1]^2 == 3, -x[1] + x[2]^2}
a² − 3
END

echo '# Points'
for method in auto direct nusken-ziegler amortized; do
  KEYS=.values show multipoint --field QQ --poly f.txt --points points.csv --method $method
done
show multipoint --field 'GF(101)' --poly - --points points.csv --signed <f.txt
show vanishing --field QQ --points points.csv
show vanishing --field 'GF(101)' --points points.csv --weights 1,0 --signed

echo '# Contact towers'
belvedere contact from-curve --field QQ '(x^2 - z^3)^2 - z^5*x' | tee cusp.tower
KEYS='[.file, .characteristic_exponents, .puiseux_exponents, (.levels[] | [.coordinate, .slope, .ramification, .degree, .polynomial])]' \
  show contact from-curve --field 'GF(7)' --series t --var y --signed 'y^2 - t^3'
show contact info -t cusp.tower
KEYS='[.degree, .separable, .regular, (.levels | length), (.blocks[] | [.coordinates, .type, .degree, .defect])]' \
  show contact info -t cusp.tower --precision 1/2 --plan plain
for operation in form valuation initial to-plain; do show contact $operation -t cusp.tower 'x^2 - z^3 - z^2*x' x^5; done
show contact from-plain -t cusp.tower --precision 1 x^5
show contact add -t cusp.tower --precision 2 x^2 -z^3
KEYS='[.values, .orders]' show contact mul -t cusp.tower --precision 1/2 --signed 'x1 - z^2*x' 'x1 - z^2*x'
show contact divrem -t cusp.tower --precision 2 x^4 x2
show contact pre-inverse -t cusp.tower --precision 2 'x2 + z^6*x'

echo '# Refusals'
show calc -t cubic.tower 'a + unheard_of'
show calc -t split.tower '1/(b - 2a)'
show calc -t cubic.tower --no-such-flag a
for limit in degree height prime-bits coefficient-bits nesting call-depth steps memory message-bytes; do
  show run - "--max-$limit" 1 <<<'field GF(101); root a: a^2 - 2; root b: b^2 - a
    fn f(n) { if n == 0 { return [[2^99]] }; return f(n - 1) }; return f(3)'
done

echo '# Sessions'
export BELVEDERE_SERVER=${SERVER:?}
show session create work -t split.tower --ttl 600 --plan plain --one-shot-products 1 --stored-products 9
show calc --session work --keep x --keep y '(a + b)^1000' 'x + 1'
show convert --session work --from primitive --keep z --scratch T
show run divide.tower --session work --stored-input x=y
echo 'y - x' | show repl --session work
show session values work
KEYS='.values[] | [.name, .retention]' show session values work
show session forget work z
show session show work --signed | grep -v '^#'
belvedere session export work >work.jsonl
show session import work.jsonl copy
show norm --session copy y
KEYS='[.name, .field, .ttl_seconds, .degree, .roots, .plan, has("created"), has("expires")]' \
  show session create pasted --field 'GF(7)' -t sets.txt --component 1 --dialect singular
KEYS='[.size, .variables]' show session create grid --field QQ --points points.csv --method direct --degree 3
show multipoint --session grid --poly f.txt
show vanishing --session grid
KEYS='[.degree, .series, (.levels | length)]' show session create cusp --contact cusp.tower
show contact form --session cusp x^4
KEYS='[.sessions[].name]' show session list
KEYS=.deleted show session delete work copy pasted grid cusp
show session show work

echo '# Exports of this release'
for export in "$(dirname "$0")"/*.jsonl; do show session import - <"$export"; done
show calc --session work x y
show convert --session work --to primitive x
show multipoint --session grid --poly f.txt
show contact form --session cusp x^4
unset BELVEDERE_SERVER

echo '# A server with each setting'
for name in server client; do
  openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -noenc -subj /CN=$name \
    -addext subjectAltName=IP:127.0.0.1 -keyout $name.key -out $name.pem 2>/dev/null
done
openssl rand -hex 24 >token
echo "client $(<token)" >tokens
mkfifo started
BELVEDERE_MAX_HEIGHT=2 belvedere-server --listen 127.0.0.1:0 --metrics 127.0.0.1:0 --workers 2 --drain-seconds 1 --quiet \
  --data-dir store --max-store-bytes 99999999 --tls-cert server.pem --tls-key server.key \
  --tls-client-ca client.pem --tokens tokens --insecure --max-degree 99 --max-prime-bits 99 \
  --max-coefficient-bits 9999 --max-nesting 99 --max-call-depth 99 --max-steps 999999 --max-memory 99999999 \
  --max-message-bytes 999999 --max-call-seconds 99 --max-sessions 99 --max-cache-bytes 99999999 \
  --queue-length 99 --max-queue-bytes 99999999 --max-stall-seconds 99 >started 2>log &
server=$!
trap 'kill $server; wait $server; echo "the server ends with $?"' EXIT
exec 3<started
read -r -t 60 -u 3 announcement
secure=(--server "${announcement##* }" --tls --ca-cert server.pem --client-cert client.pem --client-key client.key
  --token-file token --insecure --timeout 60 --retry-seconds 1)
belvedere calc "${secure[@]}" -t cubic.tower b^3
echo 'field Q; root a: a; root b: b; root c: c' | belvedere calc "${secure[@]}" -t - 1 2>/dev/null || echo "status $?"
belvedere session list --server "${announcement##* }" 2>/dev/null || echo "status $?"
BELVEDERE_SERVER=${announcement##* } BELVEDERE_TLS=1 BELVEDERE_CA_CERT=server.pem BELVEDERE_CLIENT_CERT=client.pem \
  BELVEDERE_CLIENT_KEY=client.key BELVEDERE_TOKEN=$(<token) belvedere calc -t cubic.tower a^2
# A probe reads the settings, and opens no store.
belvedere-server --probe --listen "$SERVER" --store postgresql:///unused --store-timeout-seconds 1
echo "the probe ends with $?"

echo '# Load'
belvedere-load "${secure[@]}" --clients 2 --count 20 --seconds 600 --rate 1000 --sessions 2 --levels 2 --batch 2 \
  --seed 3 --mix multiply=2,convert,store,session --json | jq --compact-output '[.kinds.all.right, .wrong, .failed]'
belvedere-load --server "$SERVER" --tower cubic.tower --count 5 --mix evaluate >/dev/null
echo "the load ends with $?"
