#!/usr/bin/env bats
# However a file was saved, each tool gets the clean file's result from it, as input or as side file.
load helper
load jobs

results() {
    jobs_list | while read -ra job; do
        echo "${job[*]}"
        "${job[@]}" "$@" 2>&1 || echo failed
    done
}

# The files in ../saved give the same results and the same warnings.
gives_the_same() {
    (cd ../saved && results "$@") | diff <(results "$@") -
}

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

@test "a round trip through LibreOffice, with English, German and French settings" {
    local profile=$BATS_FILE_TMPDIR/office/user files=(*)
    mkdir -p "$profile" ../sheets
    for file in *; do cp "$file" "../sheets/$file.csv"; done
    office --infilter=CSV:9,34,76,1,,1033 --convert-to ods --outdir ../sheets ../sheets/*.csv
    for settings in 'en-US 44,34,76 1234.5' 'de-DE 59,34,1 1234,5' 'fr-FR 59,34,65535 1234,5'; do
        read -r locale filter number <<<"$settings"
        cat >"$profile/registrymodifications.xcu" <<END
<oor:items xmlns:oor="http://openoffice.org/2001/registry"><item oor:path="/org.openoffice.Setup/L10N">
<prop oor:name="ooSetupSystemLocale"><value>$locale</value></prop></item></oor:items>
END
        office --convert-to "csv:Text - txt - csv (StarCalc):$filter" --outdir ../saved ../sheets/*.ods
        for file in "${files[@]}"; do mv "../saved/$file.csv" "../saved/$file"; done
        tr -d '\0' <../saved/points | grep -qaF "$number"
        gives_the_same
    done
    refuses '../sheets/points.ods: this is a workbook or an archive; save the sheet as CSV, or convert it with soffice --convert-to csv' \
        distmat ../sheets/points.ods
}

@test "a round trip through R, with its row names" {
    for writer in write.csv write.csv2 write.table; do
        LC_ALL=C.UTF-8 Rscript -e "for (f in dir()) $writer(read.delim(f), file.path('../saved', f))"
        gives_the_same
    done
}

@test "a round trip through pandas, with its index, once and twice" {
    /usr/bin/python3 -c 'import os, pandas
for f in os.listdir(): pandas.read_csv(f, sep="\t").to_csv("../saved/" + f)'
    gives_the_same
    /usr/bin/python3 -c 'import os, pandas
for f in os.listdir(): pandas.read_csv("../saved/" + f).to_csv("../saved/" + f)'
    gives_the_same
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
