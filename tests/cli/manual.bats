#!/usr/bin/env bats
# The manual tells the truth.
load ../helper

# The examples of a page: commands follow "$ " or "> ", and all else is what they print.
examples() {
    awk '/^\./ { is_example = 0 } /^\$ / { is_example = 1 } is_example' "$1" | sed 's/\\e/\\/g'
}

prints_what_it_shows() {
    examples "$1" | sed -n 's/^[$>] //p' >script
    [ -s script ]
    diff -b <(examples "$1" | sed '/^[$>] /d') <(bash script)
}

# bats test_tags=large
@test "every example prints what its page shows" {
    cp "$CITIES" "$TOY" "$SALES" .
    for page in "$ROOT"/man/*.1 "$ROOT"/man/allot{,-input,-rules}.7; do
        prints_what_it_shows "$page"
    done
}

# bats test_tags=large
@test "every recipe prints what its page shows, and writes its reports" {
    cp -r "$ROOT"/examples/{recipes,nightly,divisions} .
    cd recipes
    prints_what_it_shows "$ROOT/man/allot-recipes.7"
    grep -q '2 kept, 3 new, 39 unused' depots.html
    [ "$(grep -o 'class="district"' districts.html | wc -l)" = 4 ]
    [ "$(grep -c MultiPolygon districts.geojson)" = 4 ]
}

@test "the pages' first lines have the names that the literature uses" {
    for name in p-median p-center coverage k-means anticlustering 'facility location' 'lot-type design' Pareto; do
        grep -q "^\.Nd .*$name" "$ROOT"/man/*.1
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
    cat "$ROOT"/man/allot{,-input}.7 | options_in_page - >common
    options_in_page "$ROOT/man/allot-rules.7" >described_rules
    for page in "$ROOT"/man/*.1; do
        "$(basename "$page" .1)" --help | sed '/^Example/d' >help
        sed '/^Shared\|^Rules/,$d' help | grep -Eo -- '  -[a-z-]+(, --[a-z-]+)?' | options_in_help >own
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

# bats test_tags=large
@test "the README's pipeline prints what it shows" {
    mkdir examples
    cp -r "$ROOT/examples/recipes" examples
    sed -n '/^    \$ /,/^[^ ]/{ /^[^ ]/q; s/^    //p; }' "$ROOT/README.md" >shown
    sed -n 's/^[$>] //p' shown | bash | grep . | diff - <(sed '/^[$>] /d' shown)
}
