#!/usr/bin/env bats
# The forms in which a table may give coordinates.
load ../helper

# The file's two rows are this far apart, with no warning. Further arguments are options.
are_apart() {
    [ "$(silently distmat --long --digits 6 "${@:2}" in | column_of distance)" = "$1 $1" ]
}

# From 10.5 N, 20 W to 11.5 N, 21 W.
KM=155.815

@test "longer headings of latitude and longitude" {
    for names in 'BillingLatitude|BillingLongitude' 'Latitude (deg N)|Longitude (deg E)' 'INTPTLAT|INTPTLON' 'stop_lat|stop_lon' \
        'geo.lat|geo.lng' 'Breitengrad|Längengrad' 'lat_north|lon_east' 'lat|Longitude [°]' 'LAT_DD|LONG_DD'; do
        table "revenue|$names|staff" '900|10.5|-20|3' '5|11.5|-21|40' >in
        are_apart $KM
        are_apart $KM --columns "${names#*|},${names%|*}"
    done
}

@test "longer headings of x and y, and look-alikes that are none" {
    for names in 'POINT_X|POINT_Y' 'XCoord|YCoord' 'Easting|Northing' 'x (m)|y (m)' 'centroid_x|centroid_y'; do
        table "revenue|$names" '900|0|0' '5|3|4' >in
        are_apart 5
    done
    for names in 'price_x|price_y' 'max|may' 'plate|clone' 'latency|longest' 'lat_rad|lon_rad' 'var1|var2'; do
        table "$names" '0|0' '3|4' >in
        warns "in: no column is named as a coordinate, so these count: \"${names%|*}\", \"${names#*|}\"; choose with --columns" distmat in
    done
}

@test "a second place in each row is told of, unless it is the same" {
    table 'BillingLatitude|BillingLongitude|ShippingLatitude|ShippingLongitude' '1|1|10.5|-20' '1|2|11.5|-21' >in
    warns 'in: the places are taken from "BillingLatitude", "BillingLongitude", and not from "ShippingLatitude", "ShippingLongitude"; choose with --columns' distmat in
    are_apart $KM --columns ShippingLatitude,ShippingLongitude
    capclust -k 1 --columns ShippingLatitude,ShippingLongitude in >plan
    run -0 planreport -o page.html plan
    [[ $output == *'the places are taken from "BillingLatitude", "BillingLongitude", and not from '* ]]
    are_apart $KM -c lat=ShippingLatitude -c lon=ShippingLongitude
    table 'WKT|town|lat|lon' 'POINT (-20 10.5)|a|10.5|-20' 'POINT (-21 11.5)|b|11.5|-21' >in
    are_apart $KM
    [ "$(distmat in | column_of id)" = 'a b' ]
    table 'shape|x|y' 'POINT (-20 10.5)|0|0' 'POINT (-21 11.5)|3|4' >in
    warns 'in: the places are taken from "x", "y", and not from "shape"; choose with --columns' distmat in
    are_apart $KM --columns shape --metric haversine
}

# shellcheck disable=SC1111 # the curly quote is a mark of minutes
@test "degrees with minutes and letters" {
    for places in "10°30'N|20°W/11°30'0\"N|21° 0' W" 'N 10 30|W 20/N11.5|W21' '10:30:00|-20:00/11d30m0s|21d0m0sW' \
        "10,5° N|20 W/11°30′00″N|21º00’W"; do
        table 'lat|lon' "${places%/*}" "${places#*/}" >in
        are_apart $KM
    done
    table 'lat|lon' '20W|10N' >in
    refuses 'in:2: column "lat": "20W" is no latitude; are latitude and longitude swapped?' distmat in
    for cell in "10°75'N" -10S "10.5°30'" '10 O'; do
        table 'lat|lon' "$cell|1" >in
        refuses "in:2: column \"lat\": \"$cell\" is not a number; --missing skip leaves out 1 such row" distmat in
    done
}

