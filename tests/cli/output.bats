#!/usr/bin/env bats
# What tools write.
load ../helper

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
