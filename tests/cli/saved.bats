#!/usr/bin/env bats
# However a file was saved, each tool gets the clean file's result from it, as input or as side file.
load ../helper
load ../jobs

# Saves each file through this filter.
resave() {
    for file in *; do "$@" <"$file" >"../saved/$file"; done
}

# Writes fields with this delimiter, decimal mark and mark between thousands, and quotes what needs it.
respell() {
    awk -F '\t' -v OFS="$1" -v point="$2" -v thousands="$3" '{
        for (c = 1; c <= NF; c++) {
            if ($c ~ /^[0-9][0-9][0-9][0-9]\.[0-9]+$/) $c = substr($c, 1, 1) "T" substr($c, 2)
            if ($c ~ /^-?[0-9T]+\.[0-9]+$/) { sub(/\./, point, $c); sub(/T/, thousands, $c) }
            if (index($c, OFS)) $c = "\"" $c "\""
        }
        $1 = $1; print }'
}

@test "the jobs succeed, with no warning" {
    run -0 results
    run ! grep -E '^[a-z-]+: ' <<<"$output"
}

@test "delimiters and the marks in numbers" {
    for marks in ',|.|' ',|.|,' ';|,|.' ';|,| ' $'\t|,|' ' |.|'; do
        IFS='|' read -r delimiter point thousands <<<"$marks"
        resave respell "$delimiter" "$point" "$thousands"
        gives_the_same
    done
}

@test "quotes, line ends and encodings" {
    resave sed 's/[^\t]*/"&"/g; s/\t/,/g; s/$/\r/'
    gives_the_same
    resave tr '\n' '\r'
    gives_the_same
    resave sed '1s/^/\xef\xbb\xbf/'
    gives_the_same
    for encoding in UTF-16 UTF-16BE WINDOWS-1252; do
        resave iconv -f UTF-8 -t $encoding
        gives_the_same
    done
}

@test "titles, a sep line, empty rows and columns, and a last row of totals" {
    resave sed 's/\t/|/g; s/$/||/; 1s/^/sep=|\nFigures for May\n\n/; 2s/$/\n|||/'
    gives_the_same
    resave sed "\$a Total"
    gives_the_same -q
}

@test "a pipe that delivers three bytes at a time" {
    jobs_list | while read -ra job; do
        iconv -f UTF-8 -t UTF-16 "${job[-1]}" | dd bs=3 status=none | "${job[@]::${#job[@]}-1}" | diff <("${job[@]}") -
    done
}

@test "a packed file is told how to become text, wherever it is given" {
    for file in *; do
        cp -- * ../saved
        gzip <"$file" >"../saved/$file"
        (cd ../saved && results) | grep -q "^[a-z-]*: $file: this is a gzip file; pipe it through zcat$"
    done
}

@test "a telling line far down a stream is heeded, or stops the tool" {
    { table 'product|branch|size|day|sold' && yes "$(table 'p|a|S|1|1.500')" | head -n 200000 && table 'p|b|S|1|0,5'; } >late
    refuses 'late: column "sold": lines up to 200002 call for another decimal mark than those before; give --decimal comma or --decimal point' \
        lotdemand late
    { table 'id|a|b' && yes "$(table 'Köln|2|2')" | head -n 200000 && table 'Köln|1|3' | iconv -f UTF-8 -t WINDOWS-1252; } >late
    pareto --unique late | is_table 'id|a|b' 'Köln|2|2' 'Köln|1|3'
    { table 'id|price' && yes "$(table 'a|1.500')" | head -n 200000 && table 'z|0,5'; } | kcenter-line -q -k 2 -p groups |
        column_of new_price | grep -x '0.5 1500'
}

@test "a title of several cells above numbered sizes" {
    for title in 'Sum - demand,size,,' 'Demand, spring 2026'; do
        [ "$(printf '%s\nbranch,38,40,42\nA,1,2,1\nB,2,4,2\n' "$title" | lotfit -k 1 | column_of lot)" = '1-2-1 1-2-1' ]
    done
    printf 'Sum,size,\nFiliale,38,40\nA,1,2\n' >in
    warns_while_guessing 'in: column 3 has no name, but counts; if the first line is a title, remove it' pareto in
}