@test "a pair in one cell, whose order is told by letters, the heading, the range or -c" {
    table 'id|place' "a|10°30'N 20°W" 'b|21 W, 11.5 N' >in
    are_apart $KM
    table 'id|lat,lng' 'a|10.5,-20' 'b|11.5 -21' >in
    are_apart $KM
    table 'id|LonLat' 'a|[-20, 10.5]' 'b|[-21, 11.5]' >in
    are_apart $KM
    table 'id|where' 'a|-120.0;10.5' 'b|-121.0;11.5' >in
    are_apart $KM
    table 'id|where' 'a|1 Mill Lane (10.5, -20.0)' 'b|(11.5, -21.0)' >in
    are_apart $KM -c latlon=where
    are_apart 1.41421 -c xy=where
    printf 'id,zip,where\na,60601,"1 Main St\nChicago, IL 60601\n(10.5, -20.0)"\nb,60602,"2 Main St\nChicago, IL 60602\n(11.5, -21.0)"\n' >in
    are_apart $KM -c latlon=where
    are_apart 1.41421 --metric euclidean
    are_apart 152.354 -c lonlat=where
}

@test "geometries in WKT, WKB and GeoJSON, with their systems" {
    for cell in 'SRID=4326;POINT Z (-20 10.5 7)' 'SRID=4258;MULTIPOINT (-19 10,-21 11)' 'SRID=4326;LINESTRING (-22 10.5,-21 10.5,-18 10.5)' \
        0101000020E610000000000000000034C00000000000002540 '\x0020000001000010e6c0340000000000004025000000000000' \
        '{"type":"Point","coordinates":[-20,10.5]}' 'c(-20, 10.5)'; do
        table 'id|geom' "a|$cell" 'b|SRID=4326;POINT (-21 11.5)' | sed "3s/4326/$([[ $cell == *4258* ]] && echo 4258 || echo 4326)/" >in
        are_apart $KM
    done
    table 'id|geom' 'a|SRID=25832;POINT (0 0)' 'b|SRID=25832;POINT (3 4)' >in
    are_apart 5
    table 'id|geom' 'a|POINT (500000 0)' 'b|POINT (500003 4)' >in
    are_apart 5
    table 'id|geom' 'a|SRID=25832;POINT (0 0)' 'b|SRID=4326;POINT (3 4)' >in
    refuses 'in:3: column "geom": "SRID=4326;POINT (3 4)" is in another coordinate system than the rows before' distmat in
}

@test "a polygon stands at its centroid, also across the date line" {
    table 'id|geom' 'a|POLYGON ((0 0,0 6,6 6,6 0,0 0),(0 0,3 0,3 6,0 6,0 0))' 'b|POINT (4.5 0)' >in
    are_apart 3 --metric euclidean
    table 'id|geom' 'a|MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE ((0 0,3 0),(3 0,0 3,0 0))))' 'b|POINT (1 0)' >in
    are_apart 1 --metric euclidean
    table 'id|geom' 'a|MULTIPOLYGON (((179 0,180 0,180 2,179 2,179 0)),((-180 0,-179 0,-179 2,-180 2,-180 0)))' 'b|POINT (180 0)' >in
    are_apart 111.195 --metric haversine
}

@test "GeoJSON's properties are the columns" {
    printf '%s\n' '{"type":"Feature","id":9007199254740993,"properties":{"kg":1.5,"tags":["a"]},"geometry":{"type":"Point","coordinates":[1,2]}}' \
        '{"type":"Feature","id":"b","properties":{"open":true,"kg":null},"geometry":{"type":"MultiPolygon","coordinates":[[[[0,0],[3,0],[0,3],[0,0]]],[[[0,0],[3,0],[0,3],[0,0]]]]}}' >in
    silently grasp-part -k 2 in | cut -f 1-5 | is_table 'id|kg|tags|open|geometry' '9007199254740993|1.5|["a"]||SRID=4326;POINT (1 2)' \
        'b|||true|SRID=4326;MULTIPOLYGON (((0 0,3 0,0 3,0 0)),((0 0,3 0,0 3,0 0)))'
    echo '{"type":"FeatureCollection","crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::25832"}},"features":[
        {"type":"Point","coordinates":[0,0]},{"type":"Point","coordinates":[3,4]}]}' >in
    are_apart 5
}

@test "a side file may have its places in another form, but not in another system" {
    table 'id|ShipLat|ShipLon' 'a|10.5|-20' >in
    echo '{"type":"Feature","properties":{"name":"s"},"geometry":{"type":"Point","coordinates":[-21,11.5]}}' >json
    table 'shape|label' 'POINT (-21 11.5)|s' >wkt
    table 'id|lat|lon' 's|11.5N|21W' >letters
    for sites in json wkt letters; do
        [ "$(silently distmat --digits 6 --to $sites in | cut -f 4 | tail -1)" = $KM ]
        silently capclust -k 1 --digits 6 --sites $sites -p groups in | cut -f 6-8 | is_table 'center_lat|center_lon|cost' "11.5|-21|$KM"
    done
    table 'id|x|y' 'a|0|0' >in
    refuses 'json: the places are in other coordinates than those of in; convert one file with ogr2ogr -t_srs' distmat --to json in
}

