#!/usr/bin/env bats
# shellcheck disable=SC2154 # Bats sets output
load ../helper

NETS=$BATS_TEST_DIRNAME/nets
TOWN=$ROOT/examples/recipes

result() {
    netfac -q -p summary "$@" | sed 1d | cut -f 3,6 | xargs
}

corner() {
    table 'x1|y1|x2|y2' '0|0|100|0' '100|0|100|80' >net
    table 'id|x|y|demand' 'a|10|4|2' 'b|16|-4|2' 'c|103|50|3' 'd|97|58|3' 'e|90|70|0' >in
}

# The same customers for the nets that GDAL wrote.
in_metres() {
    table 'x|y' '385100|6671950' '385150|6672020' '385300|6671990' '385600|6672500' '385500|6672520' '385520|6672400'
}

in_degrees() {
    table 'lon|lat' '24.9292868|60.1682455' '24.9301477|60.1688877' '24.9328659|60.1686607' \
        '24.9379815|60.1733212' '24.9361692|60.1734726' '24.9365969|60.1724014'
}

@test "the tables have their columns, and facilities stand between the ends of segments" {
    corner
    netfac --net net -k 2 --capacity 6 --open-cost 7 --unit-cost 2 --groups groups --summary totals in | cut -f 1,5- | head -n 5 |
        is_table 'id|group|center_x|center_y|distance' 'a|1|13|0|5' 'b|1|13|0|5' 'c|2|100|54|5' 'd|2|100|54|5'
    is_table 'group|count|facility|load|capacity|opening_cost|center_x|center_y|segment|position|cost' \
        '1|2|1|4|6|7|13|0|1|0.13|47' '2|3|2|6|6|7|100|54|2|0.675|67' <groups
    cut -f 1-3,6 totals | is_table 'k|groups|objective|status' '2|2|114|optimal'
}

@test "each metric has its own best point" {
    table 'x1|y1|x2|y2' '0|0|30|10' >net
    table 'x|y' '10|20' >in
    [ "$(netfac --net net -k 1 in | sed 1d | cut -f 4,5 | xargs)" = '15 5' ]
    [ "$(netfac --net net -k 1 --metric manhattan in | column_of center_x)" = 10 ]
    [ "$(netfac --net net -k 1 --metric chebyshev in | column_of center_x)" = 22.5 ]
}

@test "listed facilities keep their numbers and ids, and dear ones stay closed" {
    corner
    [ "$(netfac --net net --capacity 6,10,4 --open-cost 1,900,1 in | column_of group)" = '3 3 1 1 1' ]
    table 'id|capacity|cost' 'van|6|' '007|10|900' 'box|4|1' >offers
    netfac --net net --facilities offers --open-cost 2 -p groups in | cut -f 1,3,6 |
        is_table 'group|facility|opening_cost' '1|van|2' '3|box|1'
    [ "$(netfac --net net --open-cost 5000 -p summary in | column_of k)" = 1 ]
}

@test "two facilities may share a point, which may be a segment of no length" {
    table 'x1|y1|x2|y2' '3|4|3|4' >net
    table 'x|y' '0|0' '0|0' >in
    netfac --net net -k 2 --capacity 1 in | cut -f 3- | is_table 'group|center_x|center_y|distance' '1|3|4|5' '2|3|4|5'
}

@test "customers on the net are at no distance from it" {
    table 'x1|y1|x2|y2' '0|0|3|9' >net
    table 'x|y' '1|3' '0.7|2.1' '2.9|8.7' >in
    for metric in euclidean manhattan chebyshev; do
        [ "$(result --net net -k 3 --metric $metric in)" = '0 optimal' ]
    done
}

@test "what cannot fit is explained as in capclust" {
    corner
    has_no_plan 'row c needs 3, the largest capacity is 2' netfac --net net -k 9 --capacity 2 in
    has_no_plan 'the rows need 10 in all, but 2 groups can take only 9' netfac --net net --capacity 4,5 in
    has_no_plan 'there is room in all, but no way to pack the rows into the groups' netfac --net net --capacity 9,1 in
    table 'x|y|demand' '0|0|0.1' '0|0|0.2' >in
    [ "$(result --net net -k 1 --capacity 0.3 in)" = '0 optimal' ]
}

