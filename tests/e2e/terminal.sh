#!/usr/bin/env bash
# The command in a real terminal, tmux: the prompt's editing and history, the line of progress, Ctrl-C,
# completion and the manual page.
#
# usage: tests/e2e/terminal.sh BUILD
set -euo pipefail
build=$(realpath "$1")
export PATH=$build/bin:$PATH LC_ALL=C.UTF-8
work=$(mktemp -d)
cd "$work"
server=

terminal() { tmux -S "$work/tmux" -f /dev/null -u "$@"; }
screen() { terminal capture-pane -p -J; }
clean_up() {
  (($? == 0)) || screen | sed '/^ *$/d' >&2
  terminal kill-server 2>/dev/null || true
  [[ -z $server ]] || { kill "$server" && wait "$server"; } || true
  rm -rf "$work"
}
trap clean_up EXIT

eventually() {
  local end=$((SECONDS + 60))
  until "$@"; do
    ((SECONDS < end)) || {
      echo "it never came true: $*" >&2
      return 1
    }
    sleep 0.05
  done
}
# ends_with PATTERN: the last lines of the screen, joined by |.
ends_with() { [[ $(screen | sed 's/ *$//; /^$/d' | paste -sd '|') =~ $1$ ]]; }
# press KEY... PATTERN
press() {
  terminal send-keys "${@:1:$#-1}"
  eventually ends_with "${*: -1}"
}
cancelled() { (($(grep -cE '"(Evaluate|FindSplittingField)","code":"CANCELLED"' log) == $1)); }

mkfifo started
belvedere-server --listen 127.0.0.1:0 --data-dir data >started 2>log &
server=$!
read -r -t 60 _ _ BELVEDERE_SERVER <started
export BELVEDERE_SERVER XDG_STATE_HOME=$work/state
unset BELVEDERE_HISTORY
terminal new-session -d -x 120 -y 100 "HOME='$work' HISTFILE= PS1='% ' bash --norc"
eventually ends_with '%'

press 'belvedere repl' Enter 'type\.\|>'
press 'root a: a² − 2' Enter '2\|>'
press '+ 1)^2' C-a '(a ' Enter '\|2\*a \+ 3\|>'
press Up BSpace 3 Enter '\|5\*a \+ 7\|>'
press 'root b: b^2 -' Enter '\|\.'
press 8 Enter '\|>'
press 'b == 2a' Enter 'case 2 .*false\|>'
press 'never mind' C-c 'never mind\|>'
press 'while true { x = (a + b)^1000 }' Enter 'working for [0-9]+ s \(Ctrl-C cancels\)'
press C-c '1000 \}\|(\^C)?cancelled\|>'
eventually cancelled 1
press C-z 'Stopped +belvedere repl\|%'
press fg Enter '\|>'
press 'b^2' Enter '\|8\|>'
press C-d '%'

press 'belvedere repl' Enter 'type\.\|>'
press Up '> b\^2'
press C-u ':quit' Enter '%'

echo 'field GF(2^61 - 1); root a: a^5000 - a - 1' >t.tower
echo 'while true { x = (a + 1)^(10^9999) }' >endless.tower
press 'belvedere run endless.tower -t t.tower' Enter 'Ctrl-C cancels\)'
press C-c 't\.tower\|(\^C\|)?%'
press 'echo status $?' Enter 'status 130\|%'
eventually cancelled 2
echo 'field QQ; while true { f = charpoly([[1, 2^999, 1], [7, 3^999, 1], [1, 2, 3]]) }' >primes.tower
press 'belvedere run primes.tower' Enter 'working for [0-9]+ s, prime [0-9]+ of [0-9]+ \(Ctrl-C cancels\)'
press C-c 'primes\.tower\|(\^C\|)?%'
eventually cancelled 3
# Its group is Mathieu's, of order 7,920.
echo 'x^11 + 2x^10 - 5x^9 + 50x^8 + 70x^7 - 232x^6 + 796x^5 + 1400x^4 - 5075x^3 + 10950x^2 + 2805x - 90' >m11
press 'belvedere splitting-field @m11' Enter 'working for [0-9]+ s, [^|]*[0-9] of 11 roots[^|]*'
press C-c '@m11\|(\^C\|)?%'
eventually cancelled 4
[[ -z $(belvedere session list) ]]

press "source '$build/share/bash-completion/completions/belvedere'" Enter "belvedere'\\|%"
press 'belvedere sess' Tab 'cr' Tab '--pla' Tab 'acc' Tab '-t t.t' Tab 'belvedere session create --plan accelerated -t t\.tower'

groff -man -Tutf8 -ww -P -cbou "$build/share/man/man1/belvedere.1" >page 2>warnings
[[ ! -s warnings ]]
grep -q 'belvedere contact mul \[OPTIONS\] A B' page
grep -q -- '--max-memory' page
