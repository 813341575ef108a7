#!/usr/bin/env bats
# The manual tells the truth.
load helper

# The examples of a page: commands follow "$ " or "> ", and all else is what they print.
examples() {
    sed -n '/^\.Sh EXAMPLES/,/^\.Sh SEE/p' "$1" | sed -n '/^\.Bd/,/^\.Ed/p' | sed '/^\./d; s/\\e/\\/g'
}

@test "every example prints what its page shows" {
    cp "$CITIES" "$TOY" "$SALES" .
    for page in "$ROOT"/man/*.1 "$ROOT/man/allot.7"; do
        examples "$page" | sed -n 's/^[$>] //p' >script
        [ -s script ]
        diff -b <(examples "$page" | sed '/^[$>] /d') <(bash script)
    done
}

@test "every option in --help is in the manual" {
    for page in "$ROOT"/man/*.1; do
        "$(basename "$page" .1)" --help | grep -o -- ' --[a-z-]*' | sed 's/^ -//' >options
        [ -s options ]
        while read -r option; do
            grep -q -- "^\.It .*Fl $option\b" "$page" "$ROOT/man/allot.7"
        done <options
    done
}
