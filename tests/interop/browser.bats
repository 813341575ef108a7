#!/usr/bin/env bats
# What headless Chromium makes of reports.
load ../helper

browse() {
    local as_root=()
    [ "$(id -u)" != 0 ] || as_root=(--no-sandbox)
    timeout 120 chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync --user-data-dir="$PWD/profile" "${as_root[@]}" "$@" 2>browser.log
}

# Leaves what tests/interop/inspect.html finds in the file "facts".
inspect() {
    browse --allow-file-access-from-files --window-size=1200,4200 --dump-dom "${@:2}" \
        "file://$ROOT/tests/interop/inspect.html?file://$PWD/$1" |
        sed -n '/<pre/,/<\/pre/p' | sed 's/&lt;/</g; s/&gt;/>/g; s/&amp;/\&/g' | tee facts
}

finds() {
    for fact; do grep -qxF -- "$fact" facts || return; done
}

is_sound() {
    finds 'foreign: 0' 'too wide: 0' 'cut labels: 0' 'nonsense: false' "$@"
}

@test "each kind of report has its pictures, whole, on a page that fits" {
    local sides=(--summary summary --groups groups)
    netfac --net "$STREETS" -k 6 --capacity 230 --effort 0.02 "${sides[@]}" "$HOMES" |
        planreport --net "$STREETS" "${sides[@]}" >page.html
    inspect page.html
    is_sound 'pictures: 2' 'marks: 400'
    capclust -q -k 2:8 --effort 0.02 "${sides[@]}" "$CITIES" | planreport "${sides[@]}" >page.html
    inspect page.html
    is_sound 'pictures: 2' 'marks: 107'
    kcenter-line -k 2 "$TOY" | planreport >page.html
    inspect page.html
    is_sound 'pictures: 1' 'hover: 1; From 100 to 125'
    lotdemand "$SALES" | lotfit -k 3 | planreport >page.html
    inspect page.html
    is_sound 'pictures: 1'
    six_rows | distmat --bare | grasp-part -k 2 | planreport >page.html
    inspect page.html
    is_sound 'pictures: 1' 'marks: 0' 'members: a, c, e'
    table 'name|cost|hours' 'a|1|9' 'b|2|3' 'c|9|1' 'd|5|5' | pareto --rank | planreport >page.html
    inspect page.html
    is_sound 'marks: 3' 'hover: b; cost: 2; hours: 3'
}

@test "the reports of starts, sites, districts, features and experiments fit too" {
    cp "$ROOT"/examples/recipes/* .
    local sides=(--summary summary --groups groups) quick=(-q --effort 0.02)
    capclust "${quick[@]}" -k 6 --balance demand=10%,revenue=10% --start rep "${sides[@]}" accounts.tsv |
        planreport "${sides[@]}" >page.html
    inspect page.html
    is_sound 'pictures: 4'
    capclust "${quick[@]}" -k 3:8 --sites sites.tsv --keep-open existing "${sides[@]}" homes.tsv |
        planreport --sites sites.tsv --keep-open existing "${sides[@]}" >page.html
    inspect page.html
    is_sound 'pictures: 3'
    capclust "${quick[@]}" -k 4 --connected --balance population=5% "${sides[@]}" wards.tsv | planreport "${sides[@]}" >page.html
    inspect page.html
    is_sound 'pictures: 2'
    capclust "${quick[@]}" -k 3 --model kmeans --columns age,visits,spend members.tsv | planreport >page.html
    inspect page.html
    is_sound 'pictures: 3'
    for seed in 1 2; do
        capclust "${quick[@]}" -k 2:4 -s $seed --tag method=median --tag seed=$seed -p summary teams.tsv
    done | planreport >page.html
    inspect page.html
    is_sound 'pictures: 3'
}

@test "a large map finds groups and rows by name, zooms and pans" {
    for rows in 200 6000; do
        scatter $rows | awk 'NR == 1 { print "id\t" $0 "\tgroup"; next }
            { print (NR == 9 ? "<img src=x onerror=alert(1)>" : "row " NR) "\t" $0 "\t" (NR % 2 ? "odd" : "even") }' |
            planreport >page.html
        inspect 'page.html#ROW%20198,odd,onerror,nobody'
        is_sound 'scripts: 1' 'found: <img src=x onerror=alert(1)>, Group odd' 'found: Not on this map.' \
            'zoomed and dragged: 480 wide, from 240 to 190' 'foreign after use: 0'
        grep '^found: row 198, Group even' facts
        grep '^found: Group odd, Size' facts
    done
}

@test "hostile names stay text, in the table and on hover" {
    hostile_plan | planreport --title '</title><script>alert(2)</script>' >page.html
    inspect page.html
    is_sound 'scripts: 0' 'title: </title><script>alert(2)</script>' 'hover: <img src=x onerror=alert(1)>; Group 1' \
        "members: <script>alert(1)</script>, <img src=x onerror=alert(1)>, a\"'&amp;]]></title></svg>" \
        'members: �[2Jbell���, =1+1, 007, 1-2-2, Zoë 東京'
}

@test "maps are in true proportions, in the plane and far north" {
    hostile_plan | planreport >page.html
    inspect page.html
    finds "first hull's proportions: 2.0"
    table 'lat|lon|group' '60|179.9|1' '60|-179.9|1' '60.1|179.9|1' '60.1|-179.9|1' | planreport >page.html
    inspect page.html
    is_sound "first hull's proportions: 1.0"
}

@test "a page follows dark mode, and prints with all its words" {
    six_rows | grasp-part -k 2 | planreport >page.html
    inspect page.html
    finds 'background: rgb(255, 255, 255)'
    inspect page.html --blink-settings=preferredColorScheme=0
    finds 'background: rgb(20, 24, 30)'
    browse --print-to-pdf=page.pdf "file://$PWD/page.html"
    pdfinfo page.pdf | grep -x 'Pages: *1'
    pdftotext page.pdf - | grep -x 'b, d, f'
}