@test "the nets that GDAL writes give one plan, with one warning" {
    in_metres >metres
    in_degrees >degrees
    for net in source.csv metres.csv metres.geojson; do
        warns "$NETS/$net: skipped 4 geometries that are no lines" netfac --net "$NETS/$net" -k 2 -p groups metres
        cut -f 7-9 <<<"$output" | is_table 'center_x|center_y|segment' '385155.2942|6672000|1' '385537.7222|6672483.63|6'
    done
    for net in degrees.csv degrees.geojson degrees.geojsons; do
        netfac -q --net <(cat "$NETS/$net") -k 2 -p groups --unit m --digits 6 degrees | cut -f 7-9,12- |
            is_table 'center_x|center_y|segment|center_lat|center_lon' '24.9303|60.1687|1|60.1687|24.9303' '24.9369|60.1732|6|60.1732|24.9369'
    done
}

@test "well-known text may stand alone, in any case and with an SRID" {
    corner
    for text in 'wkt\nLINESTRING(0 0,100 0,100 80)' 'id\tgeom\n1\tLineStringZ (0 0 1, 100 0 1, 100 80 1)' \
        'SRID=3067;multilinestring ((0 0,1e2 0))\n\nLINESTRING M (100 0 5,100 80 6)'; do
        printf '%b\n' "$text" >wkt
        [ "$(result --net wkt -k 2 in)" = '50 optimal' ]
    done
}

@test "a bad net is refused with its place" {
    corner
    for fault in 'LINESTRING (0 0,1)|has a point that is not two to four numbers' 'LINESTRING (0 0,1 1|lacks a comma or a closing bracket' \
        'POLYGON ((0 0)|lacks a comma or a closing bracket' 'n/a|is no geometry in WKT' 'POINT (0 0) x|goes on after its last bracket' \
        'LINESTRING(0 0 10 0, 10 10)|has points with different counts of numbers, as if a comma were missing' \
        'LINESTRING(0 0 10 0)|is a line of one point, as if a comma were missing' '0102000000020000000000|is no whole geometry in WKB'; do
        table 'id|wkt' "1|${fault%|*}" >bad
        refuses "bad:2: column \"wkt\": \"${fault%|*}\" ${fault#*|}; --missing skip leaves out 1 such row" netfac --net bad -k 1 in
    done
    printf '{"type":\n"LineString",}' >bad
    refuses "bad:2: this is not valid JSON: string or '}' expected near '}'" netfac --net bad -k 1 in
    echo '{"type":"Feature","geometry":{"type":"LineString","coordinates":[[0,0],[1,null]]}}' >bad
    refuses 'bad: feature 1: a point is not two or three numbers' netfac --net bad -k 1 in
    echo '{"type":"Point","coordinates":[0,0]}' >bad
    refuses 'bad: the net has no lines, only other geometries' netfac --net bad -k 1 in
}

@test "coordinates that do not belong together are refused" {
    cp "$NETS"/{metres,degrees}.{csv,geojson} .
    in_metres >metres
    in_degrees >degrees
    refuses 'metres.csv: the customers are in degrees, but the net is not; convert it with ogr2ogr -t_srs EPSG:4326, or name other --columns' \
        netfac -q --net metres.csv -k 1 degrees
    refuses 'degrees.geojson: the net is in degrees, but the customers have no lat and lon; name them with -c lat=NAME -c lon=NAME, or convert the net with ogr2ogr -t_srs' \
        netfac -q --net degrees.geojson -k 1 metres
    refuses 'degrees.csv: these seem to be degrees, but those in metres are not; convert one of them with ogr2ogr -t_srs' \
        netfac -q --net degrees.csv -k 1 metres
    refuses 'degrees: the customers are far from the net, and would be on it with latitude and longitude swapped; mend them, or the net in degrees.csv' \
        netfac -q --net degrees.csv -k 1 -c lat=lon -c lon=lat degrees
    refuses 'metres: the customers are far from the net, and would be on it with x and y swapped; mend them, or the net in metres.csv' \
        netfac -q --net metres.csv -k 1 --columns y,x metres
}

