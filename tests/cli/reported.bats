#!/usr/bin/env bats
# Files in the shapes that other programs write, each with its right result.
load ../helper

setup() {
    cp "$BATS_TEST_DIRNAME"/reported/* "$BATS_TEST_TMPDIR"
    cd "$BATS_TEST_TMPDIR" || return
}

@test "pairs of QGIS and ArcGIS are distances" {
    for file in pairs-other-names.csv pairs-arcgis.csv; do
        silently capclust -k 2 --summary summary $file | cut -f 1,2 | is_table 'id|group' '1|1' '2|1' '3|2' '4|2'
        [ "$(column_of objective <summary)" = 750 ]
    done
}

@test "latitude and longitude in longer headings" {
    silently capclust -k 2 --summary summary latlon-longer-names.csv | has_groups 1 1 2 2
    [ "$(column_of distance_unit <summary)" = km ]
}

@test "points as WKT, in one cell and as GeoJSON" {
    warns 'point-wkt.csv: column "the_geom" states no coordinate system, and is taken for degrees; --metric haversine confirms that, and --metric euclidean takes it as flat' \
        grasp-part -k 2 --sizes equal point-wkt.csv
    has_groups 1 2 1 2 <<<"$output"
    warns 'point-one-cell.csv: column "Location" is taken for a latitude and then a longitude; -c latlon=NAME confirms that, and lonlat or xy (or --metric euclidean) are the other ways' \
        grasp-part -k 2 --sizes equal point-one-cell.csv
    has_groups 1 2 2 1 <<<"$output"
    silently capclust -k 2 points-geojson.geojson | has_groups 1 1 2 2
}

@test "degrees with letters" {
    [ "$(distmat --bare --digits 6 degrees-with-letters.csv | column_of a)" = '0 111.195' ]
}

@test "-1 for no route" {
    warns 'no-route-minus-one.csv: -1 is the only negative distance, and counts as the nearest; if it means that there is no route, give --no-route -1' \
        grasp-part -k 2 no-route-minus-one.csv
    silently grasp-part -k 2 --no-route -1 no-route-minus-one.csv | has_groups 1 1 1 2
}

@test "an empty or null distance is inf" {
    warns "pairs-no-route.csv:3: column \"travel_time\": the distance is missing; 2 such cells are taken for inf, which --no-route '' confirms" \
        capclust -k 2 pairs-no-route.csv
    has_groups 1 1 2 <<<"$output"
    warns "matrix-null.csv:2: column \"c\": the distance is missing; 4 such cells are taken for inf, which --no-route '' confirms" \
        capclust -k 2 matrix-null.csv
    has_groups 1 1 2 <<<"$output"
    silently capclust -k 2 --no-route '' matrix-null.csv | has_groups 1 1 2
}

@test "origins and destinations that are two sets" {
    warns 'pairs-two-sets.csv: the origins and destinations look like two sets, as places are far from themselves, but count as one; if the destinations are sites, give them to capclust with --sites' \
        capclust -k 2 pairs-two-sets.csv
    table id 1 2 3 >sites
    silently capclust -k 2 --sites sites pairs-two-sets.csv | cut -f 3,4 | is_table 'center|distance' '2|3' '1|2' '1|4'
}

@test "pairs to sites carry their demands" {
    silently capclust -k 1 --weighted --sites pairs-to-sites.sites.csv -p groups pairs-to-sites.csv | cut -f 3,5,8 |
        is_table 'load|center|cost' '80|s2|280'
}

@test "ordinary columns after a matrix" {
    silently capclust -k 2 --summary summary matrix-then-columns.csv >plan
    has_groups 1 1 2 <plan
    [ "$(column_of Latitude <plan)" = '19.0 19.1 19.7' ]
    [ "$(column_of objective <summary)" = 12 ]
}

@test "a weight that is passed over is named" {
    warns 'roster-weight.csv: no column is named as a coordinate, so these count: "height", but not "weight"; choose with --columns' \
        grasp-part -k 2 --sizes equal roster-weight.csv
}

@test "a line break stays in its cell" {
    planreport --format csv csv-line-break.csv | sed -n 2,3p | diff <(printf 'a,"Mill Lane\nEastwick",1\r\n') -
}

@test "a net with no header keeps its first road" {
    [ "$(netfac -k 1 --net net-without-header.tsv -p summary --digits 4 net-without-header.homes.csv | column_of objective)" = 10.57 ]
}

@test "demands in thirds give a model that CBC solves" {
    capclust -k 2 --capacity 15 --write-lp model.lp thirds.csv
    cbc model.lp ratioGap 0 solve | grep -E '^Objective value: +122\.86'
}

@test "JSON that is no map is refused with the way to convert it" {
    for tool in distmat pareto; do
        run -2 "$tool" matrix-json.json
        [[ $output == *'matrix-json.json: this is JSON, and no table; convert it with jq '* ]]
    done
}

@test "rows without a place or a price" {
    refuses 'rows-without-place.csv:4: column "Latitude": "" is not a number; --missing skip leaves out 1 such row' \
        capclust -k 2 rows-without-place.csv
    warns 'rows-without-place.csv:4: Latitude is missing; 1 row is left out' capclust -k 2 --missing skip rows-without-place.csv
    has_groups 1 1 '' 2 2 <<<"$output"
    warns 'rows-without-price.csv:4: price is missing; 1 row is left out' kcenter-line -k 2 --missing skip rows-without-price.csv
    [ "$(column_of new_price <<<"$output")" = '4.5 4.5  42 42' ]
}

@test "sales with one piece in each row" {
    warns 'sales-one-per-row.csv: there is no column "sold", so each row counts 1; name one with -c sold=NAME' lotdemand sales-one-per-row.csv
    is_table 'branch|41|42' 'east|2|1' 'west|0|1' <<<"$output"
    silently lotdemand -c sold= sales-one-per-row.csv | diff <(echo "$output") -
}

@test "commas in headings, and percentages as objectives" {
    [ "$(pareto --min 'Price, EUR' --max 'Stock, pcs' comma-in-heading.csv | column_of offer)" = 'a b' ]
    [ "$(pareto --min '"Price, EUR","Stock, pcs"' comma-in-heading.csv | column_of offer)" = 'a c' ]
    [ "$(pareto --min 'Price, EUR,Stock, pcs' comma-in-heading.csv | column_of offer)" = 'a c' ]
    pareto --min price --max discount percent-objective.csv | is_table 'item|price|discount' 'rice|50|0.1' 'oil|80|0.25'
}

@test "bars between fields, and a row of units" {
    [ "$(silently distmat --bare pipe-separated.csv | column_of mill)" = '0 5' ]
    warns 'units-row.csv:2: the row is taken for units, and is left out' distmat --bare units-row.csv
    [ "$(column_of a <<<"$output")" = '0 10' ]
}

@test "a negative distance is named, and an id is no capacity" {
    refuses 'negative-where.csv:3: column "a": "-86.8" is negative; if it means that there is no route, give --no-route -86.8' \
        capclust -k 2 negative-where.csv
    silently capclust -k 1 --sites hint-id-as-capacity.sites.csv hint-id-as-capacity.csv | has_groups 1 1
}
