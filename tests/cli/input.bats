#!/usr/bin/env bats
# Files as people save them, and bad input.
load ../helper

reads_as_clean() {
    distmat "$@" | is_table 'id|x|y|Köln|B c' 'Köln|1234.5|0|0|4' 'B c|1234.5|4|4|0'
}

clean() {
    table 'id|x|y' 'Köln|1234.5|0' 'B c|1234.5|4'
}

@test "tabs, commas, semicolons and blanks delimit" {
    clean | reads_as_clean
    clean | tr '\t' , | reads_as_clean
    printf 'id;x;y\nKöln;1.234,50;0\nB c;1 234,50;4\n' | reads_as_clean
    printf 'id   x  y\nKöln 1234.5   0\n "B c"  1234.5 4\n' | reads_as_clean
    clean | tr '\t' '!' | reads_as_clean --delimiter '!'
    { echo 'sep=!' && clean | tr '\t' '!'; } | reads_as_clean
}

@test "quotes, currencies, exponents and marks between thousands are read" {
    printf '"id","x","y"\n"Köln","1,234.50",€ 0\n"B c",1.2345E+03,"4"\n' | reads_as_clean
}

@test "any line end will do, and the last may be missing" {
    clean | sed 's/$/\r/' | reads_as_clean
    clean | tr '\n' '\r' | reads_as_clean
    clean | head -c -1 | reads_as_clean
}

@test "encodings are recognised" {
    { printf '\xef\xbb\xbf' && clean; } | reads_as_clean
    for encoding in UTF-16 UTF-16LE UTF-16BE WINDOWS-1252; do
        clean | iconv -f UTF-8 -t $encoding | reads_as_clean
    done
    clean | iconv -f UTF-8 -t CP850 | reads_as_clean --encoding CP850
}

@test "titles, empty rows and empty last columns are skipped" {
    printf 'Depots,,,,\nas of May,,,,\n,,,,\nid,x,y,,\nKöln,1234.5,0,,\n\nB c,1234.5,4,,\n,,,,\n' |
        reads_as_clean
}

@test "a pipe may deliver one byte at a time" {
    clean | iconv -f UTF-8 -t UTF-16 | dd bs=1 status=none | reads_as_clean
}

@test "the locale changes nothing" {
    clean | LC_ALL=de_DE.UTF-8 reads_as_clean
}

@test "columns are found by synonyms in any case, or by -c" {
    table 'Name| LATITUDE |Lng' 'a|0|0' 'b|0|90' | distmat --bare --round floor |
        is_table 'id|a|b' 'a|0|10007' 'b|10007|0'
    table 'n|e|town' '0|0|a' '0|90|b' | distmat --bare --round floor -c lat=n -c lon=e -c id=town |
        is_table 'id|a|b' 'a|0|10007' 'b|10007|0'
    table '0|0' '3|4' | distmat --bare --no-header | is_table 'id|1|2' '1|0|5' '2|5|0'
}

@test "a missing or doubled column is refused with the mend" {
    table 'lat|east' '1|2' >in
    refuses 'in: there is no column "lon"; name it with -c lon=NAME among "lat", "east"' distmat in
    table 'lat|lon|lng' '1|2|3' >in
    refuses 'in: both "lon" and "lng" could be the lon; choose with -c lon=NAME among "lat", "lon", "lng"' \
        distmat in
}

@test "ids are text, and no row is a comment" {
    table 'id|v' '007|1' '#12|3' | distmat --bare | is_table 'id|007|#12' '007|0|2' '#12|2|0'
}

@test "a first column of many distinct integers is an id, with a warning" {
    { table 'code|v' && seq 101 112 | sed 's/$/\t5/'; } >in
    warns_while_guessing 'in: column "code" is taken for ids, as its integers all differ; -c id= takes none' \
        distmat --nearest 1 in
    [ "${lines[1]}" = "$(table '101|102|0')" ]
    [ "$(distmat --nearest 1 -c id= in | sed -n 2p)" = "$(table '1|2|1')" ]
}