@test "distances in degrees are those on the sphere, across the date line too" {
    table 'lon1|lat1|lon2|lat2' '179.5|60|-179.5|60' >net
    table 'lat|lon' '60.1|-179.9' >in
    netfac --net net -k 1 --digits 4 in | cut -f 4-6 | is_table 'center_x|center_y|distance' '-179.9|60|11.12'
    table 'lat|lon' '50|180' '70|180' >in
    warns 'the area is too wide for one flat map: at its edge, distances are up to 0.765% too long; give each region a run of its own' netfac --net net -k 1 in
}

@test "coordinates in the millions give the same distances" {
    corner
    awk -v OFS='\t' 'NR > 1 { for (c = 1; c <= 4; c++) $c += 90000000 } 1' net >far-net
    awk -v OFS='\t' 'NR > 1 { $2 += 90000000; $3 += 90000000 } 1' in >far
    diff <(netfac --net net -k 1 --digits 17 in | column_of distance) <(netfac --net far-net -k 1 --digits 17 far | column_of distance)
}

@test "cbc agrees on the written model" {
    head -n 7 "$TOWN/homes.tsv" >in
    head -n 3 "$TOWN/streets.csv" >net
    table 'idle|385000|6672000|0' 'third|385100|6672100|0.3333333333333333' >>in
    for options in '-k 2 --metric manhattan' '--capacity 9,12,20 --open-cost 100,300,4000 --metric chebyshev --unit-cost 0.5'; do
        read -ra words <<<"$options"
        [ -z "$(netfac --net net "${words[@]}" --write-lp model.lp in)" ]
        # CPLEX takes a name such as e1_1 for an exponent.
        run ! grep -E ' [eE][0-9]| [0-9]{8,} z' model.lp
        theirs=$(cbc model.lp ratioGap 0 solve | sed -n 's/^Objective value: *//p')
        awk "BEGIN { exit !(($theirs - $(result --net net "${words[@]}" --exact in | cut -d ' ' -f 1)) ^ 2 < 1e-6) }"
    done
}

@test "--exact needs no search to find the optimum" {
    head -n 27 "$TOWN/homes.tsv" >in
    for options in '-k 4 --capacity 21' '--capacity 15,20,30,40 --open-cost 900,1000,3000,3500 --metric manhattan' '--open-cost 2500 --capacity 19'; do
        read -ra words <<<"$options"
        best=$(result --net "$TOWN/streets.csv" "${words[@]}" --exact in)
        [ "${best#* }" = optimal ]
        [ "$(result --net "$TOWN/streets.csv" "${words[@]}" --exact --effort 0.0001 in)" = "$best" ]
    done
}

@test "a town gets a near bound, and the same plan on any number of threads" {
    for threads in 1 3; do
        netfac --net "$TOWN/streets.csv" -k 6 --capacity 230 --effort 0.2 -j $threads --summary totals "$TOWN/homes.tsv" >plan$threads
    done
    cmp plan1 plan3
    awk "BEGIN { exit !($(column_of gap <totals) < 0.03) }"
}

@test "a start is valued, by group or by facility" {
    corner
    table 'id|capacity|cost' 'van|10|100' 'box|10|1' >offers
    paste in <(table now box box box box box) >started
    [ "$(netfac --net net --facilities offers --start now -p summary started | column_of start_objective)" = "$(result --net net -k 1 --open-cost 1 in | cut -d ' ' -f 1)" ]
    netfac --net net --facilities offers in >plan
    [ "$(netfac --net net --facilities offers --start-from plan -p summary in | column_of start_objective)" = 151 ]
}