@test "netfac and planreport find the same places" {
    table 'id|geom' 'a|SRID=4326;POINT (25 60)' 'b|SRID=4326;POINT (25.01 60.01)' 'c|SRID=4326;POINT (25.01 60)' >in
    echo 'LINESTRING (25 60,25.01 60.01)' >net
    silently netfac -k 1 --net net in >plan
    silently planreport --format geojson plan | grep -F '"coordinates":[25.01,60.0]'
    table 'id|StoreLat|StoreLng' 'a|60|25' 'b|60.01|25.01' | capclust -k 1 | silently planreport --format geojson | grep -F '[25.01,60.01]'
}

@test "failed geocodes, and x and y that look like degrees, are told of" {
    table 'id|lat|lon' 'a|52.5|13.4' 'b|0|0' 'c|52.6|13.5' 'd|0|0' >in
    warns 'in:3: 2 rows are at 0,0, far from all others; if the geocoding failed, empty the coordinates and give --missing skip' capclust -k 2 in
    table 'id|X|Y' 'a|-20.001|10.5' 'b|-21.001|11.5' >in
    warns 'in: x and y look like degrees, but count as flat; choose with --metric haversine or --metric euclidean' distmat in
    are_apart $KM --metric haversine
}

@test "--scale divides by the deviation or the range, and centres stay in the user's units" {
    table 'id|x|y' 'a|0|0' 'b|1000|1' 'c|2000|2' >in
    [ "$(distmat --scale sd --metric manhattan in | column_of a)" = '0 2 4' ]
    [ "$(distmat --scale range --metric manhattan in | column_of a)" = '0 1 2' ]
    table 'id|x|y' 's|4000|0' >sites
    [ "$(distmat --scale range --metric manhattan --to sites in | column_of s)" = '2 2 2' ]
    for model in median centroid; do
        capclust -k 1 --model $model --scale sd -p groups in | cut -f 6,7 | is_table 'center_x|center_y' '1000|1'
    done
    table 'id|x|y' 'a|0|7' 'b|4|7' >in
    are_apart 1 --scale range
    refuses '--scale is not for places on the Earth; give --metric euclidean, or other --columns' distmat --scale sd "$CITIES"
}

@test "--squared comes after --round, and before --pair-weight" {
    table 'id|x|y|weight' 'a|0|0|2' 'b|1|2|3' >in
    are_apart 5 --squared
    are_apart 4 --squared --round nearest
    are_apart 54 --squared --metric manhattan --pair-weight product
    refuses 'give either --squared or --metric sqeuclidean' distmat --squared --metric sqeuclidean in
    scatter 600 >in
    distmat --squared --metric manhattan --bare in >matrix
    distmat --squared --metric manhattan --nearest 3 in | diff <(distmat --nearest 3 matrix) -
    scatter 14 >in
    distmat --squared --metric manhattan --bare in >matrix
    for job in 'grasp-part -k 3 --maximize --sizes equal' 'capclust -k 3 --capacity 5' 'capclust -k 3 --model diameter'; do
        diff <($job --exact -p summary matrix | cut -f 3,6) <($job --exact -p summary --squared --metric manhattan in | cut -f 3,6)
    done
}

@test "a first line with a geometry is no header" {
    table 'a|POINT (0 0)' 'b|POINT (3 4)' >in
    warns 'in: the header looks like a row of data; if it is, give --no-header' distmat --metric euclidean in
    are_apart 5 --metric euclidean --no-header
}

@test "long headings hold for numbers in any spelling, and for a column that cannot be read" {
    table 'n|StoreLat|StoreLon' '900|1.05E+01|(20)' '5|1.15E+01|(21)' >in
    are_apart $KM
    table 'n|StoreLat|StoreLon' '900|10.5|20-' >in
    refuses 'in:2: column "StoreLon": "20-" is not a number; --missing skip leaves out 1 such row' distmat in
}