@test "a row of totals never counts in silence" {
    for last in '3,Total,60,6' '3,Gesamtergebnis,60,6' '3,Total général,,'; do
        printf ',id,price,weight\n0,a,10,1\n1,b,20,2\n2,c,30,3\n%s\n' "$last" >in
        warns 'in:5: the last row is a total, and is left out' kcenter-line -k 3 in
    done
    for name in All ''; do
        printf 'id,price,weight\na,10,1\nb,20,2\nc,30,3\n%s,60,6\n' "$name" >in
        warns 'in:5: the last row looks like the total of the others, but each row counts' kcenter-line -k 4 in
    done
    printf 'id,x\nTotal,3\na,1\nb,2\n' >in
    warns_while_guessing 'in:2: "Total" is a total, but each row counts' grasp-part -k 2 in
}

@test "an index is no branch, no part of a summary and no coordinate" {
    printf 'product,branch,size,sold\np,1,M,1\np,2,M,2\np,3,M,3\np,4,M,4\n' >in
    [ "$(lotdemand --branches <(printf '"","x"\n"1",3\n"2",4\n') in | column_of branch)" = '3 4' ]
    kcenter-line -q -k 1:4 -p summary prices | awk '{ print (NR > 1 ? NR - 1 : "") "\t" $0 }' | pareto --knee | column_of k | grep -x 2
    printf 'X,a,b\n1,0,0\n2,0,0\n' >in
    warns_while_guessing 'in: column "X" counts the rows, and is no coordinate; choose with --columns' distmat in
    [ "$(column_of 1 <<<"$output")" = '0 0' ]
}

@test "headings that R has respelt are matched" {
    printf 'id,A.1,X2,C\nA 1,2,30,40\n2,30,3,50\nC,40,50,1\n' >in
    warns 'in: the columns are named after the rows as R spells them, so this is a matrix; if it holds points, give --columns' \
        grasp-part -k 2 -p summary in
    [ "$(column_of objective <<<"$output")" = 60 ]
    printf 'id,x,y,X1,X2\na,0,0,90,2\nb,9,0,2,90\n' >in
    [ "$(capclust -q -k 2 --sites <(printf 'id,x,y\n1,0,0\n2,9,0\n') in | column_of center)" = '2 1' ]
    [ "$(printf 'branch,38,40\nA,1,2\n' | lotfit -k 1 --lots <(printf 'X40,X38\n2,1\n') | column_of lot)" = 1-2 ]
}

@test "7.0 and 1e+05 are the ids that they were, and NA is an empty cell" {
    printf 'from,to,distance\n1,2.0,3\n2,1e+05,4\n' | distmat --edges | is_table 'id|1|2|100000' '1|0|3|7' '2|3|0|4' '100000|7|4|0'
    printf 'product,branch,size,day,sold\np,1,38,20260228,3\np,1.0,38.0,20260301.0,5\n' | lotdemand --days 2 --sizes 38.0 | is_table 'branch|38' '1|8'
    printf 'id,x,group\na,0,1.0\nb,1,1\nc,9,NA\n' | planreport --format text | grep '2 rows in 1 group'
    [ "$(printf 'id,x,group\na,0,EU\nb,1,NA\n' | planreport --format text | grep -c 'in 2 groups')" = 1 ]
    capclust -q -k 1 --capacity 50 --sites <(printf 'id,x,y,capacity\nw,0,0,NA\n') points | grep -q w
}

@test "what may have been meant otherwise is told" {
    table 'id|price' 'a|999 €' 'b|1.299 €' >in
    warns 'in: column "price": its points are read as decimal marks; if they part thousands, give --decimal comma' kcenter-line -k 2 in
    printf 'id;price\na;900\nb;1,200\n' >in
    warns 'in: column "price": its commas are read as decimal marks; if they part thousands, give --decimal point' kcenter-line -k 2 in
    table 'id|price|Menge' 'a|1|2' 'b|5|6' >in
    warns 'in: there is no column "weight", so each row counts 1; if "Menge" is meant, name it with -c weight=NAME' kcenter-line -k 2 in
    table 'offer|cost|share' 'a|900|30%' 'b|1200|10%' >in
    warns_while_guessing 'in: column "share" has percentages, and is no objective; choose with --columns' pareto in
    table 'branch|S|M' 'A|1|#N/A' 'B|2|#N/A' >in
    refuses 'in:2: column "M": "#N/A" is not a number' lotfit -k 1 in
    table 'product|branch|size|day|sold' 'p|A|M|28.02|3' 'p|A|L|01.03|2' >in
    refuses 'in:3: column "day": "01.03" is a date without its year; write that too' lotdemand --days 3 in
}
