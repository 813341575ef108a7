#!/usr/bin/env bats
# A file that has been through another program gives the result of the clean one.
load ../helper
load ../jobs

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

@test "OpenStreetMap gives the same distances as osmium sorts and packs it" {
    local town=$ROOT/tests/cli/synthetic/town.osm
    table 'id|lat|lon' 'a|0|0.001' 'b|0|0.003' 'c|0.002|0.002' >places
    for format in osm pbf pbf,pbf_compression=none; do
        osmium sort -O "$town" -f $format -o "town.${format%,*}"
        cmp <(distmat --net "$town" --digits 17 places) <(distmat --net "town.${format%,*}" --digits 17 places)
    done
    osmium cat -O "$town" -f pbf,pbf_dense_nodes=false -o town.pbf
    refuses 'town.pbf: its roads have no nodes, or none that are dense; osmium cat writes them so' distmat --net town.pbf places
}
