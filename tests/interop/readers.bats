#!/usr/bin/env bats
# Other programs read what we write.
load ../helper

@test "names stay text in SVG" {
    hostile_plan | planreport --format svg --title $'\xff<' >picture.svg
    [ "$(xmllint --xpath 'count(//*[name() = "script" or name() = "img"])' picture.svg)" = 0 ]
    xmllint --xpath 'string(//*[name() = "circle"])' picture.svg | grep -F '<script>alert(1)</script>'
}

@test "a spreadsheet keeps text as text, and numbers as numbers" {
    local long
    long=$(printf 'é"%.0s' {1..200})
    table 'id|note|cost' '007|=1+1|1.5' '1.10|1-2-2|-2' 'Zoë|@SUM(A1)|3' '12345678901234567|TRUE|4' \
        'MAR1|a,"b";=2+2|5' "12e3|=$long|6" '-5 x|+49 30 1|7' 'a|1.10|8' >in
    planreport --format csv in >sheet.csv
    office --infilter=CSV:44,34,76,1,,1033,false,true --convert-to xlsx sheet.csv
    office --convert-to 'csv:Text - txt - csv (StarCalc):9,,76' --outdir back sheet.xlsx
    diff in back/sheet.csv
    planreport --semicolons in >german.csv
    office --infilter=CSV:59,34,76,1,,1031,false,true --convert-to fods german.csv
    grep -o 'office:value="[^"]*"' german.fods | tr -dc '0-9.\n-' | paste -sd ' ' | grep -x '1.5 -2 3 4 5 6 7 8'
}

@test "GDAL reads the rows, outlines and centres of GeoJSON" {
    capclust -q -k 2 --capacity 50 --groups groups "$CITIES" | planreport --groups groups -o plan.geojson
    ogr2ogr -f CSV /vsistdout/ plan.geojson -dialect sqlite \
        -sql 'select feature, count(*) n, sum(load) load from plan group by feature' | tr -d '"\r' | tr , '\t' |
        is_table 'feature|n|load' 'center|2|100' 'outline|2|100' 'row|100|'
    ogrinfo -q -al -where "id = 'Chicago'" plan.geojson | grep -F 'POINT (-87.6861 41.8373)'
    hostile_plan | sed '1s/y/feature/' | planreport --columns x,feature -o plan.geojson
    ogrinfo -q -al plan.geojson >features
    for field in 'id (String) = 007' "id (String) = a\"'&amp;]]></title></svg>" 'feature_2 (Integer) = 99'; do
        grep -qF "$field" features
    done
    kcenter-line -k 2 "$TOY" >plan
    refuses 'plan: GeoJSON needs a plan with coordinates; name them with -c or --columns' planreport --format geojson plan
}

@test "tables go through Miller, datamash and sort, and back in" {
    sed '2s/New York/007/; 3s/Los Angeles/Zoë "Z" #1/' "$CITIES" |
        grasp-part -k 4 --sizes equal --round nearest --effort 0.01 --summary summary --groups groups >plan
    mlr --tsv cat plan | cmp - plan
    datamash -H -s -g group count id sum cost <plan | tail -n +2 | diff - <(tail -n +2 groups | cut -f 1-3)
    mlr --itsv --ocsv sort -nr cost 'then' reorder -f group plan >miller.csv
    datamash transpose <plan | datamash transpose >datamash.tsv
    { head -n 1 plan && tail -n +2 plan | sort -t $'\t' -k 4,4n; } >sorted.tsv
    for file in miller.csv datamash.tsv sorted.tsv; do
        planreport --summary summary --groups groups "$file" | grep -qF 'Zoë &#34;Z&#34; #1'
        grasp-part -k 4 --sizes equal --round nearest --effort 0.01 --start-from "$file" -p summary \
            <(cut -f 1-3 plan) | column_of start_objective | diff - <(column_of objective <summary)
    done
}

@test "places that ogr2ogr wrote give the plan of the plain table" {
    { echo town,lat,lon,demand && awk -F '\t' -v OFS=, 'NR > 1 { print $1, $(NF - 1), $NF, NR % 7 + 1 }' "$CITIES"; } >plain.csv
    local open=(plain.csv -oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -oo AUTODETECT_TYPE=YES -a_srs EPSG:4326)
    for keeps in YES NO; do
        ogr2ogr -f CSV "wkt-$keeps.csv" "${open[@]}" -oo KEEP_GEOM_COLUMNS=$keeps -lco GEOMETRY=AS_WKT
        ogr2ogr -f GeoJSON "json-$keeps.geojson" "${open[@]}" -oo KEEP_GEOM_COLUMNS=$keeps
        ogr2ogr -f GeoJSONSeq "json-$keeps.geojsons" "${open[@]}" -oo KEEP_GEOM_COLUMNS=$keeps
    done
    plan_of() { capclust -q -k 6 --capacity 75 "$1" | mlr --tsv cut -o -f town,group,center,distance; }
    plan_of plain.csv >expected
    [ "$(wc -l <expected)" = 101 ]
    for file in wkt-* json-*; do plan_of "$file" | diff expected -; done
}

@test "a spreadsheet in Switzerland or South Africa keeps amounts of money as text" {
    table id 'CHF 12' R100 'R 5,50' >in
    planreport --format csv in >sheet.csv
    for locale in 2055 7177; do
        office --infilter=CSV:44,34,76,1,,$locale,false,true --convert-to fods sheet.csv
        grep -q R100 sheet.fods
        run ! grep 'office:value-type="\(currency\|float\)"' sheet.fods
    done
}

@test "a replaced file keeps its group and its ACL, and a new one gets the folder's" {
    six_rows >in
    mkdir shared
    setfacl -d -m u:12345:rw shared
    echo old >plan
    setfacl -m u:54321:r plan
    chgrp "$([ "$(id -u)" = 0 ] && echo 4242 || id -G | awk '{ print $NF }')" plan
    getfacl -n plan >before
    grasp-part -k 2 --plan plan --groups shared/groups in >printed
    cmp plan printed
    getfacl -n plan | diff before -
    getfacl -n shared/groups | grep -x 'user:12345:rw-'
}

@test "a file that is mounted by itself is overwritten" {
    unshare -rm true || skip 'there are no namespaces to mount in'
    six_rows >in
    seq 1000 >outside
    touch inside
    unshare -rm sh -c 'mount --bind outside inside && grasp-part -k 2 --plan inside in' >printed
    cmp outside printed
    [ -z "$(find . -name '.grasp-part*')" ]
}

@test "each layer of GeoJSON becomes a shapefile" {
    capclust -q -k 3 --effort 0.02 --groups groups "$ROOT/examples/recipes/wards.tsv" >districts
    capclust -q -k 3 --effort 0.02 --start rep "$ROOT/examples/recipes/accounts.tsv" >points
    for case in 'districts rows Polygon 54' 'districts outlines Polygon 3' 'points rows Point 160' 'points centers Point 3' \
        'points outlines Polygon 3' 'points lines Line.String 160'; do
        read -r plan layer shape count <<<"$case"
        planreport --layer "$layer" --crs EPSG:32633 -o layer.geojson "$plan"
        ogr2ogr "$plan-$layer.shp" layer.geojson
        ogrinfo -so -al "$plan-$layer.shp" >facts
        grep -x "Geometry: $shape" facts
        grep -x "Feature Count: $count" facts
        grep 'UTM zone 33N' facts
    done
}
