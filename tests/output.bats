#!/usr/bin/env bats
# What tools write, and what happens when they cannot.
load helper

@test "text survives any number of tools" {
    printf 'id,x,y,note,zip\n"a\tb",0,0,"two\nlines",02134\n"""q"" r",3,4.00,back\\slash,1.50\n' >in
    distmat in >once
    is_table 'id|x|y|note|zip|a\tb|"""q"" r"' 'a\tb|0|0|two\nlines|02134|0|5' \
        '"""q"" r"|3|4|back\slash|1.50|5|0' <once
    distmat once | diff once -
}

@test "numbers have ten digits, or --digits, and integers are written in full" {
    table 'x|y' '0|0' '1|1' '123456789012345|0' >in
    [ "$(distmat in | column_of 1)" = '0 1.414213562 123456789012345' ]
    [ "$(distmat --digits 3 in | column_of 1)" = '0 1.41 123456789012345' ]
    [ "$(distmat --digits 17 in | column_of 1)" = '0 1.4142135623730951 123456789012345' ]
}

@test "a table with no rows keeps its header" {
    six_rows | distmat --within 1 | is_table 'from|to|distance'
}

@test "a successful run is silent" {
    six_rows | distmat 2>>errors | grasp-part -k 2 2>>errors >plan
    [ -s plan ]
    [ ! -s errors ]
}

@test "a full disk is an error" {
    for command in distmat 'distmat --help' 'grasp-part -k 2'; do
        run -2 bash -c "$command '$CITIES' >/dev/full"
        [ "$output" = "${command%% *}: standard output: No space left on device" ]
    done
    refuses '/dev/full: No space left on device' grasp-part -k 2 --plan /dev/full "$CITIES"
}

@test "a closed pipe ends a tool quietly" {
    distmat --grey 40x40 2>errors | head -1 >first
    [ -s first ]
    [ ! -s errors ]
}

@test "a file that cannot be written whole stays as it was" {
    mkdir folder
    echo old >folder/plan
    run -2 bash -c "ulimit -f 1; grasp-part -k 2 --plan folder/plan '$CITIES'"
    [ "$output" = 'grasp-part: folder/plan: File too large' ]
    [ "$(ls -A folder)" = plan ]
    [ "$(cat folder/plan)" = old ]
}

@test "an output that would fail or destroy the input is refused before the search" {
    six_rows >in
    refuses 'no/plan: No such file or directory' grasp-part -k 2 -t 1000 --plan no/plan in
    refuses 'in: this is both an input and an output; write to another file' grasp-part -k 2 --plan in in
    refuses './a: two tables would go to this one file' grasp-part -k 2 --plan a --groups ./a in
}
