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

@test "named pipes may be read in any order, and a wait for their reader can be ended" {
    scatter 9000 >in
    mkfifo f g
    for order in 'f g' 'g f'; do
        grasp-part -k 2 --effort 0.001 --plan f --groups g -p summary in >printed &
        # shellcheck disable=SC2086 # two names
        [ "$(timeout 60 cat $order | wc -l)" = 9004 ]
        wait $!
    done
    six_rows >in
    grasp-part -k 2 --summary f in >plan &
    until [ -s plan ]; do sleep 0.05; done
    kill $!
    wait $! || [ $? = 143 ]
    grasp-part -k 9 --plan f in >plan &
    timeout 60 cat f | is_table 'id|x|y|group|cost'
    wait $! || [ $? = 1 ]
}

@test "a dangling link is followed, and an open descriptor is written to" {
    six_rows >in
    mkdir folder
    ln -s later folder/link
    grasp-part -k 2 --plan folder/link in >plan
    cmp plan folder/later
    [ -L folder/link ]
    echo before >log
    grasp-part -k 2 --groups /dev/fd/8 in 8>>log >plan
    [ "$(cut -f 1 log | paste -sd ' ')" = 'before group 1 2' ]
    refuses '/dev/fd/8: Bad file descriptor' grasp-part -k 2 --groups /dev/fd/8 in 8<log
}