@test "bad usage is refused" {
    corner
    refuses 'give the roads with --net FILE; see netfac --help' netfac -k 2 in
    refuses 'give the number of facilities with -k, a --capacity for each, --facilities or an --open-cost; see netfac --help' netfac --net net in
    refuses '--capacity lists 2 facilities, but --open-cost 3' netfac --net net --capacity 1,2 --open-cost 1,2,3 in
    refuses '-k is 3, but --open-cost lists 2 groups' netfac --net net -k 3 --open-cost 1,2 in
    refuses 'with --facilities, --capacity and --open-cost take no list' netfac --net net --facilities in --capacity 1,2 in
    refuses 'euclidean distances are not linear; --write-lp needs --metric manhattan or chebyshev' netfac --net net -k 1 --write-lp lp in
    refuses 'only one file can be standard input' netfac --net - -k 1
    table 'a|b|c' '1.5|2|3' >in
    refuses 'in: customers need two coordinates, not "a", "b", "c"; name them with --columns X,Y' netfac -q --net net -k 1 in
}

@test "what may be a mistake gets a warning" {
    corner
    table 'lat|lon' '52.5|13.4' '52.51|13.42' >town
    warns 'town: these seem to be degrees, but not those in net; are both in the same coordinates?' netfac --net net -k 1 town
    echo 'LINESTRING (13.3 52.5,13.5 52.52)' >street
    warns 'street: these seem to be degrees, but not those in in; are both in the same coordinates?' netfac --net street -k 1 in
    table 'id|up|across' 'a|1.5|20' >grid
    warns 'grid: no column is named as a coordinate, so these count: "up", "across"; choose with --columns' netfac --net net -k 1 grid
    warns '--open-cost: 1,200 is a list of two; write one number without a comma' netfac --net net --open-cost 1,200 in
    printf '%s\n' 'x1;y1;x2;y2' '0;0;100.000;0' >dotted
    warns 'dotted: column "x2": its points are read as marks between thousands; if they are decimal points, save it with commas or tabs between fields' \
        netfac --net dotted --decimal point -k 1 in
    table 'id|capacity|cost' 'van|inf|100' 'box|10|1' >offers
    paste in <(table now van van bx bx bx) >started
    warns "the start's \"bx\" is not among the listed ids; 3 rows with such a name have no start" \
        netfac --net net --facilities offers --start now started
}

@test "of two columns named WKT the first counts, and binary nets are told how to become text" {
    corner
    table 'WKT|WKT' 'LINESTRING (0 0,100 0)|LINESTRING (0 9,100 9)' >twice
    [ "$(netfac --net twice -k 1 -p groups in | column_of center_y)" = 0 ]
    printf '\0\0\47\n\0\0' >net.shp
    refuses 'net.shp: this is a shapefile; convert it with ogr2ogr' netfac --net net.shp -k 1 in
    printf 'SQLite format 3\0' >net.gpkg
    refuses 'net.gpkg: this is a GeoPackage or another database; convert it with ogr2ogr or sqlite3' netfac --net net.gpkg -k 1 in
}

@test "an empty net is refused" {
    : >net
    refuses 'net: the input is empty' netfac -k 1 --net net "$HOMES"
}

@test "many facilities keep their opening costs and their number" {
    netfac -q -k 60 --capacity 24 --open-cost 3 --effort 0.02 --net "$STREETS" --groups groups --summary summary "$HOMES" >plan
    [ "$(column_of groups <summary)" -le 60 ]
    [ "$(column_of opening_cost <groups | tr ' ' '\n' | sort -u)" = 3 ]
}

@test "places in the table of facilities are ignored, with a warning" {
    corner
    table 'id|x|y|capacity' 'p|0|0|99' >offers
    warns "offers: the facilities' places are ignored, as netfac chooses them; for fixed places, use capclust --sites" \
        netfac --net net --facilities offers in
}

@test "a line of GeoJSON never crosses the date line, and one in WKT may" {
    table 'lat|lon' '10|179.99' >in
    echo 'LINESTRING (179.9 10,-179.9 10)' >wkt
    [ "$(netfac --net wkt -k 1 --digits 5 in | column_of center_lon)" = 179.99 ]
    echo '{"type":"LineString","coordinates":[[179.9,10],[-179.9,10]]}' >json
    run -0 --separate-stderr netfac --net json -k 1 --digits 5 in
    # shellcheck disable=SC2154 # Bats sets it
    [[ $stderr == *'json: a line from longitude 179.9 to -179.9 goes the long way round'* ]]
    [ "$(column_of center_lon <<<"$output")" = 179.9 ]
}