@test "an ambiguous comma is refused, unless a late line or an option tells" {
    { table 'id|v' 'a|1,234' 'b|2,234'; } >in
    refuses 'in:2: column "v": "1,234" may have a decimal comma or a mark between thousands; give --decimal comma or --decimal point' \
        distmat --columns v in
    [ "$(distmat --decimal point in | column_of a)" = '0 1000' ]
    { cat in && seq 20000 | sed 's/$/\t9,000/' && table 'z|0,5'; } >late
    table v 0 >origin
    [ "$(distmat --to origin late | sed -n 2p)" = "$(table 'a|1.234|1.234')" ]
}

@test "points in a file with semicolons mark thousands, with a warning" {
    printf 'id;v\na;1.234\nb;2\n' >in
    warns_while_guessing 'in: column "v": its points are read as marks between thousands; if they are decimal points, give --decimal point' \
        distmat in
    [ "$(column_of v <<<"$output")" = '1234 2' ]
}

@test "a last row named Total is left out, with a warning" {
    { clean && table 'Total|2469|4'; } >in
    warns 'in:4: the last row is a total, and is left out' distmat in
    reads_as_clean -q in
}

@test "a header of numbers brings a warning" {
    table '1.5|2' '3|4' '5|6' >in
    warns_while_guessing 'in: the header looks like a row of data; if it is, give --no-header' distmat in
}

@test "bad cells are refused by line and column" {
    for cell in n/a NaN inf ''; do
        table 'id|x|y' 'a|1|2' "b|$cell|2" >in
        refuses "in:3: column \"x\": \"$cell\" is not a number; --missing skip leaves out 1 such row" distmat in
    done
    table 'lat|lon' '-120|40' >in
    refuses 'in:2: column "lat": "-120" is no latitude; are latitude and longitude swapped?' distmat in
    table 'x|y|qty' '1|2|-3' >in
    refuses 'in:2: column "qty": "-3" is negative' distmat --pair-weight sum in
}

@test "ragged rows and open quotes are refused" {
    table 'id|x|y' 'a|1|2' 'b|1' >in
    refuses 'in:3: the row has 2 fields, but the table has 3 columns' distmat in
    table 'id|x|y' 'a|1|2' 'b|1|2|3' >in
    refuses 'in:3: the row has 4 fields, but the table has 3 columns' distmat in
    printf 'id,x,y\na,0,0\n"b,1,2\nc,3,4\nd",5,6\n' >in
    refuses 'in:3: a quote opens a field and runs on into the rows below; close or remove it' distmat in
}

@test "what is no table is refused" {
    : >in
    refuses 'in: the input is empty' distmat in
    refuses 'absent: No such file or directory' distmat absent
    clean | gzip >in
    refuses 'in: this is a gzip file; pipe it through zcat' distmat in
    table 'id|x|y' >in
    refuses 'in: there is a header, but no rows' grasp-part -k 2 in
}

@test "a tab may follow a closing quote" {
    printf 'id x y\n"Köln"\t1234.5 0\n"B c"\t1234.5 4\n' | reads_as_clean --delimiter blanks
    printf 'id,x,y\n"Köln"\t,1234.5,0\n"B c",1234.5,4\n' | reads_as_clean --delimiter comma
}

@test "a column with few numbers is no coordinate, with a warning" {
    table 'id|a|b' 'p|NA|2' 'q|NA|3' 'r|5|4' >in
    warns_while_guessing 'in: column "a" has more text than numbers, and is no coordinate; choose with --columns' distmat in
}

@test "an encoding that holds a letter back loses none at the end" {
    [ "$(printf 'x,y,id\n0,0,ca' | distmat --encoding CP1258 | column_of id)" = ca ]
}

@test "lines above the header that look like rows are told of" {
    table 'a|1|2|5' '' 'id|x|y|z|w|v' 'b|3|4|1|1|' 'c|3|5|1|1|' >in
    warns 'in:3: this is taken for the header, and the lines above it for titles; if they are rows, move them down' distmat in
}

@test "percentages are fractions, and a mix with plain numbers is told of" {
    printf 'id;v\na;7,3 %%\nb;50%%\n' | silently distmat --columns v | is_table 'id|v|a|b' 'a|0.073|0|0.427' 'b|0.5|0.427|0'
    table 'id|v' 'a|5%' 'b|7' >in
    warns 'in: column "v" has percentages beside plain numbers; 5% is read as 0.05' distmat --columns v in
}
