#!/usr/bin/env bats
# The manual tells the truth.
load ../helper

# The examples of a page: commands follow "$ " or "> ", and all else is what they print.
examples() {
    awk '/^\./ { is_example = 0 } /^\$ / { is_example = 1 } is_example' "$1" | sed 's/\\e/\\/g'
}

# bats test_tags=large
@test "every example prints what its page shows" {
    cp "$CITIES" "$TOY" "$SALES" .
    for page in "$ROOT"/man/*.1 "$ROOT"/man/allot{,-rules}.7; do
        examples "$page" | sed -n 's/^[$>] //p' >script
        [ -s script ]
        diff -b <(examples "$page" | sed '/^[$>] /d') <(bash script)
    done
}

# The options in a part of a help, and those that a page has entries for.
options_in_help() {
    grep -Eo -- ' --?[a-z][a-z-]*' | tr -d ' ' | sort -u
}

options_in_page() {
    grep '^\.It Fl' "$1" | grep -Eo 'Fl -?[a-z][a-z-]*' | sed 's/Fl /-/' | sort -u
}

@test "each option in --help is in the manual where the help says, and the other way round" {
    options_in_page "$ROOT/man/allot.7" >common
    options_in_page "$ROOT/man/allot-rules.7" >described_rules
    for page in "$ROOT"/man/*.1; do
        "$(basename "$page" .1)" --help | sed '/^Example/d' >help
        sed '/^Shared\|^Rules/,$d' help | grep -Eo -- '^  -[a-z-]+(, --[a-z-]+)?' | options_in_help >own
        sed '1,/^Shared/d' help | options_in_help | tee -a all >shared
        sed -n '/^Rules/,/^Shared/p' help | { options_in_help || true; } | tee -a all_rules >rules
        options_in_page "$page" >described
        [ -s own ]
        diff /dev/null <(comm -23 own described | grep -vx -- -k)
        diff /dev/null <(comm -23 shared common)
        diff /dev/null <(comm -23 rules described_rules)
        diff /dev/null <(sort own shared | comm -13 - described)
    done
    diff /dev/null <(sort -u all_rules | comm -13 - described_rules)
    diff /dev/null <(echo -k | sort -u - all | comm -13 - common)
}

@test "the README's pipeline prints what it shows" {
    ln -s "$ROOT/examples" .
    sed -n '/^    \$ /,/^[^ ]/{ /^[^ ]/q; s/^    //p; }' "$ROOT/README.md" >shown
    sed -n 's/^[$>] //p' shown | bash | grep . | diff - <(sed '/^[$>] /d' shown)
}
