# Each test runs in an empty folder, with the tools under test first on the path.
# shellcheck disable=SC2154 # Bats sets status, output and stderr
bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
export CITIES=$ROOT/examples/divisions/us100.tsv
export TOY=$ROOT/examples/recipes/toy.tsv
export SALES=$ROOT/examples/recipes/sales.tsv
export HOMES=$ROOT/examples/recipes/homes.tsv STREETS=$ROOT/examples/recipes/streets.csv
export PATH=${ALLOT_BIN:-$ROOT/bin}:$PATH
# A make that a test starts is no part of the one that runs the tests.
unset MAKEFLAGS MAKELEVEL MFLAGS

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# Writes each argument as a line, with tabs for its bars.
table() {
    printf '%s\n' "$@" | tr '|' '\t'
}

# Standard input is these lines.
is_table() {
    diff <(table "$@") -
}

# Six rows in two obvious groups.
six_rows() {
    table 'id|x|y' 'a|0|0' 'b|100|0' 'c|3|4' 'd|100|3' 'e|0|4' 'f|104|0'
}

# Synthetic points, the same with any awk.
scatter() {
    awk -v n="$1" 'BEGIN { print "x\ty"
        for (s = 7; i++ < 2 * n;) printf "%d%s", (s = s * 16807 % 2147483647) % 1000, i % 2 ? "\t" : "\n" }'
}

# The named column of standard input, on one line.
column_of() {
    awk -F '\t' -v name="$1" 'NR == 1 { while (++c <= NF && $c != name); next }
        { printf "%s%s", (NR > 2 ? " " : ""), $c } END { print "" }'
}

# The plan on standard input has these groups.
has_groups() {
    diff <(echo "$*") <(column_of group)
}

# The command exits with 2, writes nothing, and gives this message after its name.
refuses() {
    local message=$1
    shift
    run -2 --separate-stderr "$@"
    diff <(echo "$1: $message") <(echo "$stderr")
    [ -z "$output" ]
}

# The command succeeds, and gives this warning.
warns() {
    local message=$1
    shift
    run -0 --separate-stderr "$@"
    diff <(echo "$1: warning: $message") <(echo "$stderr")
}

# The same, beside the warning that every numeric column counts.
warns_while_guessing() {
    local message=$1
    shift
    run -0 --separate-stderr "$@"
    diff <(echo "$1: warning: $message") <(grep -v ': no column is named as a coordinate,\|: no objective is named,' <<<"$stderr")
    [ "$(wc -l <<<"$stderr")" = 2 ]
}

# Passes on the command's output only if it has nothing to say, so that a pipeline fails too.
silently() {
    local out
    out=$(mktemp -p "$BATS_TEST_TMPDIR")
    "$@" >"$out" 2>"$out.said" && diff /dev/null "$out.said" >&2 && cat "$out"
}

# The command exits with 1, for this reason.
has_no_plan() {
    local reason=$1
    shift
    run -1 --separate-stderr "$@"
    diff <(echo "$1: no plan: $reason") <(echo "$stderr")
}

# The text report of standard input has these words, wherever its lines break.
says() {
    planreport --format text "${@:2}" | tr -s '\n ' ' ' | tee /dev/stderr | grep -qF -- "$1"
}

# A plan whose names would do harm if they were taken for markup, formulas or control codes.
hostile_plan() {
    table 'id|x|y|group' '<script>alert(1)</script>|0|0|1' '<img src=x onerror=alert(1)>|40|0|1' \
        "a\"'&amp;]]></title></svg>|40|20|1" $'\e[2Jbell\a\xc2\x9b\xe2\x80\xae|0|90|2' '=1+1|9|99|2' \
        '007|30|80|2' '1-2-2|20|70|2' 'Zoë 東京|10|60|2'
}

# Converts a file with LibreOffice, in a profile of the test's own.
office() {
    soffice "-env:UserInstallation=file://$BATS_FILE_TMPDIR/office" --headless "$@" >/dev/null
}
